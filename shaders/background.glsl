// What lies behind the objects.

#include "uniforms.glsl"
#include "environment.glsl"
#include "output.glsl"

uniform vec4 uClearColor; // the background's colour, as the current target holds it

// The direction in world space of the ray through a point of the picture.
vec3 viewRay(vec2 ndc) {
    if (ORTHOGRAPHIC) return -uBack;
    vec2 slope = (ndc + uClipFromView[2].xy) / vec2(uClipFromView[0].x, uClipFromView[1].y);
    return vec3(slope, -1.0) * mat3(uViewFromWorld);
}

vec4 background() {
    if (!ENVIRONMENT) return uClearColor;
    vec2 ndc = 2.0 * (gl_FragCoord.xy + uRegionOrigin) / uResolution - 1.0;
    return finish(vec4(environment(viewRay(ndc), uSampleAngle, 0.0), 1.0));
}
