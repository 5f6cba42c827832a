#version 330 core

uniform vec3 eye;

in vec3 position, normal;

out vec4 color;

void main() {
    vec3 N = normalize(normal), L = normalize(vec3(1.0)), H = normalize(L + normalize(eye - position));
    color = vec4(vec3(0.7, 0.68, 0.64) * (0.1 + max(dot(N, L), 0.0)) + 0.18 * pow(max(dot(N, H), 1e-6), 48.0), 1.0);
}
