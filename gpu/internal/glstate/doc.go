// Package glstate borrows a context: it notes the state that its owner has set, puts OpenGL's first state in its place,
// and puts the owner's back.
package glstate
