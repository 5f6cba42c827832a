#version 330 core
// The built-in fragment shader. Start reading at builtinColor, in shading.glsl.

#include "shading.glsl"
#include "output.glsl"

layout(location = 0) out vec4 fragColor;

void main() {
    fragColor = finish(builtinColor());
}
