#version 330 core
// Each face of the cube stores how far the lamp's light gets.
uniform vec3 uEye; // this pass's camera, which is the lamp
in vec3 vPosition; // in world space
out vec4 reach;

void main() {
    reach = vec4(vec3(distance(vPosition, uEye)), 1.0);
}
