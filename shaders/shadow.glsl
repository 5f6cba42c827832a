// The unshadowed fraction S of a light.

#include "lighting.glsl"
#include "environment.glsl"

// A layer for each shadow map, holding depth, or for each shadow volume, holding S for the whole screen.
uniform sampler2DArray uShadows;
uniform float uShadowSize;

layout(std140) uniform ShadowViews {
    mat4 uShadowViews[MAX_SHADOW_MAPS];
};

// Percentage-closer filtering (Reeves et al. 1987): the mean of 3×3 bilinear depth comparisons, which
// touch 4×4 texels.
float percentageCloser(vec2 texel, float depth, int layer) {
    vec2 f = fract(texel - 0.5);
    ivec2 first = ivec2(floor(texel - 0.5)) - 1;
    vec4 wx = vec4(1.0 - f.x, 1.0, 1.0, f.x), wy = vec4(1.0 - f.y, 1.0, 1.0, f.y);
    float sum = 0.0;
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            float nearest = texelFetch(uShadows, ivec3(first + ivec2(i, j), layer), 0).r;
            sum += wx[i] * wy[j] * step(depth, nearest);
        }
    }
    return sum / 9.0;
}

// Williams 1978. The point is lifted along its normal until the filter's taps clear the surface's own
// depths. That takes a few texels, where a bias in depth would grow without bound and detach the shadow.
float shadowMap(Light light, vec3 position, vec3 N) {
    vec3 toLight = light.position - position * light.positional;
    float cosAngle = dot(N, unit(toLight));
    float lift = 0.6 + 2.3 * sqrt(max(1.0 - cosAngle * cosAngle, 0.0));
    position += N * (lift * light.shadowTexel * length(toLight));

    int layer = light.shadowLayer;
    if (light.shadowFaces > 1) layer += int(faceCoordinates(position - light.position).z);
    vec4 clip = uShadowViews[layer] * vec4(position, 1.0);
    // The outermost two texels show nothing that matters, and keep the taps inside.
    if (max(abs(clip.x), abs(clip.y)) >= clip.w * (1.0 - 4.0 / uShadowSize)) return 1.0;
    vec3 window = clip.xyz / clip.w * 0.5 + 0.5;
    return percentageCloser(window.xy * uShadowSize, min(window.z, 1.0), layer);
}

// Crow 1977. The stencil buffer has done the work.
float shadowVolume(Light light) {
    return texelFetch(uShadows, ivec3(gl_FragCoord.xy, light.shadowLayer), 0).r;
}

float shadow(Light light, vec3 position, vec3 N) {
    if (SHADOWS == SHADOWS_OFF || light.shadowLayer < 0) return 1.0;
    return SHADOWS == SHADOWS_MAP ? shadowMap(light, position, N) : shadowVolume(light);
}
