package scenefile

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/scene"
)

// decoder fills the types of a Document from nodes.
type decoder struct {
	// references lists the names of materials that are used, to be looked up when all are known.
	references []reference
	// outputs likewise lists those of passes.
	outputs []reference
}

type reference struct {
	name string
	line int
}

// decode sets v from n, which is the value of the key f or a part of it.
func (d *decoder) decode(n *node, v reflect.Value, f field) error {
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	switch formOf(v.Type()) {
	case formColor:
		return d.color(n, v, f)
	case formOwn:
		return v.Addr().Interface().(ownForm).decode(d, n, f)
	case formMatrix:
		return d.matrix(n, v.Addr().Interface().(*Matrix), f)
	case formSettings:
		return decodeSettings(n, v.Addr().Interface().(*settings.Settings), f)
	case formTuple:
		return d.tuple(n, components(v), f)
	case formList:
		return d.list(n, v, f)
	case formNamed:
		return d.named(n, v, f)
	case formKeys:
		return d.keys(n, v, f)
	default:
		kind := kindOf(v.Type())
		if n.kind != scalarNode {
			return mismatch(n, f, kindWords[kind])
		}
		if err := decodeScalar(n.text, v, kind, f.Range); err != nil {
			return errorAt(n.line, "%s: %w", f.Name, err)
		}
		return nil
	}
}

var kindWords = [...]string{
	option.KindText: "text", option.KindSwitch: "true or false", option.KindChoice: "a name",
	option.KindInteger: "a whole number", option.KindNumber: "a number",
}

func mismatch(n *node, f field, want string) error {
	got := [...]string{fmt.Sprintf("%.40q", n.text), "empty", fmt.Sprintf("a list of %d", len(n.items)), "a mapping"}[n.kind]
	return errorAt(n.line, "%s must be %s, but is %s", f.Name, want, got)
}

func decodeScalar(text string, v reflect.Value, kind option.Kind, limits option.Interval) error {
	switch kind {
	case option.KindText:
		v.SetString(text)
		return nil
	case option.KindSwitch:
		on, err := option.ParseBool(text)
		v.SetBool(on)
		return err
	case option.KindChoice:
		return v.Addr().Interface().(enumeration).UnmarshalText([]byte(text))
	}
	bits := 64
	if v.Kind() == reflect.Float32 {
		bits = 32
	}
	x, err := option.ParseNumber(text, bits)
	switch {
	case err != nil:
		return err
	case !limits.Holds(x):
		return fmt.Errorf("%.40s is out of range: it must be %v", text, limits)
	case kind == option.KindNumber:
		v.SetFloat(x)
	case x != math.Trunc(x):
		return fmt.Errorf("%.40s is not a whole number", text)
	case v.CanInt():
		v.SetInt(int64(x))
	default:
		v.SetUint(uint64(x))
	}
	return nil
}

