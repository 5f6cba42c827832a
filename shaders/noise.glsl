// Solid textures from Perlin's improved noise (2002). Gradients come from an integer hash, which gives the
// same bits everywhere; the usual fract(sin(x)) does not.

struct Solid {
    vec3 base, vein;
    float scale, turbulence;
};
uniform Solid uSolid;

uint hash(ivec3 cell) {
    uvec3 c = uvec3(cell) * uvec3(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);
    uint h = c.x + c.y + c.z;
    h = (h ^ (h >> 16u)) * 0x7feb352du;
    return (h ^ (h >> 15u)) * 0x846ca68bu;
}

// The height, at an offset from a cell's corner, of the slope that the corner's hash picks.
float slope(ivec3 cell, vec3 offset) {
    uvec3 bytes = (uvec3(hash(cell)) >> uvec3(24u, 16u, 8u)) & 255u;
    return dot(vec3(bytes) / 127.5 - 1.0, offset);
}

// Smooth, about -0.7 to 0.7, and zero at whole coordinates.
float perlin(vec3 p) {
    ivec3 cell = ivec3(floor(p));
    vec3 f = p - floor(p);
    vec3 fade = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
    float sum = 0.0;
    for (int i = 0; i < 8; i++) {
        ivec3 corner = ivec3(i, i >> 1, i >> 2) & 1;
        vec3 weight = mix(1.0 - fade, fade, vec3(corner));
        sum += weight.x * weight.y * weight.z * slope(cell + corner, f - vec3(corner));
    }
    return sum;
}

float turbulence(vec3 p) {
    float sum = 0.0, frequency = 1.0;
    for (int octave = 0; octave < 4; octave++) {
        sum += abs(perlin(p * frequency + 0.37 * frequency)) / frequency;
        frequency *= 2.0;
    }
    return sum;
}

// 1 at whole t and 0 halfway between.
float zigzag(float t) {
    return abs(2.0 * fract(t) - 1.0);
}

// Sheets across x, pushed about by turbulence and narrowed to veins (Perlin 1985).
float marble(vec3 p, float amount) {
    float t = zigzag(p.x + 0.4 * p.y + 2.2 * amount * turbulence(p));
    return t * t * t;
}

// Rings around y, each darkening slowly and ending quickly, with a fine grain along the trunk.
float wood(vec3 p, float amount) {
    float ring = fract(length(p.xz) + 0.9 * amount * perlin(p * vec3(0.45, 0.15, 0.45)));
    float late = min(ring / 0.8, (1.0 - ring) / 0.2);
    return clamp(0.8 * late * late + 0.1 + 0.35 * perlin(p * vec3(7.0, 0.4, 7.0)), 0.0, 1.0);
}

vec3 solid(vec3 objectPosition) {
    vec3 p = clamp(objectPosition * uSolid.scale, -1e6, 1e6);
    float t = PATTERN == PATTERN_WOOD ? wood(p, uSolid.turbulence) : marble(p, uSolid.turbulence);
    return mix(uSolid.base, uSolid.vein, t);
}
