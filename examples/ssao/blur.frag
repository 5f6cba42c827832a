#version 330 core
// The mean of 4 by 4 pixels. It holds each of occlusion.frag's patterns once, and so hides them.
uniform sampler2D image;
uniform vec2 uResolution;
in vec2 vUV;
out vec4 mean;

void main() {
    mean = vec4(0.0);
    for (int y = -2; y < 2; y++)
        for (int x = -2; x < 2; x++)
            mean += texture(image, vUV + vec2(x, y) / uResolution) / 16.0;
}
