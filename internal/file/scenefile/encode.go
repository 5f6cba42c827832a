package scenefile

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/internal/picture/srgb"
)

func encodeDocument(d *Document) *node {
	doc := *d
	if doc.Version == 0 {
		doc.Version = Version
	}
	return encode(reflect.ValueOf(doc), field{})
}

// encode is the inverse of decoder.decode, and picks the shortest form that means the same.
func encode(v reflect.Value, f field) *node {
	if v = reflect.Indirect(v); !v.IsValid() {
		return &node{kind: nullNode, text: "null"}
	}
	switch formOf(v.Type()) {
	case formScalar:
		return encodeScalar(v)
	case formColor:
		return encodeColor(components(v))
	case formSettings:
		return encodeSettings(v.Interface().(settings.Settings))
	case formOwn:
		own := reflect.New(v.Type())
		own.Elem().Set(v)
		return own.Interface().(ownForm).encode()
	case formNamed:
		n, names := &node{kind: mappingNode}, v.MapKeys()
		slices.SortFunc(names, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		for _, name := range names {
			n.keys, n.items = append(n.keys, encodeText(name.String())), append(n.items, encode(v.MapIndex(name), field{}))
		}
		return n
	case formKeys:
		return encodeKeys(v)
	}
	return encodeList(components(v), f)
}

func encodeScalar(v reflect.Value) *node {
	switch kindOf(v.Type()) {
	case option.KindText:
		return encodeText(v.String())
	case option.KindChoice:
		return encodeText(v.Interface().(fmt.Stringer).String())
	case option.KindNumber:
		return &node{text: option.FormatNumber(v.Float(), v.Type().Bits())}
	}
	return &node{text: fmt.Sprint(v.Interface())}
}

func encodeKeys(v reflect.Value) *node {
	n, short := &node{kind: mappingNode}, false
	for _, f := range fieldsOf(v.Type()) {
		value := v.Field(f.index)
		if value.IsZero() && !f.required {
			continue
		}
		item := encode(value, f)
		if item.kind == mappingNode && len(item.keys) == 0 && value.Kind() != reflect.Pointer {
			continue
		}
		n.keys, n.items, short = append(n.keys, &node{text: f.Name}), append(n.items, item), f.short
	}
	if len(n.keys) == 1 && short {
		return n.items[0]
	}
	return n
}

func encodeList(parts []reflect.Value, f field) *node {
	n := &node{kind: listNode}
	for _, part := range parts {
		n.items = append(n.items, encode(part, field{}))
	}
	if f.uniform && !slices.ContainsFunc(n.items, func(item *node) bool { return item.text != n.items[0].text }) {
		return n.items[0]
	}
	return n
}

func encodeColor(channels []reflect.Value) *node {
	if len(channels) == 4 && channels[3].Float() == 1 {
		channels = channels[:3]
	}
	word, plain := "#", true
	for _, c := range channels {
		v := float32(c.Float())
		if b := srgb.Byte(v); len(channels) == 3 && srgb.Linear[b] == v {
			word += fmt.Sprintf("%02x", b)
		}
		plain = plain && (v == 0 || v == 1)
	}
	if len(word) == len("#rrggbb") && !plain {
		return encodeText(word)
	}
	return encodeList(channels, field{uniform: len(channels) == 3})
}

func encodeSettings(s settings.Settings) *node {
	n := &node{kind: mappingNode}
	for _, k := range settings.Keys {
		if text, isDefault := k.Get(&s); !isDefault {
			n.keys, n.items = append(n.keys, &node{text: k.Name}), append(n.items, &node{text: text})
		}
	}
	return n
}

// encodeText quotes whatever a YAML reader could take for anything but this text.
func encodeText(text string) *node {
	_, notSwitch := option.ParseBool(text)
	_, notNumber := strconv.ParseFloat(text, 64)
	return &node{text: text, quoted: !plainText.MatchString(text) || notSwitch == nil || notNumber == nil || strings.EqualFold(text, "null")}
}
