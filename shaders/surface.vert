#version 330 core
// The built-in vertex shader. Change the arguments to move, turn or paint the vertices.

#include "vertex.glsl"

void main() {
    placeVertex(aPosition, aNormal, aUV, aColor);
}
