#version 330 core
// Records each pixel's position and normal in view space, where the camera looks along -z.
uniform mat4 uViewFromWorld;
in vec3 vPosition, vNormal;             // in world space
layout(location = 0) out vec4 position; // w stays 0 where nothing is drawn
layout(location = 1) out vec4 normal;

void main() {
    position = uViewFromWorld * vec4(vPosition, 1.0);
    normal = vec4(normalize(mat3(uViewFromWorld) * vNormal), 1.0);
}
