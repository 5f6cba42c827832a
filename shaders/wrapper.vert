#version 330 core
// The real main function around every vertex shader, whose own is renamed to stageMain.

#include "vertex.glsl"

uniform vec4 uZoom; // scale and offset from the picture's clip space to the region's

void stageMain();

void main() {
    if (USER_VERTEX) {
        placeVertex(aPosition, aNormal, aUV, aColor); // for the varyings that the user does not write
    }
    stageMain();
    gl_Position.xy = gl_Position.xy * uZoom.xy + gl_Position.w * uZoom.zw;
}
