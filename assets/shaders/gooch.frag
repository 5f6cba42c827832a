#version 330 core
// Gooch's shading for technical drawings (1998): from a cool colour away from the light to a warm one towards
// it, so that no part of the shape is lost in the dark. It shows how to read lights and the material.

#include "lighting.glsl"

in vec3 vPosition;
in vec3 vNormal;

uniform vec3 cool;
uniform vec3 warm;

out vec4 color;

void main() {
    vec3 N = normalize(gl_FrontFacing ? vNormal : -vNormal);
    vec3 L = toEye(vPosition);
    if (uLightCount > 0) lightAt(0, vPosition, L);
    vec3 tone = mix(cool + 0.15 * uMaterial.diffuse, warm + 0.5 * uMaterial.diffuse, 0.5 + 0.5 * dot(N, L));
    color = vec4(tone + uMaterial.specular * blinn(N, L, toEye(vPosition), uMaterial.shininess), 1.0);
}
