// Passes the varyings through a geometry shader. The vertex stage's have been renamed from v to g.

in vec3 gPosition[];
in vec3 gNormal[];
in vec3 gObjectPosition[];
in vec2 gUV[];
in vec2 gUV2[];
in vec4 gAffineUVs[];
in vec4 gColor[];
in vec4 gTangent[];

#include "varyings.glsl"

void forward(int i, vec4 clipPosition) {
    gl_Position = clipPosition;
    vPosition = gPosition[i];
    vNormal = gNormal[i];
    vObjectPosition = gObjectPosition[i];
    vUV = gUV[i];
    vUV2 = gUV2[i];
    vAffineUVs = gAffineUVs[i];
    vColor = gColor[i];
    vTangent = gTangent[i];
    EmitVertex();
}
