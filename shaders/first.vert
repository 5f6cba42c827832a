#version 330 core
// A long draw goes out in parts, and OpenGL counts the instances of each from 0.
uniform int uFirstInstance;

void main() {
    instanceID = gl_InstanceID + uFirstInstance;
}
