#version 330 core

uniform mat4 clipFromWorld;

layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec3 aNormal;

out vec3 position, normal;

void main() {
    position = aPosition;
    normal = aNormal;
    gl_Position = clipFromWorld * vec4(aPosition, 1.0);
}
