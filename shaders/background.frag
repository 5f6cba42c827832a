#version 330 core
// The environment behind the objects.

#include "background.glsl"

layout(location = 0) out vec4 fragColor;

void main() {
    fragColor = background();
}
