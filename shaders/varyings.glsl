// What the vertex stage hands to the fragment stage. VARYING is "out" in the one and "in" in the other.

VARYING vec3 vPosition;       // world space
VARYING vec3 vNormal;         // world space, unit length at the vertices
VARYING vec3 vObjectPosition;
VARYING vec2 vUV;
VARYING vec2 vUV2;
VARYING vec4 vAffineUVs;      // both sets, times clip-space w
VARYING vec4 vColor;

#if VERTEX_LIGHTING
VARYING vec3 vAmbientLight;
VARYING mat3 vFrontLight;     // columns: diffuse, specular and retro-reflected light
VARYING mat3 vBackLight;
#else
VARYING vec4 vTangent;        // world space; w is the bitangent's sign
#endif
