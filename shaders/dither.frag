#version 330 core
// Ordered dithering and halftones, in integers alone so that they match package dither exactly. The tables and
// the rule are those of package dithertable.

uniform sampler2D uColor;       // the finished picture
uniform usampler2D uTable;      // for each byte: lower, upper, count, light
uniform usampler2D uThresholds; // the matrix, top row first
uniform int uCell;              // output pixels along an input pixel: the matrix's side for a halftone, else 1
uniform bool uGray;

layout(location = 0) out vec4 fragColor;

uvec4 entry(uint value) {
    return texelFetch(uTable, ivec2(value, 0), 0);
}

// The byte whose light is nearest to the colour's luminance.
uint gray(uvec3 c) {
    uint luminance = (13933u * entry(c.r).a + 46871u * entry(c.g).a + 4732u * entry(c.b).a + 32768u) >> 16u;
    uint value = 0u;
    for (uint stride = 128u; stride > 0u; stride >>= 1u) {
        if (entry(value + stride - 1u).a + entry(value + stride).a <= 2u * luminance) value += stride;
    }
    return value;
}

uint dither(uint value, uint opaque, uint cells, uint threshold) {
    uvec4 e = entry(value);
    return (e.b * opaque + cells / 2u) / cells > threshold ? e.g : e.r;
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    int side = textureSize(uThresholds, 0).x, top = textureSize(uColor, 0).y * uCell - 1;
    uint threshold = texelFetch(uThresholds, ivec2(at.x, top - at.y) % side, 0).r, cells = uint(side * side);

    uvec4 c = uvec4(texelFetch(uColor, at / uCell, 0) * 255.0 + 0.5);
    if (uGray) c.rgb = uvec3(gray(c.rgb));
    uint opaque = (c.a * cells + 127u) / 255u;
    uvec3 bytes = uvec3(dither(c.r, opaque, cells, threshold), dither(c.g, opaque, cells, threshold), dither(c.b, opaque, cells, threshold));
    fragColor = opaque > threshold ? vec4(vec3(bytes) / 255.0, 1.0) : vec4(0.0);
}
