#version 330 core
// Draws in ink where the surface folds or jumps, and darkens the corners of the page.
uniform sampler2D uScene, uSceneDepth, uSceneNormal;
uniform vec2 uResolution;
in vec2 vUV;
out vec4 color;

const vec3 INK = vec3(0.02, 0.015, 0.03);

// From 0 to 1: how much of an edge lies between the two pixels on either side of this one.
float edge(vec2 side) {
    vec2 a = vUV - side / uResolution, b = vUV + side / uResolution;
    float fold = distance(texture(uSceneNormal, a).xyz, texture(uSceneNormal, b).xyz);
    // A plane's depth is linear on the screen, so there the middle is the mean of the two sides.
    float depth = texture(uSceneDepth, vUV).r;
    float jump = abs(texture(uSceneDepth, a).r + texture(uSceneDepth, b).r - 2.0 * depth);
    return max(smoothstep(0.4, 0.7, fold), smoothstep(0.002, 0.006, jump));
}

void main() {
    // The mean of four directions softens the steps of a slanted line.
    float edges = edge(vec2(1, 0)) + edge(vec2(0, 1)) + edge(vec2(1, 1)) + edge(vec2(1, -1));
    vec3 drawn = mix(texture(uScene, vUV).rgb, INK, min(edges / 3.0, 1.0));
    vec2 fromMiddle = vUV - 0.5;
    color = vec4(drawn * (1.0 - 0.7 * dot(fromMiddle, fromMiddle)), 1.0);
}
