#version 330 core
// Sunlight, where the shadow map lets it through, and light from the sky.
struct Material { vec3 diffuse; };
uniform Material uMaterial;
uniform vec3 toSun, sunlight, skylight;
uniform mat4 sunFromWorld;         // into the sun's clip space
uniform sampler2DShadow shadowMap; // gives 1 where a depth is no further than the stored one
in vec3 vPosition, vNormal;        // in world space
out vec4 color;

// The share of the sun that reaches a point. Nine lookups, a texel apart, soften the edge.
float sunShare(vec3 position) {
    vec4 clip = sunFromWorld * vec4(position, 1.0);
    vec3 place = 0.5 * clip.xyz / clip.w + 0.5; // the texture coordinates and the depth
    vec2 texel = 1.0 / vec2(textureSize(shadowMap, 0));
    float sum = 0.0;
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            sum += texture(shadowMap, place + vec3(vec2(x, y) * texel, 0.0));
    return sum / 9.0;
}

void main() {
    vec3 N = normalize(vNormal);
    // A texel holds one depth for a patch of a slope. Ask from a little above it, or the surface shadows itself.
    float share = sunShare(vPosition + 0.025 * N);
    vec3 sun = sunlight * share * max(dot(N, normalize(toSun)), 0.0);
    vec3 sky = skylight * (0.75 + 0.25 * N.y);
    color = vec4(uMaterial.diffuse * (sun + sky), 1.0);
}
