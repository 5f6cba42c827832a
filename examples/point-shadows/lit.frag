#version 330 core
// A point is lit if the lamp's light gets as far as the point, in its direction.
struct Material { vec3 diffuse; };
uniform Material uMaterial;
uniform vec3 lamp, lamplight, nightlight;
uniform samplerCube distances;
in vec3 vPosition, vNormal; // in world space
out vec4 color;

// The share of the lamp that reaches a point. Eight lookups, at the corners of a small box, soften the edge.
float lampShare(vec3 position) {
    float sum = 0.0;
    for (int i = 0; i < 8; i++) {
        vec3 corner = vec3(i & 1, (i >> 1) & 1, i >> 2) - 0.5;
        vec3 ray = position + 0.025 * corner - lamp;
        sum += smoothstep(-0.05, 0.0, texture(distances, ray).r - length(ray));
    }
    return sum / 8.0;
}

void main() {
    vec3 N = normalize(vNormal), toLamp = lamp - vPosition;
    float share = lampShare(vPosition + 0.03 * N); // from a little above the surface, or it shadows itself
    float cosine = max(dot(N, normalize(toLamp)), 0.0);
    vec3 direct = lamplight * share * cosine / dot(toLamp, toLamp);
    color = vec4(uMaterial.diffuse * (direct + nightlight * (1.5 + 0.5 * N.y)), 1.0);
}
