#version 330 core
// Scatters probes over a surface, and counts those that are not behind another: 1 is open, and 0 is buried.
uniform sampler2D positions, normals; // in view space
uniform mat4 uClipFromView;
uniform float radius; // how far the probes go
out vec4 openness;

const int PROBES = 16;
const float GOLDEN_ANGLE = 2.3999632, TURN = 6.2831853;

// 1 if the picture shows a surface just in front of a probe. One that is far in front is no neighbour.
float buried(vec3 probe) {
    vec4 clip = uClipFromView * vec4(probe, 1.0);
    vec4 seen = textureLod(positions, 0.5 * clip.xy / clip.w + 0.5, 0.0);
    if (seen.w < 0.999) return 0.0;
    float gap = (seen.z - probe.z) / radius;
    return smoothstep(0.0, 0.05, gap) * (1.0 - smoothstep(1.0, 2.0, gap));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 P = texelFetch(positions, pixel, 0);
    openness = vec4(1.0);
    if (P.w == 0.0) return;
    vec3 N = texelFetch(normals, pixel, 0).xyz;
    vec3 T = normalize(cross(N, vec3(0.6, 0.8, 0.0))), B = cross(N, T); // two directions along the surface

    // Each pixel of a 4 by 4 tile has probes of its own. blur.frag then pools the tile's 256.
    float tile = (float(pixel.x % 4 * 4 + pixel.y % 4) + 0.5) / 16.0;
    float sum = 0.0;
    for (int i = 0; i < PROBES; i++) {
        // A spiral covers a disc evenly. Lifted onto the dome, its points favour the normal, as light does.
        float area = (float(i) + 0.5) / float(PROBES), angle = GOLDEN_ANGLE * float(i) + TURN * tile;
        vec3 direction = sqrt(area) * (cos(angle) * T + sin(angle) * B) + sqrt(1.0 - area) * N;
        float reach = mix(0.15, 1.0, fract(float(i * 7) / 16.0 + 5.0 * tile));
        sum += buried(P.xyz + radius * reach * direction);
    }
    openness.rgb = vec3(1.0 - sum / float(PROBES));
}