func (d *decoder) tuple(n *node, parts []reflect.Value, f field) error {
	items := n.items
	if f.uniform && n.kind == scalarNode {
		items = slices.Repeat([]*node{n}, len(parts))
	} else if n.kind != listNode || len(items) != len(parts) {
		return mismatch(n, f, fmt.Sprintf("a list of %d", len(parts)))
	}
	for i, part := range parts {
		if err := d.decode(items[i], part, f); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) list(n *node, v reflect.Value, f field) error {
	if n.kind != listNode {
		return mismatch(n, f, "a list")
	}
	v.Set(reflect.MakeSlice(v.Type(), len(n.items), len(n.items)))
	f.Name = "an entry of " + f.Name
	return d.tuple(n, components(v), f)
}

func (d *decoder) named(n *node, v reflect.Value, f field) error {
	if n.kind != mappingNode {
		return mismatch(n, f, "a mapping from names")
	}
	v.Set(reflect.MakeMap(v.Type()))
	for i, key := range n.keys {
		if key.text == "" {
			return errorAt(key.line, "%s has an entry with no name", f.Name)
		}
		value := reflect.New(v.Type().Elem()).Elem()
		if err := d.decode(n.items[i], value, namedField(fmt.Sprintf("%.40q", key.text))); err != nil {
			return err
		}
		v.SetMapIndex(reflect.ValueOf(key.text), value)
	}
	return nil
}

func (d *decoder) keys(n *node, v reflect.Value, f field) error {
	fields := fieldsOf(v.Type())
	if short := slices.IndexFunc(fields, func(f field) bool { return f.short }); short >= 0 && n.kind == scalarNode {
		n = &node{kind: mappingNode, line: n.line, keys: []*node{{text: fields[short].Name, line: n.line}}, items: []*node{n}}
	}
	if n.kind != mappingNode {
		return mismatch(n, f, "a mapping")
	}
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	seen := make([]bool, len(fields))
	err := eachKey(n, names, f, func(i int, value *node) error {
		seen[i] = true
		target := v.Field(fields[i].index)
		// A heading with nothing under it, or JSON's null, is as good as no key.
		if kind := target.Kind(); value.kind == nullNode && !fields[i].required &&
			(value.text != "" || kind == reflect.Slice || kind == reflect.Map || kind == reflect.Struct) {
			return nil
		}
		if fields[i].path && value.kind == scalarNode && value.text == "" {
			return errorAt(value.line, "%s names no file", fields[i].Name)
		}
		switch fields[i].Name {
		case "extends":
			d.references = append(d.references, reference{value.text, value.line})
		case "pass", "picture":
			d.outputs = append(d.outputs, reference{value.text, value.line})
		case "blend": // YAML 1.1 reads a bare off as false
			value = &node{kind: value.kind, line: value.line, text: strings.Replace(value.text, "false", "off", 1)}
		}
		return d.decode(value, target, fields[i])
	})
	if err != nil {
		return err
	}
	for i := range fields {
		if fields[i].required && !seen[i] {
			return errorAt(n.line, "%s lacks the key %s", f.Name, fields[i].Name)
		}
	}
	switch placed := v.Addr().Interface().(type) {
	case *Object:
		placed.line = n.line
	case *Pass:
		placed.line = n.line
	}
	if c, ok := v.Addr().Interface().(interface{ check() error }); ok {
		if err := c.check(); err != nil {
			return &lineError{n.line, err}
		}
	}
	return nil
}

// notOffered holds the keys that people may try for the parts of OpenGL that a pass lacks.
var notOffered = map[string]string{
	"geom": "geometry stage", "geometry": "geometry stage", "tesc": "tessellation stage", "tese": "tessellation stage",
	"comp": "compute stage", "compute": "compute stage", "stencil": "stencil buffer",
}

// eachKey visits the values of a mapping with the index of their key in names. Hyphens and underscores are
// alike.
func eachKey(n *node, names []string, in field, visit func(i int, value *node) error) error {
	fold := func(s string) string { return strings.ReplaceAll(s, "-", "_") }
	first := map[int]int{}
	for k, key := range n.keys {
		i := slices.IndexFunc(names, func(name string) bool { return fold(name) == fold(key.text) })
		if lacking := notOffered[key.text]; i < 0 && lacking != "" {
			return errorAt(key.line, "unknown key %q in %s: glint offers no %s", key.text, in.Name, lacking)
		} else if i < 0 {
			return errorAt(key.line, "unknown key %.40q in %s; the nearest known key is %q", key.text, in.Name, nearest(key.text, names))
		}
		if line, twice := first[i]; twice {
			return errorAt(key.line, "duplicate key %q: it is already on line %d", key.text, line)
		}
		first[i] = key.line
		value := n.items[k]
		if value.kind == nullNode {
			value = &node{kind: nullNode, line: key.line, text: value.text}
		}
		if err := visit(i, value); err != nil {
			return err
		}
	}
	return nil
}

func decodeSettings(n *node, s *settings.Settings, f field) error {
	if n.kind != mappingNode {
		return mismatch(n, f, "a mapping")
	}
	var names []string
	for _, k := range settings.Keys {
		names = append(names, k.Name)
	}
	return eachKey(n, names, f, func(i int, value *node) error {
		key, text := settings.Keys[i], value.text
		switch {
		case value.kind == nullNode && value.text != "":
			return nil
		case key.Kind == option.KindSize && value.kind == listNode && len(value.items) == 2:
			text = value.items[0].text + "x" + value.items[1].text
		case value.kind != scalarNode:
			return mismatch(value, namedField(key.Name), "one value")
		}
		if err := key.Set(s, text); err != nil {
			return errorAt(value.line, "%s: %w", key.Name, err)
		}
		return nil
	})
}

func (d *decoder) color(n *node, v reflect.Value, f field) error {
	c, parts := scene.RGBA{A: 1}, components(v)
	channels := components(reflect.ValueOf(&c).Elem())
	f.Range = option.AtLeast(0)
	var err error
	switch {
	case n.kind == scalarNode:
		if c, err = parseColorWord(n.text); err != nil {
			err = errorAt(n.line, "%s: %w", f.Name, err)
		}
	case n.kind == listNode && len(n.items) == 4 && hasDecimalComma(n):
		err = errorAt(n.line, "%s seems to have a decimal comma: write a point, or a space after every comma", f.Name)
	case n.kind == listNode && (len(n.items) == 3 || len(n.items) == 4):
		err = d.tuple(n, channels[:len(n.items)], f)
	default:
		err = mismatch(n, f, `a colour: [r, g, b], "#rrggbb" or one number`)
	}
	switch {
	case err != nil:
		return err
	case len(parts) == 3 && c.A != 1:
		return errorAt(n.line, "%s takes no alpha: a material has opacity for that", f.Name)
	case c.A > 1:
		return errorAt(n.line, "%s: alpha must be from 0 to 1", f.Name)
	}
	for i, part := range parts {
		part.Set(channels[i])
	}
	return nil
}

// hasDecimalComma reports whether one comma of a list lies tight after a 0 while the others have spaces. That
// is how [0,5, 0, 0] would pass for a colour with alpha.
func hasDecimalComma(n *node) bool {
	tight, afterZero := 0, false
	for i, next := range n.items[1:] {
		if item := n.items[i]; item.line == next.line && item.column+len(item.text)+1 == next.column {
			tight, afterZero = tight+1, item.text == "0" && !strings.Contains(next.text, ".")
		}
	}
	return tight == 1 && afterZero
}

func decodeUniform(n *node, u *Uniform, f field) error {
	items := []*node{n}
	if n.kind != scalarNode {
		items = flatten(n).items
	}
	if n.kind == mappingNode || len(items) == 0 {
		return mismatch(n, f, "one number or more")
	}
	for _, item := range items {
		if item.kind != scalarNode {
			return mismatch(item, namedField("an entry of "+f.Name), "a number")
		}
		numbers, err := parseUniformWord(item.text)
		if err != nil {
			return errorAt(item.line, "%s: %w", f.Name, err)
		}
		*u = append(*u, numbers...)
	}
	return nil
}

// flatten joins a list of lists into one list.
func flatten(n *node) *node {
	flat := &node{kind: n.kind, line: n.line, text: n.text}
	for _, item := range n.items {
		if item.kind == listNode {
			flat.items = append(flat.items, item.items...)
		} else {
			flat.items = append(flat.items, item)
		}
	}
	return flat
}

func (d *decoder) matrix(n *node, m *Matrix, f field) error {
	flat := flatten(n)
	ragged := slices.ContainsFunc(n.items, func(row *node) bool { return row.kind == listNode && len(row.items) != 4 })
	if flat.kind != listNode || ragged || len(flat.items) != 12 && len(flat.items) != 16 {
		return mismatch(n, f, "3 or 4 rows of 4 numbers")
	}
	m[3][3] = 1
	for i, item := range flat.items {
		if err := d.decode(item, reflect.ValueOf(&m[i/4][i%4]).Elem(), f); err != nil {
			return err
		}
	}
	// An inverse that was worked out in float32 is this far from exact.
	const slack = 1e-5
	if r := m[3]; max(math.Abs(r[0]), math.Abs(r[1]), math.Abs(r[2]), math.Abs(r[3]-1)) > slack {
		return errorAt(n.line, "the last row of %s must be 0, 0, 0, 1: write it row by row, with the translation in the last column", f.Name)
	}
	m[3] = [4]float64{3: 1}
	return nil
}
