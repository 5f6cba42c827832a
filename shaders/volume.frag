#version 330 core
// Marks a sample as lit. The stencil test decides which.

layout(location = 0) out vec4 fragColor;

void main() {
    fragColor = vec4(1.0);
}
