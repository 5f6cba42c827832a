#version 330 core
// The end of every vertex stage that draws into a region of the picture.

uniform vec4 uZoom; // scale and offset from the picture's clip space to the region's
uniform vec2 uSetBack; // for faces that must lose to those that lie against them: a share of their distance, and a margin

void main() {
    gl_Position.z += uSetBack.x * (gl_Position.w - gl_Position.z) + uSetBack.y * gl_Position.w;
    gl_Position.xy = gl_Position.xy * uZoom.xy + gl_Position.w * uZoom.zw;
}
