package orbit

import (
	"math"

	"github.com/glint/glint/scene/geom"
)

// vec is in float64, so that thousands of small steps do not add up to a drift.
type vec struct{ x, y, z float64 }

func wide(v geom.Vec3) vec        { return vec{float64(v.X), float64(v.Y), float64(v.Z)} }
func (a vec) round() geom.Vec3    { return geom.V3(float32(a.x), float32(a.y), float32(a.z)) }
func (a vec) add(b vec) vec       { return vec{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec) sub(b vec) vec       { return vec{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec) scale(s float64) vec { return vec{a.x * s, a.y * s, a.z * s} }
func (a vec) dot(b vec) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec) len() float64        { return math.Sqrt(a.dot(a)) }
func (a vec) unit() vec           { return a.scale(1 / a.len()) }

func (a vec) cross(b vec) vec {
	return vec{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

func radians(degrees float64) float64 { return degrees * (math.Pi / 180) }
