#version 330 core
// Puts a finished picture and its depth into a framebuffer that is not glint's.
#include "uniforms.glsl"

uniform sampler2D uColor; // encoded, with straight alpha
uniform sampler2D uDepth;

layout(location = 0) out vec4 fragColor;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy + uRegionOrigin);
    fragColor = texelFetch(uColor, at, 0);
    gl_FragDepth = texelFetch(uDepth, at, 0).r;
}
