//go:build cgo

// Go-gl is a plain OpenGL program with its own window, shader and loop. glint draws a knot in it, which the program's own
// green plane cuts through.
package main

import (
	"context"
	"errors"
	"log"
	"runtime"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/glint/glint/gpu"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

const vertex = `#version 330 core
uniform mat4 clipFromWorld;
void main() { gl_Position = clipFromWorld * vec4(gl_VertexID / 2 * 3 - 1.5, 0, gl_VertexID % 2 * 3 - 1.5, 1); }
`

const fragment = `#version 330 core
out vec4 color;
void main() { color = vec4(0.2, 0.6, 0.4, 1); }
`

func init() { runtime.LockOSThread() }

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	window, err := open()
	if err != nil {
		return err
	}
	defer glfw.Terminate()
	program := usePlane()

	glint, err := gpu.Attach(gpu.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, glint.Close()) }()
	// With a near and a far of its own, the camera has matrices that the program can work out too.
	c := scene.Camera{Eye: geom.V3(0, 2.5, 5), FOV: 35, Near: 0.1, Far: 20}
	s := &scene.Scene{Camera: c, Background: &scene.RGBA{}}
	knot := s.Add(scene.Object{
		Mesh: scene.ShapeTorusKnot.Mesh(0), Material: &scene.Material{Diffuse: scene.RGB(0.8, 0.1, 0.05), Specular: scene.Gray(0.4), Shininess: 60},
	})

	for !window.ShouldClose() && window.GetKey(glfw.KeyEscape) != glfw.Press {
		width, height := window.GetFramebufferSize()
		gl.Viewport(0, 0, int32(width), int32(height))
		gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)

		knot.Place(geom.Rotate(geom.V3(0, 1, 0), float32(30*glfw.GetTime())))
		if err := glint.Draw(context.Background(), s, render.Options{}, 0); err != nil {
			return err
		}

		// The program, the vertex array and the depth test are still those that were set at the start.
		clipFromWorld := geom.Perspective(c.FOV, float32(width)/float32(height), c.Near, c.Far).Mul(geom.LookAt(c.Eye, c.Target, geom.V3(0, 1, 0)))
		gl.UniformMatrix4fv(gl.GetUniformLocation(program, gl.Str("clipFromWorld\x00")), 1, false, &clipFromWorld[0])
		gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4)

		window.SwapBuffers()
		glfw.PollEvents()
	}
	return nil
}

func open() (*glfw.Window, error) {
	if err := glfw.Init(); err != nil {
		return nil, err
	}
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	window, err := glfw.CreateWindow(800, 600, "go-gl", nil, nil)
	if err != nil {
		return nil, err
	}
	window.MakeContextCurrent()
	window.SetInputMode(glfw.StickyKeysMode, glfw.True)
	glfw.SwapInterval(1)
	return window, gl.Init()
}

// usePlane sets the state for the program's own drawing, and returns its shader program.
func usePlane() uint32 {
	program := gl.CreateProgram()
	for kind, code := range map[uint32]string{gl.VERTEX_SHADER: vertex, gl.FRAGMENT_SHADER: fragment} {
		shader := gl.CreateShader(kind)
		source, free := gl.Strs(code + "\x00")
		gl.ShaderSource(shader, 1, source, nil)
		free()
		gl.CompileShader(shader)
		gl.AttachShader(program, shader)
	}
	gl.LinkProgram(program)
	gl.UseProgram(program)
	var array uint32
	gl.GenVertexArrays(1, &array)
	gl.BindVertexArray(array)
	gl.Enable(gl.DEPTH_TEST)
	gl.ClearColor(0.1, 0.1, 0.2, 1)
	return program
}
