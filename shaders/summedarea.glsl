// The summed-area filter (Crow 1984): the mean of a box of texels from the table's values at its corners.
// The table holds integers modulo 2³², so differences of them are exact.

#include "mapping.glsl"

// The sum of a row's texels before index i, with the row wrapped, is x·T(y) + z·T(w), where T(k) is the
// sum of its first k texels.
ivec4 prefix(int i, int n, int wrap) {
    if (wrap == WRAP_CLAMP) {
        if (i > n) return ivec4(i - n + 1, n, n - i, n - 1);
        return i < 0 ? ivec4(i, 1, 0, 0) : ivec4(1, i, 0, 0);
    }
    int rows = int(floor((float(i) + 0.5) / float(n))); // GLSL's % is undefined below zero
    int rest = i - rows * n;
    if (wrap == WRAP_MIRROR && (rows & 1) == 1) return ivec4(rows + 1, n, -1, n - rest);
    return ivec4(rows, n, 1, rest);
}

uvec4 tableEntry(usampler2D table, int level, ivec2 x, ivec2 y) {
    uint weight = x.y > 0 && y.y > 0 ? uint(x.x) * uint(y.x) : 0u;
    return weight * texelFetch(table, max(ivec2(x.y, y.y) - 1, 0), level);
}

// The sum of all texels left of and below a corner between texels.
uvec4 cornerSum(usampler2D table, int level, ivec4 x, ivec4 y) {
    return tableEntry(table, level, x.xy, y.xy) + tableEntry(table, level, x.zw, y.xy)
        + tableEntry(table, level, x.xy, y.zw) + tableEntry(table, level, x.zw, y.zw);
}

vec4 summedArea(usampler2D table, Map m, Coordinates c) {
    vec2 extent = max(abs(c.dx), abs(c.dy));
    float longest = max(max(extent.x * m.size.x, extent.y * m.size.y), 1.0);
    int level = int(clamp(ceil(log2(longest / MAX_BOX_SIDE)), 0.0, m.sums.z));
    ivec2 size = max(ivec2(m.size) >> level, 1);
    vec2 side = clamp(extent * vec2(size), 1.0, MAX_BOX_SIDE);
    vec2 low = clamp(c.uv * vec2(size), -1e6, 1e6) - 0.5 * side, high = low + side;

    // Each side of the box falls between two corners, so 4×4 corners take part. Their sums are counted from
    // the first row and column before they become floats, while they are small.
    ivec4 xs = ivec4(floor(vec2(low.x, high.x)).xxyy) + ivec4(0, 1, 0, 1);
    ivec4 ys = ivec4(floor(vec2(low.y, high.y)).xxyy) + ivec4(0, 1, 0, 1);
    vec4 wx = vec4(0.0, -fract(low.x), 1.0 - fract(high.x), fract(high.x));
    vec4 wy = vec4(0.0, -fract(low.y), 1.0 - fract(high.y), fract(high.y));
    uvec4 firstRow[4] = uvec4[4](uvec4(0u), uvec4(0u), uvec4(0u), uvec4(0u));
    vec4 sum = vec4(0.0);
    for (int j = 0; j < 4; j++) {
        uvec4 firstColumn = uvec4(0u);
        for (int i = 0; i < 4; i++) {
            uvec4 corner = cornerSum(table, level, prefix(xs[i], size.x, m.wrap.x), prefix(ys[j], size.y, m.wrap.y));
            if (i == 0) firstColumn = corner;
            if (j == 0) firstRow[i] = corner - firstColumn;
            sum += wx[i] * wy[j] * vec4(corner - firstColumn - firstRow[i]);
        }
    }
    return m.sums.x + m.sums.y * sum / (side.x * side.y);
}
