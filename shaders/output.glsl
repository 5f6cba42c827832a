// From linear light to the values in a picture.

uniform float uExposure; // a factor

// Reinhard et al. 2002.
vec3 reinhard(vec3 c) {
    return c / (1.0 + c);
}

// Narkowicz's 2015 fit of the ACES film curve. The 0.6 undoes the exposure that is built into the fit.
vec3 aces(vec3 c) {
    c *= 0.6;
    return c * (2.51 * c + 0.03) / (c * (2.43 * c + 0.59) + 0.14);
}

// Khronos PBR Neutral (2024): takes off the 4% that a dielectric's highlight adds, leaves colours alone up
// to a knee, and above it compresses them towards white.
vec3 neutral(vec3 c) {
    const float KNEE = 0.76;
    float low = min(min(min(c.r, c.g), c.b), 0.08);
    c -= low - 6.25 * low * low;
    float peak = max(max(max(c.r, c.g), c.b), KNEE);
    float newPeak = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
    return mix(vec3(newPeak), c * (newPeak / peak), 1.0 / (0.15 * (peak - newPeak) + 1.0));
}

// Exposure and tone mapping. The upper bound fits a half float.
vec3 develop(vec3 light) {
    vec3 c = clamp(light * uExposure, 0.0, 60000.0);
    if (TONE_MAP == TONE_MAP_REINHARD) return reinhard(c);
    if (TONE_MAP == TONE_MAP_ACES) return aces(c);
    if (TONE_MAP == TONE_MAP_NEUTRAL) return neutral(c);
    return c;
}

// The sRGB curve of IEC 61966-2-1, for an 8-bit target, which clamps. Its upper part, 1.055·c^(1/2.4) - 0.055,
// is taken from a polynomial in the fourth root of c, which is within 0.003 levels of 255. On a software driver
// three calls of pow cost more than a light does.
vec3 encode(vec3 c) {
    if (GAMMA == GAMMA_NONE) return c;
    vec3 t = sqrt(sqrt(min(abs(c), 1.0)));
    vec3 curve = ((((-0.06391074 * t + 0.27739868) * t - 0.56451610) * t + 1.24906865) * t + 0.16340048) * t - 0.06144097;
    return mix(curve, 12.92 * c, lessThan(c, vec3(0.0031308)));
}

// Takes a colour as far as the current target needs: a blended layer and a user's shader stay linear, and a
// picture with one sample a pixel and no layers is finished at once.
vec4 finish(vec4 color) {
    if (OUTPUT == OUTPUT_LINEAR) return color;
    if (OUTPUT == OUTPUT_ENCODED && TONE_MAP == TONE_MAP_NONE && !EXPOSURE) return vec4(encode(color.rgb), 1.0);
    vec3 developed = develop(color.rgb);
    return vec4(OUTPUT == OUTPUT_ENCODED ? encode(developed) : developed, 1.0);
}
