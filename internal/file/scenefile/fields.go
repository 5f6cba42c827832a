package scenefile

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// field is what the tags say about one key.
type field struct {
	option.Spec
	index                          int
	required, short, uniform, path bool
	evenZero, byHand               bool
}

// namedField returns the field of a value that has no tags.
func namedField(name string) field {
	return field{Spec: option.Spec{Name: name, Range: option.AnyNumber()}}
}

var fieldCache sync.Map // reflect.Type to []field

// fieldsOf lists the keys of a struct type, in order.
func fieldsOf(t reflect.Type) []field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]field)
	}
	var fields []field
	for i := range t.NumField() {
		tag := t.Field(i).Tag
		words := strings.Split(tag.Get("key"), ",")
		if words[0] == "" {
			continue
		}
		has := func(word string) bool { return slices.Contains(words[1:], word) }
		fields = append(fields, field{
			Spec:     option.Spec{Name: words[0], Help: tag.Get("doc"), Range: option.ParseInterval(tag.Get("range"))},
			index:    i,
			required: has("required"), short: has("short"), uniform: has("uniform"), path: has("path"),
			evenZero: has("evenzero"), byHand: has("byhand"),
		})
	}
	fieldCache.Store(t, fields)
	return fields
}

// specOf adds to a key's description what the type of its value says, which must be a scalar's.
func specOf(t reflect.Type, f field) option.Spec {
	spec := f.Spec
	spec.Kind = kindOf(t)
	if spec.Kind == option.KindChoice {
		spec.Values = reflect.New(t).Interface().(enumeration).Names()
	}
	return spec
}

// CameraRange returns the numbers that a key under camera: takes, for the flag of the same name. The key must
// exist.
func CameraRange(key string) option.Interval {
	fields := fieldsOf(reflect.TypeFor[Camera]())
	return fields[slices.IndexFunc(fields, func(f field) bool { return f.Name == key })].Range
}

// form is the way that a Go type is written in a file.
type form uint8

const (
	formScalar form = iota // one word, of the kind that kindOf gives
	formColor
	formOwn // as its methods say
	formMatrix
	formSettings
	formTuple // a list of fixed length: an array, or a vector of geom
	formList
	formNamed // a mapping whose keys are the user's names
	formKeys  // a mapping whose keys are a struct's
)

type enumeration interface {
	fmt.Stringer
	encoding.TextUnmarshaler
	Names() []string
}

// ownForm is a type that reads, writes and describes itself.
type ownForm interface {
	decode(d *decoder, n *node, f field) error
	encode() *node
	schema(d definitions) *schema
}

func formOf(t reflect.Type) form {
	if reflect.PointerTo(t).Implements(reflect.TypeFor[ownForm]()) {
		return formOwn
	}
	switch t {
	case reflect.TypeFor[scene.Color](), reflect.TypeFor[scene.RGBA]():
		return formColor
	case reflect.TypeFor[Matrix]():
		return formMatrix
	case reflect.TypeFor[settings.Settings]():
		return formSettings
	case reflect.TypeFor[geom.Vec2](), reflect.TypeFor[geom.Vec3](), reflect.TypeFor[geom.Vec4]():
		return formTuple
	}
	switch t.Kind() {
	case reflect.Array:
		return formTuple
	case reflect.Slice:
		return formList
	case reflect.Map:
		return formNamed
	case reflect.Struct:
		return formKeys
	}
	return formScalar
}

func kindOf(scalar reflect.Type) option.Kind {
	switch scalar.Kind() {
	case reflect.String:
		return option.KindText
	case reflect.Bool:
		return option.KindSwitch
	case reflect.Float32, reflect.Float64:
		return option.KindNumber
	}
	if reflect.PointerTo(scalar).Implements(reflect.TypeFor[enumeration]()) {
		return option.KindChoice
	}
	return option.KindInteger
}

// components lists the parts of a tuple, a list or a colour.
func components(v reflect.Value) []reflect.Value {
	var parts []reflect.Value
	if v.Kind() == reflect.Struct {
		for i := range v.NumField() {
			parts = append(parts, v.Field(i))
		}
		return parts
	}
	for i := range v.Len() {
		parts = append(parts, v.Index(i))
	}
	return parts
}
