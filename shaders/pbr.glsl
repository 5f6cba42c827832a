// The metallic-roughness model of glTF 2.0, appendix B. It is multiplied by π, so that a light's colour
// means the same here as in the classic modes.

#include "lighting.glsl"

uniform sampler2D uBRDF;

const float DIELECTRIC_F0 = 0.04;

// The Trowbridge-Reitz distribution of microfacets, times π.
float distribution(float NH, float alpha2) {
    float k = NH * NH * (alpha2 - 1.0) + 1.0;
    return alpha2 / (k * k);
}

// Smith's height-correlated masking and shadowing, over 4(N·L)(N·V) (Heitz 2014).
float visibility(float NL, float NV, float alpha2) {
    float masking = NL * sqrt(NV * NV * (1.0 - alpha2) + alpha2);
    float shadowing = NV * sqrt(NL * NL * (1.0 - alpha2) + alpha2);
    return 0.5 / (masking + shadowing);
}

// Schlick 1994: the reflectance is F0 + (1 - F0)·fresnel.
float fresnel(float VH) {
    float k = 1.0 - VH;
    return (k * k) * (k * k) * k;
}

// One light's weights in the four sums of Gathered. Below a roughness of 0.05 a point light's highlight
// would be too small for float32 to place.
vec4 pbrTerms(Light light, Point p, float roughness) {
    Arrival a = arrive(light, p.position);
    vec3 H = unit(a.L + p.V);
    float NL = clamp(dot(p.N, a.L), 0.0, 1.0), NV = clamp(dot(p.N, p.V), 1e-4, 1.0);
    float alpha = max(roughness, 0.05) * max(roughness, 0.05);
    float lobe = distribution(clamp(dot(p.N, H), 0.0, 1.0), alpha * alpha) * visibility(NL, NV, alpha * alpha);
    float f = fresnel(clamp(dot(p.V, H), 0.0, 1.0));
    float lit = NL * a.share;
    return vec4(a.share, lit * (1.0 - DIELECTRIC_F0) * (1.0 - f), lit * lobe, lit * lobe * f);
}

// The highlight's integral over all directions, as a scale and a bias of F0 (Karis 2013).
vec2 integratedLobe(float NV, float roughness) {
    vec2 at = clamp(vec2(NV, roughness), 0.0, 1.0);
    return textureLod(uBRDF, (at * (BRDF_SIZE - 1.0) + 0.5) / BRDF_SIZE, 0.0).xy;
}

// The share of uniform light that the highlight returns. The last factor restores what bounces more than
// once between microfacets (Turquin 2019), so that white metal returns all of it and never more.
vec3 specularAlbedo(vec3 F0, vec2 table) {
    return (F0 * table.x + table.y) * (1.0 + F0 * (1.0 / (table.x + table.y) - 1.0));
}
