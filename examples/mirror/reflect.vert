#version 330 core
// The second camera: a reflection in the mirror's plane, and then the first camera.
uniform mat4 uWorldFromObject, uClipFromWorld;
uniform mat3 uNormalFromObject;
uniform vec4 plane; // a unit normal and an offset
layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec3 aNormal;
out vec3 vPosition, vNormal; // not reflected, so that a surface is lit where it really is
out float inFront;           // the distance from the plane

void main() {
    vPosition = (uWorldFromObject * vec4(aPosition, 1.0)).xyz;
    vNormal = uNormalFromObject * aNormal;
    inFront = dot(plane, vec4(vPosition, 1.0));
    gl_Position = uClipFromWorld * vec4(vPosition - 2.0 * inFront * plane.xyz, 1.0);
}
