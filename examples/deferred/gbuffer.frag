#version 330 core
// No light yet: three outputs record the surface, for light.frag to read.
struct Material { vec3 diffuse; };
uniform Material uMaterial;
in vec3 vPosition, vNormal; // in world space
layout(location = 0) out vec4 albedo; // its alpha stays 0 where nothing is drawn
layout(location = 1) out vec4 normal;
layout(location = 2) out vec4 position;

void main() {
    albedo = vec4(uMaterial.diffuse, 1.0);
    normal = vec4(normalize(vNormal), 1.0);
    position = vec4(vPosition, 1.0);
}
