#version 330 core
// Keeps the light above a threshold. The scene is in linear light, and is not cut off at 1.
uniform sampler2D image;
uniform float threshold;
in vec2 vUV;
out vec4 color;

void main() {
    color = vec4(max(texture(image, vUV).rgb - threshold, 0.0), 1.0);
}
