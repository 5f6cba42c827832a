#version 330 core
// Matt paint under one light, for both cameras.
struct Material { vec3 diffuse; };
uniform Material uMaterial;
in vec3 vPosition, vNormal; // in world space
out vec4 color;
#ifdef REFLECTED
in float inFront;
#endif

void main() {
#ifdef REFLECTED
    if (inFront < 0.0) discard; // what is behind the mirror would be reflected to its front
#endif
    float facing = 0.5 + 0.5 * dot(normalize(vNormal), normalize(vec3(0.5, 0.8, 0.3)));
    // Rings at height 0 let the eye follow the floor into the glass.
    float rings = smoothstep(-0.15, 0.15, sin(7.85 * length(vPosition.xz)));
    float pattern = abs(vPosition.y) < 0.001 ? 0.7 + 0.3 * rings : 1.0;
    color = vec4(uMaterial.diffuse * pattern * (0.08 + facing * facing), 1.0);
}
