//go:build cgo

package screen

import (
	_ "embed" // for the shaders
	"fmt"
	"image"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/gpu/viewer/internal/hud"
)

var (
	//go:embed quad.vert
	quadSource string
	//go:embed picture.frag
	pictureSource string
	//go:embed panel.frag
	panelSource string
)

// Screen owns the programs and textures that draw into the window.
type Screen struct {
	// Drawn holds the GPU's last picture, and Left and Right hold pictures from memory.
	Drawn, Left, Right Layer

	picture, panel uint32
	emptyArray     uint32
	panels         []Layer
}

// New returns a screen for the current context.
func New() (s *Screen, err error) {
	s = new(Screen)
	gl.GenVertexArrays(1, &s.emptyArray)
	if s.picture, err = link(pictureSource); err == nil {
		s.panel, err = link(panelSource)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func link(fragment string) (uint32, error) {
	program := gl.CreateProgram()
	for kind, code := range map[uint32]string{gl.VERTEX_SHADER: quadSource, gl.FRAGMENT_SHADER: fragment} {
		shader := gl.CreateShader(kind)
		source, free := gl.Strs(code + "\x00")
		gl.ShaderSource(shader, 1, source, nil)
		free()
		gl.CompileShader(shader)
		gl.AttachShader(program, shader)
		gl.DeleteShader(shader) // it lives on while it is attached
	}
	gl.LinkProgram(program)
	var n int32
	if gl.GetProgramiv(program, gl.LINK_STATUS, &n); n != gl.FALSE {
		return program, nil
	}
	log := make([]byte, 1024)
	gl.GetProgramInfoLog(program, int32(len(log)), &n, &log[0])
	gl.DeleteProgram(program)
	return 0, fmt.Errorf("the driver refuses the window's shaders: %s", strings.Join(strings.Fields(string(log[:n])), " "))
}

// Close deletes every OpenGL object.
func (s *Screen) Close() {
	gl.UseProgram(0)
	gl.DeleteProgram(s.picture)
	gl.DeleteProgram(s.panel)
	gl.DeleteVertexArrays(1, &s.emptyArray)
	for _, l := range append(s.panels, s.Drawn, s.Left, s.Right) {
		l.Release()
	}
}

// Frame is what the window shows.
type Frame struct {
	// Size is that of the framebuffer, and Scale its pixels for each of an ordinary screen.
	Size  image.Point
	Scale float64
	// Left is shown up to the column Divider, and Right from there on. An empty one leaves a plain backdrop.
	Left, Right *Layer
	Divider     int
	Panels      []hud.Panel
}

// Draw fills the window's back buffer.
func (s *Screen) Draw(f Frame) {
	gl.BindFramebuffer(gl.FRAMEBUFFER, 0)
	for _, capability := range [...]uint32{gl.BLEND, gl.CULL_FACE, gl.DEPTH_TEST, gl.STENCIL_TEST, gl.SCISSOR_TEST, gl.DITHER, gl.FRAMEBUFFER_SRGB} {
		gl.Disable(capability)
	}
	gl.ColorMask(true, true, true, true)
	gl.ClearColor(0.11, 0.12, 0.14, 1)
	gl.Clear(gl.COLOR_BUFFER_BIT)
	gl.BindVertexArray(s.emptyArray)

	gl.UseProgram(s.picture)
	gl.Uniform1i(uniform(s.picture, "uCheckerSize\x00"), int32(max(12*f.Scale, 1)))
	show(s.picture, f.Left, image.Point{}, image.Rect(0, 0, f.Divider, f.Size.Y), f.Size.Y)
	show(s.picture, f.Right, image.Point{}, image.Rect(f.Divider, 0, f.Size.X, f.Size.Y), f.Size.Y)

	gl.UseProgram(s.panel)
	gl.Enable(gl.BLEND)
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	for i, p := range f.Panels {
		if i == len(s.panels) {
			s.panels = append(s.panels, Layer{})
		}
		s.panels[i].upload(p.Image.Pix, p.Image.Rect.Size())
		show(s.panel, &s.panels[i], p.At, p.Image.Rect.Add(p.At).Intersect(image.Rectangle{Max: f.Size}), f.Size.Y)
	}
	gl.Disable(gl.BLEND)
	for i := len(f.Panels); i < len(s.panels); i++ {
		s.panels[i].Release()
	}
}

func uniform(program uint32, name string) int32 { return gl.GetUniformLocation(program, gl.Str(name)) }

// show draws what lies within area of a layer whose top left corner is at corner. Both count from the top of a
// window of the given height.
func show(program uint32, l *Layer, corner image.Point, area image.Rectangle, height int) {
	if l.texture == 0 || area.Empty() {
		return
	}
	l.bind()
	gl.Uniform2i(uniform(program, "uCorner\x00"), int32(corner.X), int32(height-corner.Y))
	var bottomUp int32
	if l.source == nil {
		bottomUp = 1
	}
	gl.Uniform1i(uniform(program, "uBottomUp\x00"), bottomUp)
	gl.Viewport(int32(area.Min.X), int32(height-area.Max.Y), int32(area.Dx()), int32(area.Dy()))
	gl.DrawArrays(gl.TRIANGLES, 0, 3)
}
