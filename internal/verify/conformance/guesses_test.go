package conformance

import (
	"testing"

	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// moves returns a vertex stage that passes on a vec3 as n.
func moves(declarations, matrix, n string) string {
	return "attribute vec3 aPos; varying vec3 n; " + declarations + " void main() { gl_Position = " + matrix + " * vec4(aPos, 1); n = " + n + "; }"
}

var showsN = shows("varying vec3 n;", "n")

// The card is moved by a half to the left, and the camera by a quarter, so the middle of the picture shows x = 0.25
// of the card only if each step is taken once.
func TestMatricesAreFoundHoweverTheyAreSpelt(t *testing.T) {
	apart := func(s *scene.Scene) {
		s.Objects[0].Transform = geom.Translate(geom.V3(-0.5, 0, 0))
		s.Camera.Eye.X, s.Camera.Target.X = -0.25, -0.25
	}
	program := func(uniforms, product, warning string) hostCase {
		return hostCase{vert: moves("uniform mat4 "+uniforms+";", product, "aPos"), frag: showsN, change: apart, want: geom.Vec3{X: 0.25}, warning: warning}
	}
	drawHostCases(t, map[string]hostCase{
		"initials":           program("uPMatrix, uMVMatrix", "uPMatrix * uMVMatrix", ""),
		"world":              program("gWVP", "gWVP", ""),
		"from and to":        program("worldToClip, modelToWorld", "worldToClip * modelToWorld", ""),
		"inverses":           program("u_proj, invView, M", "u_proj * inverse(invView) * M", ""),
		"one open name":      program("u_matrix", "u_matrix", "v:1: the uniform u_matrix has no value, and is guessed"),
		"an open camera":     program("camera, model", "camera * model", "v:1: the uniform camera has no value, and is guessed"),
		"an open model":      program("P, V, transform", "P * V * transform", "v:1: the uniform transform has no value, and is guessed"),
		"no view":            program("projection, model", "projection * model", "v:1: the uniform projection has no value, and is guessed"),
		"another's identity": program("MVP, spin", "MVP * spin", "v:1: the uniform spin has no value, and is guessed"),
		"bones": {
			vert: moves("attribute vec4 aBoneIds, aWeights; uniform mat4 MVP, bones[3];", "MVP * (bones[int(aBoneIds.x)] * aWeights.x + bones[2] * aWeights.y)", "aPos"),
			frag: showsN, change: apart, want: geom.Vec3{X: 0.25}, warning: "v:1: the uniform bones has no value, and is guessed",
		},
		"nothing is guessed beside glint's own": {
			vert: moves("uniform mat4 uClipFromObject, transform;", "uClipFromObject", "transform[0].xyz"),
			frag: showsN, warning: "v:1: the uniform transform has no value, and reads 0",
		},
		"a sky box": {
			vert: "attribute vec3 aPos; void main() { gl_Position = vec4(aPos, 1).xyww; }", frag: shows("", "1, 0, 0"), want: geom.Vec3{X: 1},
		},
	})
}

func TestLightsAndMaterialsAreGuessed(t *testing.T) {
	lit := func(s *scene.Scene) {
		s.Lights = []scene.Light{
			{Type: scene.LightPoint, Position: geom.V3(0, 3, 4), Color: scene.RGB(1, 0.5, 0.25)},
			{Direction: geom.V3(-1, 0, 0), Color: scene.Gray(2)},
		}
		s.Objects[0].Material.Shininess = 20
	}
	world, view := moves("uniform mat4 MVP;", "MVP", "aPos"), moves("uniform mat4 P, MV;", "P * MV", "aPos")
	program := func(vert, declarations, value string, want geom.Vec3) hostCase {
		return hostCase{vert: vert, frag: shows(declarations, value), change: lit, want: want, warning: "f:1: the uniform"}
	}
	given := program(world, "uniform vec3 lightPos;", "lightPos", geom.V3(7, 8, 9))
	given.warning, given.change = "", func(s *scene.Scene) {
		s.Objects[0].Material.Shader.Uniforms = map[string][]float32{"lightPos": {7, 8, 9}}
	}
	drawHostCases(t, map[string]hostCase{
		"a place":               program(world, "uniform vec3 lightPos;", "lightPos", geom.V3(0, 3, 4)),
		"in view space":         program(view, "uniform vec4 LightPosition;", "LightPosition.yzw", geom.V3(3, 0, 1)),
		"in the space it names": program(view, "uniform vec3 u_lightWorldPos;", "u_lightWorldPos", geom.V3(0, 3, 4)),
		"the second light":      program(world, "struct L { vec3 pos; }; uniform L lights[2];", "lights[1].pos", geom.V3(4, 0, 0)),
		"beyond the last light": program(world, "uniform vec3 lightColors[3];", "lightColors[0].g, lightColors[1].g, lightColors[2].g", geom.V3(0.5, 2, 0)),
		"to the light":          program(world, "uniform vec3 lightDir;", "reflect(-lightDir, vec3(0, 0.6, 0.8))", geom.V3(0, 0.6, 0.8)),
		"from the light":        program(world, "uniform vec3 lightDir;", "-normalize(lightDir)", geom.V3(0, 0.6, 0.8)),
		"one kind shines": program(world, "uniform vec3 sunColor, pointLightColor; uniform int numPointLights;",
			"sunColor.g, pointLightColor.g, numPointLights", geom.V3(0.5, 0, 0)),
		"the material":     program(world, "uniform vec3 Kd, Ka; uniform float Shininess;", "Kd.r, Ka.r, Shininess", geom.V3(0.5, 0.075, 20)),
		"an ambient light": program(world, "uniform vec3 Ka, La;", "Ka.r, La.r, 0", geom.V3(0.5, 0.15, 0)),
		"the eye":          program(world, "uniform vec3 gEyeWorldPos;", "gEyeWorldPos", geom.V3(0, 0, 4)),
		"two colours":      program(threeVertex, "uniform vec3 colorA, colorB;", "colorA.r, colorB.r, 0", geom.V3(0.9, 0.1, 0)),
		"a given value":    given,
		"not for a shader of glint's": {
			frag: "#version 330\nuniform vec3 lightColor; out vec3 c; void main() { c = lightColor; }", warning: "f:2: the uniform lightColor has no value, and reads 0",
		},
		"nor on a canvas":           {frag: shows("uniform vec3 u_color;", "u_color"), change: asCanvas, warning: "f:1: the uniform u_color has no value, and reads 0"},
		"the size, spelt otherwise": {frag: shows("uniform vec2 screenSize;", "screenSize, 0"), change: asCanvas, want: geom.V3(7, 7, 0)},
	})
}

func TestWhatATutorialsHostWouldSupply(t *testing.T) {
	plain := moves("uniform mat4 MVP;", "MVP", "vec3(0.5)")
	writes := func(statements string) string { return "varying vec3 n; void main() { " + statements + " }" }
	red := func(s *scene.Scene) {
		s.Objects[0].Material.DiffuseMap = &scene.Texture{Image: &scene.Image{Width: 1, Height: 1, Pix: []uint8{255, 0, 0, 255}}}
	}
	drawHostCases(t, map[string]hostCase{
		"tangents": {vert: moves("uniform mat4 MVP; attribute vec3 aTangent, aBitangent;", "MVP", "aTangent + 2. * aBitangent"), frag: showsN, want: geom.V3(1, 2, 0)},
		"no offsets": {
			vert: "#version 330\nlayout(location = 0) in vec3 p; layout(location = 2) in vec2 aOffset; out vec3 n; void main() { gl_Position = vec4(p, 1); n = aOffset.xyx; }",
			frag: showsN, warning: "v:2: a mesh has nothing for the attribute aOffset",
		},
		"the diffuse map": {vert: plain, frag: shows("uniform sampler2D gSampler;", "texture2D(gSampler, vec2(0)).rgb"), change: red, want: geom.Vec3{X: 1}},
		"a flat normal": {
			vert: plain, frag: shows("uniform sampler2D uNormalMap;", "texture2D(uNormalMap, vec2(0)).rgb"), want: geom.V3(128.0/255, 128.0/255, 1),
			warning: `v and f: no texture is given for the sampler "uNormalMap", which reads a flat normal`,
		},
		"a lit alpha is ignored": {vert: plain, frag: writes("vec4 c = vec4(1, 0, 0, 1); c *= n.x; gl_FragColor = c + vec4(0.25);"), want: geom.V3(0.75, 0.25, 0.25)},
		"or lit in the vertex stage": {
			vert: "attribute vec3 aPos; uniform mat4 MVP; varying vec4 c; void main() { gl_Position = MVP * vec4(aPos, 1); c = vec4(1, 0, 0, 1) * (aPos.z + 0.5); }",
			frag: "varying vec4 c; void main() { gl_FragColor = c; }", want: geom.Vec3{X: 0.5},
		},
		"any alpha, by a macro": {vert: plain, frag: writes("gl_FragColor = vec4(1, 0, 0, 0);"), define: "OPAQUE", want: geom.Vec3{X: 1}},
		"a location that is another's by name": {
			vert: "#version 330\nin vec3 position, normal; layout(location = 1) in vec3 glow; out vec3 n; void main() { gl_Position = vec4(position, 1); n = glow + 2. * normal; }",
			frag: showsN, want: geom.Vec3{Z: 2}, warning: "v:2: a mesh has nothing for the attribute glow",
		},
		"three.js's instances": {
			vert: "varying vec3 n; void main() { gl_Position = projectionMatrix * modelViewMatrix * instanceMatrix * vec4(position, 1); n = instanceColor; }",
			frag: showsN, want: geom.V3(1, 1, 1),
		},
		"unless it is asked for": {vert: plain, frag: writes("gl_FragColor = vec4(1, 0, 0, 1) * n.x;"), define: "TRANSPARENT", want: geom.V3(0.25, 0, 0.5)},
		"an alpha that is set":   {vert: plain, frag: writes("gl_FragColor = vec4(1, 0, 0, 1) * n.x; gl_FragColor.a = n.y;"), want: geom.V3(0.25, 0, 0.5)},
		"but not by a name":      {vert: plain, frag: writes("float opacity = n.x; gl_FragColor = vec4(1, 0, 0, 1) * opacity;"), want: geom.Vec3{X: 0.5}},
	})
}

func TestShadertoysChannelsGetStandIns(t *testing.T) {
	program := func(functions, value, reads string, want geom.Vec3) hostCase {
		return hostCase{
			frag: functions + " void mainImage(out vec4 c, vec2 p) { c.rgb = vec3(" + value + "); }", change: asCanvas, want: want,
			warning: `f: no texture is given for the sampler "iChannel1", which reads ` + reads,
		}
	}
	// The next layer of the noise is in the red of this one, and it is not the same as this one.
	const layers = "float(noise(p).r == noise(p + STEP).g), float(noise(p).r != noise(p).g), iChannelResolution[1].x"
	const noise = "vec4 get(sampler2D s, vec2 p) { return textureLod(s, p / 256., 0.); } vec4 noise(vec2 p) { return get(iChannel1, p); }"
	drawHostCases(t, map[string]hostCase{
		"noise":         program("#define STEP vec2(37, 17)\n"+noise, layers, "builtin:noise", geom.V3(1, 1, 256)),
		"flipped noise": program("#define STEP vec2(37, 239)\n"+noise, layers, "builtin:noise", geom.V3(1, 1, 256)),
		"a picture":     program("", "iChannelResolution[1].xy, texture(iChannel1, p).a", "builtin:photo", geom.V3(480, 320, 1)),
		"keys":          program("", "texture(iChannel1, vec2(p.x, p.y > 0. ? .75 : .25)).xw, 1", "zeros", geom.V3(0, 0, 1)),
		"a shader that asks whether there is one": {
			frag:   shows("uniform sampler2D u_tex0; uniform vec2 u_tex0Resolution;", "u_tex0Resolution != vec2(0) ? texture2D(u_tex0, gl_FragCoord.xy).rgb : vec3(1, 0, 0)"),
			change: asCanvas, want: geom.Vec3{X: 1}, warning: `f: no texture is given for the sampler "u_tex0", which reads white`,
		},
		"sound": program("", "texture(iChannel1, vec2(p.x, .25)).xw, 1", "zeros", geom.V3(0, 0, 1)),
	})
}

func TestAShaderForGlintKeepsItsLocationsAndWhiteSamplers(t *testing.T) {
	attribute := func(declaration, value string) string {
		return "#version 330\nuniform mat4 uClipFromObject; layout(location = 0) in vec3 p; out vec3 n; " + declaration +
			" void main() { gl_Position = uClipFromObject * vec4(p, 1); n = " + value + "; }"
	}
	sampler := func(name string) hostCase {
		return hostCase{
			frag: "#version 330\nuniform mat4 uWorld; uniform sampler2D " + name + "; out vec3 c; void main() { c = texture(" + name + ", vec2(0)).rgb; }",
			want: geom.V3(1, 1, 1), warning: "f: no texture is given", change: func(s *scene.Scene) {
				s.Objects[0].Material.DiffuseMap = &scene.Texture{Image: &scene.Image{Width: 1, Height: 1, Pix: []uint8{255, 0, 0, 255}}}
			},
		}
	}
	drawHostCases(t, map[string]hostCase{
		"weights": {vert: attribute("layout(location = 3) in vec4 aWeights;", "aWeights.rgb"), frag: showsN, want: geom.V3(1, 1, 1)},
		"offset":  {vert: attribute("layout(location = 2) in vec2 aOffset;", "aOffset.xyx"), frag: showsN, want: geom.V3(0.5, 0.5, 0.5)},
		"albedo":  sampler("albedo"), "emission": sampler("emission"), "normalMap": sampler("normalMap"),
	})
}
