#version 330 core
// A shadow volume, which is in world space already.

uniform mat4 uClipFromWorld;
uniform vec4 uZoom;

layout(location = 0) in vec3 aPosition;

void main() {
    gl_Position = uClipFromWorld * vec4(aPosition, 1.0);
    gl_Position.xy = gl_Position.xy * uZoom.xy + gl_Position.w * uZoom.zw;
}
