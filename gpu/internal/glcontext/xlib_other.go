//go:build cgo && (!linux || !(amd64 || arm64) || wayland)

package glcontext

// checkXlib has nothing to check where Xlib is linked in or not used.
func checkXlib() error { return nil }
