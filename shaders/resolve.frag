#version 330 core
// Supersampling: each pixel is the mean of AA×AA clamped samples, in linear light.

#include "output.glsl"

uniform sampler2D uColor;  // colour times alpha, like the next
uniform sampler2D uLayers; // the blended surfaces in front
uniform vec4 uClearColor;  // the one sample of a pixel with no surface, for which AA is 0

layout(location = 0) out vec4 fragColor;

vec4 clamped(vec4 color) {
    return FLOATS ? color : min(max(color, 0.0), color.a);
}

vec4 resolve(ivec2 pixel) {
    vec4 sum = AA == 0 ? clamped(uClearColor) : vec4(0.0);
    for (int j = 0; j < AA; j++) {
        for (int i = 0; i < AA; i++) {
            ivec2 at = pixel * AA + ivec2(i, j);
            vec4 color = texelFetch(uColor, at, 0);
            if (LAYERS) {
                vec4 front = texelFetch(uLayers, at, 0);
                color = front + (1.0 - front.a) * color;
            }
            sum += clamped(color);
        }
    }
    // Dividing by alpha leaves edges their full colour, so a transparent picture has no dark fringe.
    vec4 mean = vec4(sum.rgb / max(sum.a, 1e-6), sum.a / float(max(AA * AA, 1)));
    return FLOATS ? mean : vec4(encode(mean.rgb), mean.a);
}

void main() {
    fragColor = resolve(ivec2(gl_FragCoord.xy));
}
