#version 330 core
// The faces of a hidden-line drawing. They show the background, and hide what lies behind them.

#include "material.glsl"
#include "background.glsl"

uniform float uMaskReach; // half a line's width, in samples

layout(location = 0) out vec4 fragColor;

void main() {
    // As glPolygonOffset does, but exactly: back by as much as the face can rise under a line along its edge.
    gl_FragDepth = gl_FragCoord.z + uMaskReach * (abs(dFdx(gl_FragCoord.z)) + abs(dFdy(gl_FragCoord.z)));
    if (ALPHA_TEST) alphaTest(surface(readFragment()).opacity);
    fragColor = background();
}
