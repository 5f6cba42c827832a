package plan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"unsafe"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// ValuesWidth is the longest row of a texture that a vertex stage reads a list from.
const ValuesWidth = 8192

// Values holds a user's attributes in a texture, from which a vertex stage fetches them. Each vertex or instance has a run of
// texels, in which each attribute starts a new one.
type Values struct {
	// Layout lists the attributes in their order, each as its name in quotes, a space and its size, and then a newline.
	Layout  string
	Texture Texture
}

// set packs attributes, and makes a new version of the texture if they have changed.
func (v *Values) set(attributes map[string]scene.Attribute, count int) *Values {
	if len(attributes) == 0 || count == 0 {
		return nil
	}
	names, stride, layout := slices.Sorted(maps.Keys(attributes)), 0, ""
	for _, name := range names {
		stride, layout = stride+(attributes[name].Size+3)/4, layout+fmt.Sprintln(strconv.Quote(name), attributes[name].Size)
	}
	level := Level{Width: min(count*stride, ValuesWidth), Height: (count*stride + ValuesWidth - 1) / ValuesWidth}
	level.Float = make([]geom.Vec4, level.Width*level.Height)
	numbers, first := unsafe.Slice(&level.Float[0].X, 4*len(level.Float)), 0
	for _, name := range names {
		a := attributes[name]
		for i := range count {
			copy(numbers[4*(i*stride+first):], a.Values[i*a.Size:][:a.Size])
		}
		first += (a.Size + 3) / 4
	}
	if v.Layout != layout || !slices.Equal(v.Texture.Levels[0].Float, level.Float) {
		*v = Values{layout, Texture{Name: "the attributes", Levels: []Level{level}, Version: v.Texture.Version + 1}}
	}
	return v
}

// instances is what has been prepared of some, in the frame that it names.
type instances struct {
	values *Values
	frame  int
}

// addInstances makes a draw one of an object's instances, and returns their attributes.
func (p *Planner) addInstances(d *Draw, in *scene.Instances) (*Values, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	switch {
	case p.plan.Options.Visibility == render.VisibilityPainter:
		return nil, errors.New("the painter's algorithm cannot sort instances: use --visibility zbuffer")
	case in.Count*max(len(d.Mesh.Positions), len(d.Mesh.Indices)) > math.MaxInt32:
		return nil, fmt.Errorf("its %d instances are over the limit of %d vertices", in.Count, math.MaxInt32)
	}
	d.Copies = in.Count - 1
	known := p.instances.Must(in, func() *instances { return new(instances) })
	if known.frame != p.frames {
		known.values, known.frame = cmp.Or(known.values, new(Values)).set(in.Attributes, in.Count), p.frames
	}
	return known.values, nil
}

// Instance returns the one that a primitive of the draw belongs to, and the primitive's vertices in the mesh.
func (d *Draw) Instance(primitive int) (instance int, vertices []uint32) {
	corners := d.Elements.Primitive.Corners()
	if d.Copies > 0 {
		instance, primitive = primitive/d.Each(), primitive%d.Each()
	}
	return instance, d.Elements.Indices[primitive*corners:][:corners]
}

// Each returns the number of primitives in one instance.
func (d *Draw) Each() int { return len(d.Elements.Indices) / d.Elements.Primitive.Corners() }

// Vertices returns the number of vertices in all instances.
func (d *Draw) Vertices() int { return len(d.Mesh.Positions) * (1 + d.Copies) }
