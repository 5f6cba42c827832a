// Environment mapping (Blinn and Newell 1976), from cubes stored as six layers each. Their outer texels lie
// on the cube's edges and repeat their neighbours', so bilinear filtering has no seams on any driver.

uniform sampler2DArray uEnvironment;
uniform sampler2DArray uBlurredEnvironment; // a cube for each step of roughness
uniform mat3 uCubeFromWorld;
uniform vec2 uCubeSizes;            // of the two
uniform vec2 uEnvironmentIntensity; // as seen, and as diffuse light
uniform vec3 uBackground;
uniform float uSampleAngle;         // between the rays of neighbouring samples

// The place from -1 to 1 on the face that a direction points at, and that face.
vec3 faceCoordinates(vec3 d) {
    vec3 a = max(abs(d), 1e-30);
    if (a.x >= a.y && a.x >= a.z) return d.x > 0.0 ? vec3(-d.zy / a.x, 0.0) : vec3(vec2(d.z, -d.y) / a.x, 1.0);
    if (a.y >= a.z) return d.y > 0.0 ? vec3(d.xz / a.y, 2.0) : vec3(vec2(d.x, -d.z) / a.y, 3.0);
    return d.z > 0.0 ? vec3(vec2(d.x, -d.y) / a.z, 4.0) : vec3(-d.xy / a.z, 5.0);
}

vec3 faceTexel(sampler2DArray faces, vec3 place, float size, float level) {
    vec2 uv = ((0.5 * place.xy + 0.5) * (size - 1.0) + 0.5) / size;
    return textureLod(faces, vec3(uv, place.z), level).rgb;
}

// The light within a cone of about this many radians.
vec3 sharpLight(vec3 place, float spread) {
    float last = floor(log2(uCubeSizes.x) - 0.5);
    float lod = min(log2(max(0.5 * spread * uCubeSizes.x, 1.0)), last);
    int level = int(min(lod, last - 1.0));
    float size = float(int(uCubeSizes.x) >> level);
    vec3 fine = faceTexel(uEnvironment, place, size, float(level));
    return mix(fine, faceTexel(uEnvironment, place, 0.5 * size, float(level + 1)), lod - float(level));
}

vec3 blurredLight(vec3 place, float cube) {
    return faceTexel(uBlurredEnvironment, place + vec3(0.0, 0.0, 6.0 * cube), uCubeSizes.y, 0.0);
}

// The light along a ray that spreads by an angle, as a surface of some roughness reflects it.
vec3 environment(vec3 direction, float spread, float roughness) {
    if (!ENVIRONMENT) return uBackground;
    vec3 place = faceCoordinates(uCubeFromWorld * direction);
    if (!ROUGH) return sharpLight(place, spread) * uEnvironmentIntensity.x;
    float steps = clamp(roughness, 0.0, 1.0) * ROUGHNESS_STEPS;
    float below = min(floor(steps), ROUGHNESS_STEPS - 1.0);
    vec3 sharper = below == 0.0
        ? sharpLight(place, max(spread, 2.0 * roughness * roughness))
        : blurredLight(place, below - 1.0);
    float t = steps - below;
    return mix(sharper, blurredLight(place, below), below == 0.0 ? t * t : t) * uEnvironmentIntensity.x;
}

// The cosine-weighted mean of the light around a normal.
vec3 irradiance(vec3 N) {
    return blurredLight(faceCoordinates(uCubeFromWorld * N), ROUGHNESS_STEPS - 1.0) * uEnvironmentIntensity.y;
}

// Snell's law for a ray u that meets the normal N from the front, or the mirror ray if no light gets through.
vec3 refracted(vec3 u, vec3 N, float eta) {
    float cosIn = -dot(u, N);
    float root = 1.0 - eta * eta * (1.0 - cosIn * cosIn);
    if (root < 0.0) return reflect(u, N);
    return eta * u - (sqrt(root) - eta * cosIn) * N;
}
