#version 330 core
// Shows a panel of the overlay texel for pixel. Its colours are multiplied by alpha, and its top row is first.

uniform sampler2D uPicture;
uniform ivec2 uCorner; // the panel's top left corner, in pixels from the window's bottom left

out vec4 color;

void main() {
    color = texelFetch(uPicture, ivec2(int(gl_FragCoord.x) - uCorner.x, uCorner.y - 1 - int(gl_FragCoord.y)), 0);
}
