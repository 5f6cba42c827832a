#version 330 core
// Depth alone: for shadow maps, ahead of shadow volumes, and for the faces that hide lines.

#include "material.glsl"

uniform float uMaskReach; // half a line's width, in samples

void main() {
#if MASK
    // As glPolygonOffset does, but exactly: back by as much as the face can rise under a line along its edge.
    gl_FragDepth = gl_FragCoord.z + uMaskReach * (abs(dFdx(gl_FragCoord.z)) + abs(dFdy(gl_FragCoord.z)));
#endif
    if (ALPHA_TEST) alphaTest(surface(readFragment()).opacity);
}
