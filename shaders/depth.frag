#version 330 core
// Depth alone: for shadow maps, and ahead of shadow volumes.

#include "material.glsl"

void main() {
    if (ALPHA_TEST) alphaTest(surface(readFragment()).opacity);
}
