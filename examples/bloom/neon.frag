#version 330 core
// Something to glow: a surface that is far brighter than white where it faces the eye.
uniform vec3 neon, uEye;
in vec3 vPosition, vNormal; // in world space
out vec4 color;

void main() {
    float facing = abs(dot(normalize(vNormal), normalize(uEye - vPosition)));
    color = vec4(neon * (0.04 + pow(facing, 6.0)), 1.0);
}
