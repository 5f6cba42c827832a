//go:build cgo && !linux

package glcontext

func eglCandidates() []Candidate { return nil }
