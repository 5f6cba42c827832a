#version 330 core
// Adds the glow to the picture. Tone mapping comes after this.
uniform sampler2D image, glow;
uniform float strength;
in vec2 vUV;
out vec4 color;

void main() {
    color = vec4(texture(image, vUV).rgb + strength * texture(glow, vUV).rgb, 1.0);
}
