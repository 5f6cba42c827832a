package scenefile

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"

	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/scene"
)

// schema is the part of JSON Schema that scene files need.
type schema struct {
	Dialect          string             `json:"$schema,omitempty"`
	Title            string             `json:"title,omitempty"`
	Description      string             `json:"description,omitempty"`
	Ref              string             `json:"$ref,omitempty"`
	Type             string             `json:"type,omitempty"`
	Enum             []string           `json:"enum,omitempty"`
	Const            *bool              `json:"const,omitempty"`
	Pattern          string             `json:"pattern,omitempty"`
	Minimum          *float64           `json:"minimum,omitempty"`
	ExclusiveMinimum *float64           `json:"exclusiveMinimum,omitempty"`
	Maximum          *float64           `json:"maximum,omitempty"`
	ExclusiveMaximum *float64           `json:"exclusiveMaximum,omitempty"`
	Items            *schema            `json:"items,omitempty"`
	MinItems         int                `json:"minItems,omitempty"`
	MaxItems         int                `json:"maxItems,omitempty"`
	AnyOf            []*schema          `json:"anyOf,omitempty"`
	Required         []string           `json:"required,omitempty"`
	Properties       map[string]*schema `json:"properties,omitempty"`
	// Others is false or the *schema of the keys that Properties lacks.
	Others any                `json:"additionalProperties,omitempty"`
	Defs   map[string]*schema `json:"$defs,omitempty"`
}

// Schema returns the JSON Schema of scene files. It states the keys, types and ranges, but not the rules that
// span several keys.
func Schema() ([]byte, error) {
	defs := definitions{}
	root := defs.keys(reflect.TypeFor[Document]())
	root.Dialect, root.Title, root.Defs = "https://json-schema.org/draft/2020-12/schema", "glint scene file, version 1", defs
	data, err := json.MarshalIndent(root, "", "  ")
	return append(data, '\n'), err
}

// definitions holds the schemas of named types.
type definitions map[string]*schema

func anyOf(choices ...*schema) *schema { return &schema{AnyOf: choices} }

func listOf(item *schema, least, most int) *schema {
	return &schema{Type: "array", Items: item, MinItems: least, MaxItems: most}
}

func numberIn(kind string, r option.Interval) *schema {
	s := &schema{Type: kind}
	switch {
	case r.OpenMin:
		s.ExclusiveMinimum = &r.Min
	case r.Min > -math.MaxFloat32:
		s.Minimum = &r.Min
	}
	switch {
	case r.OpenMax:
		s.ExclusiveMaximum = &r.Max
	case r.Max < math.MaxFloat32:
		s.Maximum = &r.Max
	}
	return s
}

func (d definitions) define(name string, s *schema) *schema {
	name = strings.ToLower(name)
	d[name] = s
	return &schema{Ref: "#/$defs/" + name}
}

func hexColor(alpha string) *schema {
	return &schema{Type: "string", Pattern: "^#([0-9A-Fa-f]{3}|[0-9A-Fa-f]{6}" + alpha + ")$"}
}

func (d definitions) of(t reflect.Type, f field) *schema {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	number, channel := &schema{Type: "number"}, numberIn("number", option.AtLeast(0))
	toggle, withAlpha := &schema{Type: "boolean"}, hexColor("([0-9A-Fa-f]{2})?")
	switch formOf(t) {
	case formScalar:
		if f.Name == "from_model" {
			return anyOf(&schema{Type: "string"}, numberIn("integer", option.AtLeast(0)))
		}
		if f.Name == "defines" {
			return anyOf(&schema{Type: "string"}, number, toggle)
		}
		if f.Name == "blend" { // YAML 1.1 reads a bare off as false
			return anyOf(optionSchema(specOf(t, f)), &schema{Const: new(false)})
		}
		return optionSchema(specOf(t, f))
	case formColor:
		if t == reflect.TypeFor[scene.Color]() {
			return d.define(t.Name(), anyOf(listOf(channel, 3, 3), hexColor(""), channel))
		}
		return d.define(t.Name(), anyOf(listOf(channel, 3, 4), withAlpha, channel))
	case formOwn:
		return d.define(t.Name(), reflect.New(t).Interface().(ownForm).schema(d))
	case formMatrix:
		return d.define(t.Name(), anyOf(listOf(listOf(number, 4, 4), 3, 4), listOf(number, 12, 12), listOf(number, 16, 16)))
	case formSettings:
		return d.define("render", settingsSchema())
	case formTuple:
		parts := components(reflect.New(t).Elem())
		part := d.of(parts[0].Type(), f)
		if f.uniform {
			return anyOf(part, listOf(part, len(parts), len(parts)))
		}
		return listOf(part, len(parts), len(parts))
	case formList:
		return listOf(d.of(t.Elem(), f), 0, 0)
	case formNamed:
		return &schema{Type: "object", Others: d.of(t.Elem(), f)}
	}
	// A shader's texture may be a shader, so a type is entered before its keys are visited.
	whole, known := d[strings.ToLower(t.Name())]
	if !known {
		d.define(t.Name(), nil)
		whole = d.keys(t)
	}
	return d.define(t.Name(), whole)
}

func (d definitions) keys(t reflect.Type) *schema {
	s := &schema{Type: "object", Properties: map[string]*schema{}, Others: false}
	whole := s
	for _, f := range fieldsOf(t) {
		s.Properties[f.Name] = d.of(t.Field(f.index).Type, f)
		s.Properties[f.Name].Description = f.Help
		if f.required {
			s.Required = append(s.Required, f.Name)
		}
		if f.short {
			whole = anyOf(s.Properties[f.Name], s)
		}
	}
	if t == reflect.TypeFor[Texture]() {
		s.AnyOf = []*schema{{Required: []string{"file"}}, {Required: []string{"shader"}}, {Required: []string{"pass"}}}
	}
	return whole
}

func optionSchema(o option.Spec) *schema {
	switch o.Kind {
	case option.KindSwitch:
		return &schema{Type: "boolean"}
	case option.KindChoice:
		return &schema{Enum: o.Values}
	case option.KindInteger:
		return numberIn("integer", o.Range)
	case option.KindNumber:
		return numberIn("number", o.Range)
	case option.KindSize:
		return anyOf(&schema{Type: "string", Pattern: "^[1-9][0-9]*x[1-9][0-9]*$"}, listOf(numberIn("integer", option.AtLeast(1)), 2, 2))
	}
	return &schema{Type: "string"}
}

func settingsSchema() *schema {
	all := &schema{Type: "object", Properties: map[string]*schema{}, Others: false}
	for _, k := range settings.Keys {
		s := optionSchema(k.Spec)
		// YAML 1.1 reads a bare off as false.
		if k.Kind == option.KindChoice && k.Values[0] == "off" {
			s = anyOf(s, &schema{Const: new(false)})
		}
		s.Description = k.Usage()
		all.Properties[k.Name], all.Properties[strings.ReplaceAll(k.Name, "-", "_")] = s, s
	}
	return all
}
