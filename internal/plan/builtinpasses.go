package plan

import (
	"fmt"

	"github.com/glint/glint/scene"
)

// builtinStage returns a fragment stage that makes its color of the sampler source.
func builtinStage(name, declarations, body string) *scene.GLSL {
	return &scene.GLSL{Name: "builtin:" + name + ".frag", Host: scene.HostGlint, Code: fmt.Sprintf(`#version 330 core
uniform vec2 uResolution;
uniform mat4 uViewFromWorld, uClipFromView;
%s
out vec4 color;
void main() {
    vec2 uv = gl_FragCoord.xy / uResolution;
    %s
}`, declarations, body)}
}

const (
	flatSource = "uniform sampler2D source;"
	ownTexel   = "vec4 texel = texelFetch(source, ivec2(gl_FragCoord.xy), 0);\n    "
)

// The passes that glint adds itself.
var (
	showColor     = builtinStage("show", flatSource, "color = vec4(textureLod(source, uv, 0.0).rgb, 1.0);")
	showWithAlpha = builtinStage("show", flatSource, "color = textureLod(source, uv, 0.0);")
	showDepth     = builtinStage("show", flatSource, "color = vec4(textureLod(source, uv, 0.0).rrr, 1.0);")
	// A cube is shown as a panorama, with -Z in its middle.
	showCube = builtinStage("show", "uniform samplerCube source;", `vec2 angle = (uv - 0.5) * radians(vec2(360.0, 180.0));
    color = vec4(textureLod(source, vec3(sin(angle.x) * cos(angle.y), sin(angle.y), -cos(angle.x) * cos(angle.y)), 0.0).rgb, 1.0);`)

	copyColor = builtinStage("copy", flatSource, ownTexel+"color = texel;")
	copyDepth = builtinStage("copy", flatSource, ownTexel+"gl_FragDepth = texel.r;")

	// These read the scene's normal in world space, and its depth along the view axis, which is 0 where there is no surface.
	worldNormals  = builtinStage("scene.normal", flatSource, ownTexel+"color = vec4(texel.xyz, texel.w != 0.0);")
	viewNormals   = builtinStage("u_sceneNormal", flatSource, ownTexel+"color = vec4(mat3(uViewFromWorld) * texel.xyz, length(texel.xyz));")
	viewPositions = builtinStage("u_scenePosition", flatSource, ownTexel+`vec4 onAxis = uClipFromView * vec4(0.0, 0.0, -texel.w, 1.0);
    vec2 aside = ((2.0 * uv - 1.0) * onAxis.w - onAxis.xy) / vec2(uClipFromView[0].x, uClipFromView[1].y);
    color = texel.w == 0.0 ? vec4(0.0) : vec4(aside, -texel.w, 1.0);`)

	overBackground = builtinStage("over", "uniform sampler2D u_scene, glint_background;", `vec4 objects = texelFetch(u_scene, ivec2(gl_FragCoord.xy), 0);
    color = vec4(mix(texelFetch(glint_background, ivec2(gl_FragCoord.xy), 0).rgb, objects.rgb, objects.a), 1.0);`)
)
