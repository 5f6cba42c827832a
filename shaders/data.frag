#version 330 core
// The normal, depth and id passes.

#include "shading.glsl"

uniform uint uID;

layout(location = 0) out vec4 fragNormalDepth;
layout(location = 1) out uint fragID;

void main() {
    Fragment f = readFragment();
    alphaTest(surface(f).opacity);
    fragNormalDepth = vec4(unit(shadingNormal(f)), dot(uEye - f.position.value, uBack));
    fragID = uID;
}
