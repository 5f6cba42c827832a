// Texture filters. They choose the level of detail themselves and pass it to textureLod, because drivers
// may approximate the one that texture() uses.

#include "mapping.glsl"

const float MAX_ANISOTROPY = 16.0;

// The sampler object picks the texel. Without the nudge, rounding would speckle whatever lies exactly between
// two texels, as the edges of a mesh often do.
vec4 nearest(sampler2D image, Map m, Coordinates c) {
    return textureLod(image, c.uv + min(1.0 / (512.0 * m.size), 1e-5), 0.0);
}

vec4 bilinear(sampler2D image, Map m, Coordinates c) {
    return textureLod(image, c.uv, 0.0);
}

// Williams 1983: the level whose texels are as long as the longer side of the footprint.
float levelOfDetail(vec2 dx, vec2 dy) {
    return 0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1e-12));
}

vec4 trilinear(sampler2D image, Map m, Coordinates c) {
    return textureLod(image, c.uv, levelOfDetail(c.dx * m.size, c.dy * m.size));
}

// The sample's footprint on the texture is an ellipse. This covers it with a row of trilinear taps as wide
// as its minor axis. The outer taps fade in, so the result never jumps when one more is needed.
vec4 anisotropic(sampler2D image, Map m, Coordinates c) {
    vec2 dx = c.dx * m.size, dy = c.dy * m.size;
    // The squared axes are the eigenvalues of the symmetric matrix [squares.x, skew; skew, squares.y].
    vec2 squares = dx * dx + dy * dy;
    float skew = dx.x * dx.y + dy.x * dy.y;
    float mean = 0.5 * (squares.x + squares.y), lean = 0.5 * (squares.x - squares.y);
    float spread = length(vec2(lean, skew));
    float major = sqrt(mean + spread), minor = sqrt(max(mean - spread, 0.0));
    vec2 axis = unit(lean >= 0.0 ? vec2(spread + lean, skew) : vec2(skew, spread - lean));

    float width = max(max(minor, major / MAX_ANISOTROPY), 1.0);
    float taps = max(major / width, 1.0), lod = log2(width);
    vec2 stride = axis * width / m.size;
    vec4 sum = textureLod(image, c.uv, lod);
    for (float k = 1.0; k <= 0.5 * MAX_ANISOTROPY && k < 0.5 * taps + 0.5; k++) {
        vec4 pair = textureLod(image, c.uv + k * stride, lod) + textureLod(image, c.uv - k * stride, lod);
        sum += min(0.5 * taps + 0.5 - k, 1.0) * pair;
    }
    return sum / taps;
}
