// Package exact marks the images whose floats a shader's sampler reads as they are. It clamps those of the others.
package exact

// Mark returns the address of the mark in a *scene.Image, where it is no part of the API. Package scene sets it.
var Mark func(image any) *bool
