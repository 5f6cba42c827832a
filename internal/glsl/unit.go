package glsl

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/glint/glint/scene"
	"github.com/glint/glint/shaders"
)

// Unit is the source of one shader object, with its includes pasted in.
//
// It records where each line came from and does not use #line, whose meaning differs between drivers.
type Unit struct {
	Stage Stage

	variant *Variant
	user    *scene.GLSL
	version string
	body    strings.Builder
	origins []origin // of each line of body
	// private holds patterns for the names that must not clash with those of another unit.
	private  []string
	included map[string]bool
	err      error
}

type origin struct {
	file string
	line int
}

func (v *Variant) newUnit(stage Stage, defines string) *Unit {
	u := &Unit{Stage: stage, variant: v, version: "#version 330 core", included: map[string]bool{}}
	u.generate(defines)
	return u
}

// Source returns the text to compile.
func (u *Unit) Source() string {
	text := u.body.String()
	if len(u.private) > 0 {
		text = regexp.MustCompile(`\b(`+strings.Join(u.private, "|")+`)`).ReplaceAllString(text, "glint_$1")
	}
	return u.version + "\n" + text
}

func (u *Unit) generate(text string) {
	u.body.WriteString(text)
	for range strings.Count(text, "\n") {
		u.origins = append(u.origins, origin{"(feature switches)", len(u.origins) + 1})
	}
}

func displayName(s *scene.GLSL) string { return cmp.Or(s.Name, "(unnamed shader)") }

func (u *Unit) addUser(s *scene.GLSL) {
	u.user = s
	u.included["user:"+filepath.Base(s.Name)] = true
	start := u.body.Len()
	u.add(displayName(s), ".", s.Code)
	if !hasMain.MatchString(u.body.String()[start:]) {
		u.fail(displayName(s), 1, "there is no function main")
	}
}

// addBuiltin adds a file of the library, once, and reports whether there is one of that name.
func (u *Unit) addBuiltin(name string) bool {
	text, err := fs.ReadFile(shaders.FS(), name)
	if name == "maps.glsl" {
		text, err = []byte(u.variant.maps()), nil
	}
	if err == nil && !u.included[name] {
		u.included[name] = true
		u.add("builtin:"+name, "", string(text))
	}
	return err == nil
}

var (
	directive = regexp.MustCompile(`^\s*#\s*(include|version|extension\s+GL_\w+_include(?:_directive)?)\b(.*)`)
	hasMain   = regexp.MustCompile(`\bmain\b`)
	quoted    = regexp.MustCompile(`^\s*["<]([^">]+)[">]\s*$`)
	comment   = regexp.MustCompile(`//[^\n]*|/\*(?s:.*?)\*/`)
)

// add appends a file. dir is its folder among the user's includes, or "" for a built-in file.
func (u *Unit) add(file, dir, text string) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(text)
	// Comments go, because GLSL 330 allows only ASCII even in them.
	text = comment.ReplaceAllStringFunc(text, func(c string) string { return " " + strings.Repeat("\n", strings.Count(c, "\n")) })
	for i, line := range strings.Split(text, "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		switch d := directive.FindStringSubmatch(line); {
		case strings.ContainsRune(line, 0):
			u.fail(file, i+1, "a NUL byte: this is not a text file")
		case d == nil:
			u.body.WriteString(strings.TrimRight(line, " \t"))
			u.body.WriteByte('\n')
			u.origins = append(u.origins, origin{file, i + 1})
		case d[1] == "version" && strings.HasSuffix(strings.TrimSpace(line), " es"):
			u.fail(file, i+1, "this is GLSL ES: change the line to #version 330 core")
		case d[1] == "version" && dir == ".":
			u.version = strings.TrimSpace(line)
		case d[1] == "include":
			if name := quoted.FindStringSubmatch(d[2]); name == nil {
				u.fail(file, i+1, `#include needs a file's name in quotes`)
			} else if !u.include(dir, name[1]) {
				u.fail(file, i+1, fmt.Sprintf("#include: %q is neither beside this file nor in the built-in library", name[1]))
			}
		}
	}
}

// include adds the user's file of that name, or else the built-in one. A file is added only once.
func (u *Unit) include(dir, name string) bool {
	if dir == "" {
		return u.addBuiltin(name)
	}
	key := path.Join(dir, name)
	if u.included["user:"+key] {
		return true
	}
	text, ok := u.user.Includes[key]
	if !ok {
		return u.addBuiltin(name)
	}
	// The user's copy of a library file also stands in for it where other library files include it.
	u.included["user:"+key], u.included[key] = true, true
	u.add(filepath.Join(filepath.Dir(u.user.Name), filepath.FromSlash(key)), path.Dir(key), text)
	return true
}

// conditional reports whether line i of the body lies under an #if.
func (u *Unit) conditional(i int) bool {
	before := strings.Join(strings.Split(u.body.String(), "\n")[:i], "\n")
	return strings.Count(before, "#if") > strings.Count(before, "#endif")
}

func (u *Unit) fail(file string, line int, message string) {
	if u.err == nil {
		u.err = fmt.Errorf("%s:%d: %s", file, line, message)
	}
}
