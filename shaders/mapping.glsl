// Where a sample lies on a map. Derivatives come from the chain rule, never from differences of the
// result, so the seam of a cylinder or a sphere does not smear.

#include "fragment.glsl"

struct Map {
    vec3 u, v; // the rows of the transform of coordinates
    vec2 size; // in texels
    ivec2 wrap;
    vec3 sums;          // offset, scale and last level of a summed-area table
    mat4 clipFromWorld; // of a projector
};

struct Coordinates {
    vec2 uv, dx, dy;
    float inside; // 0 outside a projector's view, else 1
};

uniform vec3 uBoxCenter, uBoxScale; // the mesh's bounds, and 1 over their size

Coordinates transformed(Map m, Coordinates c) {
    mat2 linear = transpose(mat2(m.u.xy, m.v.xy));
    return Coordinates(linear * c.uv + vec2(m.u.z, m.v.z), linear * c.dx, linear * c.dy, c.inside);
}

// The object-space point, with the mesh's bounds from -0.5 to 0.5.
Varying boxed(Fragment f) {
    Varying p = f.objectPosition;
    return Varying((p.value - uBoxCenter) * uBoxScale, p.dx * uBoxScale, p.dy * uBoxScale);
}

Coordinates uvMapping(Map m, Fragment f) {
    return Coordinates(f.uv.value.xy, f.uv.dx.xy, f.uv.dy.xy, 1.0);
}

Coordinates uv2Mapping(Map m, Fragment f) {
    return Coordinates(f.uv2.value.xy, f.uv2.dx.xy, f.uv2.dy.xy, 1.0);
}

Coordinates planarMapping(Map m, Fragment f) {
    Varying p = boxed(f);
    return Coordinates(p.value.xy + 0.5, p.dx.xy, p.dy.xy, 1.0);
}

// The angle of (x, y) in units of turn, plus 0.5, with its derivatives. Each argument is (value, dx, dy).
vec3 turns(vec3 y, vec3 x, float turn) {
    vec2 change = (x.x * y.yz - y.x * x.yz) / max(x.x * x.x + y.x * y.x, 1e-12);
    return vec3(angle(y.x, x.x), change) / turn + vec3(0.5, 0.0, 0.0);
}

Coordinates cylindricalMapping(Map m, Fragment f) {
    Varying p = boxed(f);
    mat3 axes = transpose(mat3(p.value, p.dx, p.dy));
    vec3 u = turns(axes[0], axes[2], 2.0 * PI);
    return Coordinates(vec2(u.x, p.value.y + 0.5), vec2(u.y, p.dx.y), vec2(u.z, p.dy.y), 1.0);
}

Coordinates sphericalMapping(Map m, Fragment f) {
    Varying p = boxed(f);
    mat3 axes = transpose(mat3(p.value, p.dx, p.dy));
    vec3 radius = (p.value.x * axes[0] + p.value.z * axes[2]) / max(length(p.value.xz), 1e-6);
    vec3 u = turns(axes[0], axes[2], 2.0 * PI), v = turns(axes[1], radius, PI);
    return Coordinates(vec2(u.x, v.x), vec2(u.y, v.y), vec2(u.z, v.z), 1.0);
}

// The weights break ties, so that rounding cannot speckle a face at exactly 45 degrees.
Coordinates boxMapping(Map m, Fragment f) {
    vec3 n = f.normal.value * mat3(uWorldFromObject); // back in object space
    vec3 size = abs(n) * vec3(1.0, 1.002, 1.001);
    mat2x3 axes = mat2x3(polarity(n.z), 0.0, 0.0, 0.0, 1.0, 0.0);
    if (size.y >= size.x && size.y >= size.z) {
        axes = mat2x3(1.0, 0.0, 0.0, 0.0, 0.0, -polarity(n.y));
    } else if (size.x >= size.z) {
        axes = mat2x3(0.0, 0.0, -polarity(n.x), 0.0, 1.0, 0.0);
    }
    Varying p = boxed(f);
    return Coordinates(p.value * axes + 0.5, p.dx * axes, p.dy * axes, 1.0);
}

Coordinates projectedMapping(Map m, Fragment f) {
    vec4 p = m.clipFromWorld * vec4(f.position.value, 1.0);
    if (p.w <= max(abs(p.x), abs(p.y))) return Coordinates(vec2(0.0), vec2(0.0), vec2(0.0), 0.0);
    vec4 dx = m.clipFromWorld * vec4(f.position.dx, 0.0), dy = m.clipFromWorld * vec4(f.position.dy, 0.0);
    vec2 ndc = p.xy / p.w;
    return Coordinates(0.5 * ndc + 0.5, 0.5 * (dx.xy - ndc * dx.w) / p.w, 0.5 * (dy.xy - ndc * dy.w) / p.w, 1.0);
}
