#version 330 core
// Burns the surface away where a texture is dark. It shows how to build on the built-in shading, read a texture
// by name and leave holes.

#include "shading.glsl"

uniform sampler2D pattern;
uniform float amount; // 0 leaves everything, 1 nothing
uniform vec3 glow;

out vec4 color;

void main() {
    vec4 shaded = builtinColor();
    float left = textureLod(pattern, vUV, 0.0).r - amount;
    if (left <= 0.0) discard;
    float heat = 1.0 - smoothstep(0.0, 0.12, left);
    color = vec4(mix(shaded.rgb, glow, heat * heat), shaded.a * min(left / 0.02, 1.0));
}
