#version 330 core
// For tests: moves each vertex onto a subpixel grid, so that a software driver interpolates as hardware does.

uniform vec2 uViewport; // in samples

void main() {
    // radeonsi spends on the viewport's size what it does not give to the grid.
    float side = max(uViewport.x, uViewport.y);
    int bits = min(SNAP_BITS, side <= 1024.0 ? 12 : side <= 4096.0 ? 10 : 8);
    vec2 steps = 0.5 * uViewport * float(1 << bits);
    if (gl_Position.w > 0.0) gl_Position.xy = roundEven(gl_Position.xy / gl_Position.w * steps) / steps * gl_Position.w;
}
