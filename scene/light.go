package scene

import "github.com/glint/glint/scene/geom"

// MaxLights is the most lights in a scene. An area light counts once for each point of its grid.
const MaxLights = 128

// Light is one source of light.
type Light struct {
	Type LightType
	// Attach says which space Position, Direction, EdgeU and EdgeV are in.
	Attach Attachment
	// Position places a point or spot light, or the centre of an area light.
	Position geom.Vec3
	// Direction is the way that a directional or spot light travels.
	Direction geom.Vec3

	Color Color
	// Diffuse and Specular, if set, replace Color in that term alone.
	Diffuse, Specular *Color
	// Ambient is added to the ambient light wherever this light's falloff, cone and flaps reach, on faces
	// turned away and in shadow too, as in fixed-function OpenGL.
	Ambient Color

	Falloff Falloff
	// Range, if not zero, fades the light by 1 - (r/Range)⁴, to nothing at that distance.
	Range float32

	// Cutoff is the angle in degrees from a spot's axis to the edge of its cone. Zero is 45.
	Cutoff float32
	// Exponent dims a spot towards its edge by cos(angle)^Exponent.
	Exponent float32
	// Penumbra is the angle inside Cutoff over which the cone fades to nothing.
	Penumbra float32
	// Flaps are Warn's barn doors: nothing outside this box in world space is lit. Leave a side open with
	// an infinite bound.
	Flaps *geom.Box

	// EdgeU and EdgeV are the full sides of an area light's rectangle.
	EdgeU, EdgeV geom.Vec3
	// Grid is the number of point lights along each of the two sides. Zero is 4.
	Grid [2]int

	// NoShadow lets the light shine through everything.
	NoShadow bool
}

// Falloff divides a light by Quadratic·r² + Linear·r + Constant at the distance r. The zero value is no
// falloff.
type Falloff struct{ Constant, Linear, Quadratic float32 }

// StudioBackdrop returns the background of a scene that has no lights and no background of its own.
func StudioBackdrop() RGBA { return SRGB(0x30, 0x34, 0x3c).Alpha(1) }

// StudioLights returns the key, fill and rim lights of a scene that has none of its own. They follow the
// camera, and only the key casts shadows.
func StudioLights() []Light {
	return []Light{
		{Attach: AttachCamera, Direction: geom.V3(0.5, -0.62, -0.6), Color: RGB(0.92, 0.88, 0.81)},
		{Attach: AttachCamera, Direction: geom.V3(-0.75, 0.1, -0.55), Color: RGB(0.17, 0.2, 0.25), NoShadow: true},
		{Attach: AttachCamera, Direction: geom.V3(-0.55, -0.45, 0.7), Color: RGB(0.3, 0.32, 0.36), NoShadow: true},
	}
}
