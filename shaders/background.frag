#version 330 core
// The environment behind the objects.

#include "uniforms.glsl"
#include "environment.glsl"
#include "output.glsl"

layout(location = 0) out vec4 fragColor;

// The direction in world space of the ray through a point of the picture.
vec3 viewRay(vec2 ndc) {
    if (ORTHOGRAPHIC) return -uBack;
    vec2 slope = (ndc + uClipFromView[2].xy) / vec2(uClipFromView[0].x, uClipFromView[1].y);
    return vec3(slope, -1.0) * mat3(uViewFromWorld);
}

void main() {
    vec2 ndc = 2.0 * (gl_FragCoord.xy + uRegionOrigin) / uResolution - 1.0;
    fragColor = finish(vec4(environment(viewRay(ndc), uSampleAngle, 0.0), 1.0));
}
