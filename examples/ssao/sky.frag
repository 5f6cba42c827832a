#version 330 core
// Soft light from all around, dimmed by the occlusion at this pixel. There is no lamp and no shadow map.
struct Material { vec3 diffuse; };
uniform Material uMaterial;
uniform sampler2D openness;
uniform vec2 uResolution;
in vec3 vNormal; // in world space
out vec4 color;

void main() {
    float sky = 0.72 + 0.26 * dot(normalize(vNormal), vec3(-0.3, 0.9, 0.3));
    float open = texture(openness, gl_FragCoord.xy / uResolution).r;
    color = vec4(uMaterial.diffuse * sky * open * open, 1.0); // the square deepens the corners, for the look
}
