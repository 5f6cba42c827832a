package main

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/glint/glint/cmd/glint/internal/console"
)

// hostPrograms holds a program of each host. A name that starts with $ is a local one, and one with @ a uniform that no host
// knows. A program with a vertex stage is drawn on a model.
var hostPrograms = map[string]struct{ vert, frag string }{
	"glint": {frag: `#version 330 core
uniform vec2 uResolution; uniform float @k; out vec4 $c;
void main() {
    $c = vec4(gl_FragCoord.xy / uResolution, @k, 1);
#if defined(PLATFORM_LINUX) || defined(GLSLVIEWER) || defined(GL_ES) || defined(SHADER_TOY)
    $c.b = 1.0;
#endif
}`},
	"shadertoy": {frag: `vec3 $f(vec2 $q) { return texture(iChannel0, $q).rgb; }
void mainImage(out vec4 $c, in vec2 $p) {
    $c = vec4($f($p / iResolution.xy), 0.5);
#if defined(PLATFORM_LINUX) || defined(SHADER_TOY)
    $c.b = 1.0;
#endif
}`},
	"glslviewer": {frag: `uniform vec2 u_resolution; uniform sampler2D u_buffer0; uniform sampler2D u_tex0;
void main() {
    vec2 $p = gl_FragCoord.xy / u_resolution;
#ifdef BUFFER_0
    gl_FragColor = texture2D(u_tex0, $p);
#elif defined(PLATFORM_LINUX)
    gl_FragColor = texture2D(u_buffer0, $p).bgra;
#endif
}`},
	"sandbox": {frag: `precision highp float; uniform vec2 resolution; uniform sampler2D backbuffer; uniform float @k;
void main() { vec2 $p = gl_FragCoord.xy / resolution; gl_FragColor = vec4($p, @k, 1) + texture2D(backbuffer, $p); }`},
	"tutorial": {
		vert: `#version 330 core
layout(location = 0) in vec3 aPos; layout(location = 1) in vec3 aNormal; uniform mat4 model, view, projection; out vec3 Normal;
void main() { vec4 $p = model * vec4(aPos, 1); Normal = aNormal; gl_Position = projection * view * $p; }`,
		frag: `#version 330 core
in vec3 Normal; uniform vec3 lightPos; uniform float @k; out vec4 $c;
void main() { float $d = 0.5 * dot(Normal, normalize(lightPos)) + 0.3; $c = vec4(1, 0.5, 0, 1) * $d * (1.0 - @k); }`,
	},
	"three": {
		vert: `varying vec3 n;
void main() { vec4 $p = modelViewMatrix * vec4(position, 1); n = normalMatrix * normal; gl_Position = projectionMatrix * $p; }`,
		frag: `varying vec3 n; uniform float @k;
void main() { float $d = n.z + @k; gl_FragColor = vec4(n, 0.5) * $d; }`,
	},
}

// The words that hosts and guesses go by, as people write them in comments and use them for names.
var (
	remarks = []string{
		"u_resolution", "u_scene", "mainImage", "#define PLATFORM_LINUX 0", "#ifdef BUFFER_1", "#ifdef POSTPROCESSING", "#version 120",
		`#iChannel0 "self"`, "#iKeyboard", "uniform sampler2D backbuffer;", "uniform mat4 uClipFromObject;", "#include <common>",
		"gl_FrontFacing", "projectionMatrix", "TRANSPARENT", "GLSLVIEWER", "#if 0", "uniform vec2 u_resolution;",
	}
	localNames   = []string{"opacity", "alpha", "fade", "noise", "hash", "rand", "fbm", "diffuse", "light", "shade", "uv", "texel"}
	unknownNames = []string{"amount", "uOpacity", "u_alpha", "fog", "uNoise", "transparency", "fadeOut"}
	piece        = regexp.MustCompile(`(?m)^#.*\n|[$@]?[\w.]+|[|=]+|\s+|.`)
)

// respell chooses the names of a stage, and with a random source, also its comments and blank space.
func respell(source, unknown string, r *rand.Rand) []byte {
	var out bytes.Buffer
	names := map[string]string{}
	local := []int{0, 1, 2, 3, 4, 5}
	if r != nil {
		local = r.Perm(len(localNames))
	}
	for i, word := range piece.FindAllString(source, -1) {
		name, field, hasField := strings.Cut(word, ".")
		if _, named := names[name]; !named && word[0] == '$' {
			names[name] = localNames[local[len(names)]]
		}
		switch {
		case word[0] == '@':
			word = unknown
		case word[0] == '$' && hasField:
			word = names[name] + "." + field
		case word[0] == '$':
			word = names[name]
		case word[0] == '#' && i > 0:
			word = "\n" + word
		}
		out.WriteString(word)
		if r != nil && r.IntN(4) == 0 {
			remark := remarks[r.IntN(len(remarks))]
			out.WriteString([]string{"\n", " \t ", "\r\n\n", " /* " + remark + " */", " /*\n" + remark + "\n*/", " // " + remark + "\n"}[r.IntN(6)])
		}
	}
	return out.Bytes()
}

func TestCommentsBlanksAndNamesLeaveThePicture(t *testing.T) {
	t.Chdir(t.TempDir())
	for host, program := range hostPrograms {
		output := func(r *rand.Rand, args ...string) (stdout string, frag []byte) {
			unknown := unknownNames[0]
			if r != nil {
				unknown = unknownNames[r.IntN(len(unknownNames))]
			}
			frag, args = respell(program.frag, unknown, r), append(args, "--uniform", unknown+"=0.25")
			if err := errors.Join(os.WriteFile("a.frag", frag, 0o600), os.WriteFile("a.vert", respell(program.vert, unknown, r), 0o600)); err != nil {
				t.Fatal(err)
			}
			if args = append(args, "a.frag"); program.vert != "" {
				args = append(args[:len(args)-1], "builtin:toon", "--vert", "a.vert", "--frag", "a.frag")
			}
			var out, stderr bytes.Buffer
			if s := run(t.Context(), &console.Console{Stdout: &out, Stderr: &stderr}, args); s != 0 {
				t.Fatalf("%s: %s\n%s", host, &stderr, frag)
			}
			return out.String(), frag
		}
		if info, _ := output(nil, "info", "--json"); !strings.Contains(info, `"host":"`+host+`"`) {
			t.Errorf("%s is taken for another: %s", host, info)
		}
		draw := strings.Fields("render --backend cpu --size 24x16 --aa 1 -o -")
		want, _ := output(nil, draw...)
		for seed := range uint64(25) {
			if got, frag := output(rand.New(rand.NewPCG(seed, 0)), draw...); got != want {
				t.Errorf("%s, seed %d: the picture changes with\n%s", host, seed, frag)
			}
		}
	}
}
