#version 330 core
// Prepares a peeled layer for blending under those before it.

#include "output.glsl"

uniform sampler2D uColor; // linear, with straight alpha
uniform sampler2D uDepth;

layout(location = 0) out vec4 fragColor;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 color = texelFetch(uColor, at, 0);
    float alpha = clamp(color.a, 0.0, 1.0);
    fragColor = vec4(develop(color.rgb) * alpha, alpha);
    // The next layer starts here, unless nothing more can be seen.
    gl_FragDepth = alpha < 1.0 ? texelFetch(uDepth, at, 0).r + PEEL_GAP : 1.0;
}
