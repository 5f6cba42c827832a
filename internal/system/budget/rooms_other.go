//go:build !linux

package budget

func rooms() []room { return nil }
