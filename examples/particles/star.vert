#version 330 core
// Places one star from its number and the time alone, and turns its square to the camera.
uniform mat4 uViewFromWorld, uClipFromView;
uniform vec2 uResolution;
uniform float uTime;
uniform float light;    // of each star: its brightness summed over its area
uniform vec3 core, rim; // the colours in the middle and at the edge
layout(location = 0) in vec3 aPosition;
out vec2 corner;
flat out vec3 glow; // the mean over the star's disc

const float PI = 3.14159265;

// The star's nth random number, from 0 to 1. Whole numbers scramble alike on every machine, which sin does not.
float random(int n) {
    uint x = uint(gl_InstanceID * 8 + n + 1);
    for (int i = 0; i < 3; i++) {
        x *= 2654435761u;
        x ^= x >> 15;
    }
    return float(x >> 8) / 16777216.0;
}

void main() {
    float outward = random(0), radius = 3.0 * outward;
    // Two arms wind outwards. The cube of a random number keeps most stars near their arm.
    float stray = 2.0 * random(1) - 1.0;
    float angle = PI * float(gl_InstanceID % 2) + 2.1 * radius + 1.5 * stray * stray * stray - 0.15 * uTime;
    vec3 scatter = vec3(random(2), random(3), random(4)) - 0.5;
    scatter *= random(5) * vec3(0.6, 0.6 - 0.45 * outward, 0.6);
    vec4 view = uViewFromWorld * vec4(radius * vec3(cos(angle), 0.0, sin(angle)) + scatter, 1.0);

    // Some are sharp and some are haze. None is so small that it could slip between the pixels.
    float pixel = 2.0 * (uClipFromView * view).w / (uClipFromView[1][1] * uResolution.y);
    float size = max(0.012 + 0.14 * random(6) * random(6), 2.0 * pixel);
    glow = mix(core, rim, smoothstep(0.05, 0.6, outward)) * light / (PI * size * size);
    corner = aPosition.xy;
    gl_Position = uClipFromView * (view + vec4(size * corner, 0.0, 0.0));
}
