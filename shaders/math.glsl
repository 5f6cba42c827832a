// Functions that GLSL leaves undefined or imprecise at the edges, made exact enough to have twins.

const float PI = 3.14159265358979;

// x^e for x up to 1. GLSL's pow is undefined at and below zero.
float power(float x, float e) {
    return pow(clamp(x, 1e-30, 1.0), e);
}

// normalize, but the zero vector stays zero.
vec2 unit(vec2 v) {
    return v * inversesqrt(dot(v, v) + 1e-36);
}

vec3 unit(vec3 v) {
    return v * inversesqrt(dot(v, v) + 1e-36);
}

// sign, but never 0.
float polarity(float x) {
    return x >= 0.0 ? 1.0 : -1.0;
}

// atan(y, x) within 2e-7, defined at the origin. GLSL promises no precision for its own.
// The polynomial is 4.4.49 in Abramowitz and Stegun.
float angle(float y, float x) {
    float t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30);
    float s = t * t;
    float a = t * (1.0 + s * (-0.3333314528 + s * (0.1999355085 + s * (-0.1420889944 + s * (0.1065626393
        + s * (-0.0752896400 + s * (0.0429096138 + s * (-0.0161657367 + s * 0.0028662257))))))));
    if (abs(y) > abs(x)) a = 0.5 * PI - a;
    if (x < 0.0) a = PI - a;
    return y < 0.0 ? -a : a;
}
