// The lighting equation, one function for each term. N, L and V are unit vectors: the normal, towards the
// light and towards the eye.
//
//   I = emission + ambient·Ia + Σ S · color · cone / falloff · (diffuse·(N·L) + specular·s + retro·r)

#include "uniforms.glsl"
#include "math.glsl"

// In world space. An area light has become a grid of these.
struct Light {
    vec3 position; // the unit vector towards the light, unless it is positional
    float positional;
    vec3 axis;
    float cosCutoff; // below -1 if there is no cone
    vec3 ambient;
    float exponent;
    vec3 diffuse;
    float sharpness; // of the cone's edge; 0 is a hard one
    vec3 specular;
    float invRange;
    vec3 falloff; // constant, linear, quadratic
    float shadowTexel;
    vec3 flapMin;
    int shadowLayer; // -1 if it casts no shadow
    vec3 flapMax;
    int shadowFaces;
};

layout(std140) uniform Lights {
    Light uLights[MAX_LIGHTS];
};
const int uLightCount = LIGHT_COUNT;
uniform vec3 uAmbient;

// A place where light is evaluated.
struct Point {
    vec3 position, N, V;
};

// A light as it arrives at a point: the direction L, and the share of its colour.
struct Arrival {
    vec3 L;
    float share;
};

// The sums over all lights, before the material's colours multiply them. extra is retro-reflected light in
// the classic modes, and the Fresnel part of the highlight in PBR.
struct Gathered {
    vec3 ambient, diffuse, specular, extra;
};
const Gathered NO_LIGHT = Gathered(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));

// N·L must exceed this, not 0, so that rounding cannot switch highlights on in a face parallel to the light.
const float GRAZING = 1e-5;

float falloff(Light light, float r) {
    float edge = r * light.invRange * r * light.invRange;
    return max(1.0 - edge * edge, 0.0) / max((light.falloff.z * r + light.falloff.y) * r + light.falloff.x, 1e-20);
}

float cone(Light light, vec3 L) {
    if (light.cosCutoff < -1.0) return 1.0;
    float cosAngle = -dot(L, light.axis);
    float edge = light.sharpness > 0.0
        ? clamp((cosAngle - light.cosCutoff) * light.sharpness, 0.0, 1.0)
        : step(light.cosCutoff, cosAngle);
    return edge * edge * power(cosAngle, light.exponent);
}

// Warn's barn doors (1983).
float flaps(Light light, vec3 position) {
    vec3 open = step(light.flapMin, position) * step(position, light.flapMax);
    return open.x * open.y * open.z;
}

Arrival arrive(Light light, vec3 position) {
    Arrival a = Arrival(light.position, 1.0);
    if (POSITIONAL_LIGHTS && light.positional != 0.0) {
        vec3 toLight = light.position - position;
        a = Arrival(unit(toLight), falloff(light, length(toLight)));
        if (CONES) a.share *= cone(light, a.L);
    }
    if (FLAPS) a.share *= flaps(light, position);
    return a;
}

// Phong 1975.
float phong(vec3 N, vec3 L, vec3 V, float shininess) {
    vec3 R = 2.0 * dot(N, L) * N - L;
    return power(dot(V, R), shininess);
}

// Blinn 1977.
float blinn(vec3 N, vec3 L, vec3 V, float shininess) {
    vec3 H = unit(L + V);
    return power(dot(N, H), shininess);
}

float retro(vec3 L, vec3 V, float shininess) {
    return power(dot(L, V), shininess);
}

// Rounds light up to the next of a few even steps.
float toon(float diffuse, float bands) {
    return ceil(diffuse * bands - 1e-3) / bands;
}

// One light's weights in the four sums of Gathered.
vec4 lightTerms(Light light, Point p, float shininess) {
    Arrival a = arrive(light, p.position);
    float diffuse = dot(p.N, a.L);
    float lit = step(GRAZING, diffuse) * a.share;
    float specular = SPECULAR == SPECULAR_PHONG ? phong(p.N, a.L, p.V, shininess) : blinn(p.N, a.L, p.V, shininess);
    if (SHADING == SHADING_TOON) {
        diffuse = toon(diffuse, uMaterial.toonBands);
        specular = step(0.5, specular);
    }
    return vec4(a.share, lit * diffuse, lit * specular, RETRO ? lit * retro(a.L, p.V, shininess) : 0.0);
}

void gather(inout Gathered sum, Light light, vec4 terms) {
    if (LIGHT_AMBIENT) sum.ambient += terms.x * light.ambient;
    sum.diffuse += terms.y * light.diffuse;
    vec3 specular = LIGHT_SPECULAR ? light.specular : light.diffuse;
    sum.specular += terms.z * specular;
    sum.extra += terms.w * specular;
}

// For users' shaders: the direction towards light i, and the diffuse colour that arrives, shadows apart.
vec3 lightAt(int i, vec3 position, out vec3 L) {
    Arrival a = arrive(uLights[i], position);
    L = a.L;
    return a.share * uLights[i].diffuse;
}
