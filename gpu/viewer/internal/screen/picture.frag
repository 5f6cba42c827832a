#version 330 core
// Shows an encoded picture with straight alpha texel for pixel, over a checkerboard.

uniform sampler2D uPicture;
uniform ivec2 uCorner;    // the picture's top left corner, in pixels from the window's bottom left
uniform bool uBottomUp;   // the texture's first row is the picture's last
uniform int uCheckerSize; // in pixels

out vec4 color;

void main() {
    ivec2 size = textureSize(uPicture, 0);
    ivec2 pixel = ivec2(int(gl_FragCoord.x) - uCorner.x, uCorner.y - 1 - int(gl_FragCoord.y));
    ivec2 texel = min(pixel, size - 1);
    if (uBottomUp) {
        texel.y = size.y - 1 - texel.y;
    }
    vec4 picture = texelFetch(uPicture, texel, 0);
    ivec2 square = pixel / uCheckerSize;
    float checker = ((square.x + square.y) & 1) == 0 ? 0.4 : 0.6;
    color = vec4(mix(vec3(checker), picture.rgb, picture.a), 1.0);
}
