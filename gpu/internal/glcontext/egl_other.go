//go:build cgo && !linux

package glcontext

import "github.com/go-gl/gl/v3.3-core/gl"

func initForAny() error { return gl.Init() }

func eglCandidates() []Candidate { return nil }
