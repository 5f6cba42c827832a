// Package screen puts finished pictures and the overlay's panels into the window, texel for pixel. Every function
// must be called on the thread of the window's context, and assumes nothing of OpenGL's state.
package screen
