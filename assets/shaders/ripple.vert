#version 330 core
// Rings that run outwards over a surface in the xz plane. It shows how to displace vertices: move the position
// and tilt the normal in object space, and leave the rest to placeVertex.

#include "vertex.glsl"

uniform float height;
uniform float frequency; // rings in one unit

void main() {
    float k = 2.0 * PI * frequency;
    float r = sqrt(dot(aPosition.xz, aPosition.xz) + 0.01); // rounded off at the centre
    float phase = k * r - 3.0 * uTime;
    float size = height * exp(-1.5 * r);
    float rise = size * cos(phase);
    float slope = -k * size * sin(phase) - 1.5 * rise; // of rise along r

    vec3 outwards = vec3(aPosition.x, 0.0, aPosition.z) / r;
    placeVertex(aPosition + rise * aNormal, aNormal - slope * outwards, aUV, aColor);
}
