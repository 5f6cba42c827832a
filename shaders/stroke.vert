#version 330 core
// Turns a line into a rectangle and a point into a square, of six vertices each. Drivers differ on which pixels
// their own lines and points cover, and need not draw wide lines at all.

#include "math.glsl"
#include "pull.glsl"

uniform vec2 uStroke; // half the width, in normalised device coordinates

out vec2 vPointCoord; // stands in for gl_PointCoord

void main() {
    vPrimitive = gl_VertexID / 6;
    // The corners are 0 and 1 at the start, and 2 and 3 at the end. The triangles are 0 1 2 and 2 1 3.
    int corner = 0x312210 >> 4 * (gl_VertexID - 6 * vPrimitive) & 3, end = corner >> 1;
    vec2 offset = vec2(2 * end - 1, 1 - 2 * (corner & 1));
#if POINTS
    runVertex(vPrimitive);
    vPointCoord = vec2(0.5, -0.5) * offset + 0.5;
#if SIZED_POINTS
    offset *= max(gl_PointSize, 1.0) / uPointSize;
#endif
#else
    runVertex(2 * vPrimitive + 1 - end);
    vec4 other = gl_Position;
    runVertex(2 * vPrimitive + end);
    vec4 a = end == 0 ? gl_Position : other, b = end == 0 ? other : gl_Position;
    vec2 along = unit((b.xy * a.w - a.xy * b.w) / uStroke);
    offset = offset.y * vec2(-along.y, along.x);
#endif
    // An offset times w is linear in clip space, so it also holds for a line that passes behind the eye.
    gl_Position.xy += offset * uStroke * gl_Position.w;
}
