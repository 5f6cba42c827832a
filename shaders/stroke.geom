#version 330 core
// Turns a line into a rectangle and a point into a square. Drivers differ on which pixels their own lines
// and points cover, and need not draw wide lines at all.

#if POINTS
layout(points) in;
#else
layout(lines) in;
#endif
layout(triangle_strip, max_vertices = 4) out;

#include "math.glsl"
#include "forward.glsl"

uniform vec2 uStroke; // half the width, in normalised device coordinates

const int LAST = POINTS == 1 ? 0 : 1;

// An offset times w is linear in clip space, so it also holds for a line that passes behind the eye.
vec4 shift(vec4 p, vec2 offset) {
    return vec4(p.xy + offset * uStroke * p.w, p.zw);
}

void main() {
    vec4 a = gl_in[0].gl_Position, b = gl_in[LAST].gl_Position;
    vec2 along = vec2(1.0, 0.0), across = vec2(0.0, 1.0);
    if (POINTS == 0) {
        vec2 d = unit((b.xy * a.w - a.xy * b.w) / uStroke);
        along = vec2(0.0);
        across = vec2(-d.y, d.x);
    }
    forward(0, shift(a, across - along));
    forward(0, shift(a, -across - along));
    forward(LAST, shift(b, across + along));
    forward(LAST, shift(b, along - across));
}
