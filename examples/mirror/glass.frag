#version 330 core
// The reflection was drawn with this camera's projection, so each pixel reads its own place in it.
uniform sampler2D reflection;
uniform vec3 tint;
uniform vec2 uResolution;
out vec4 color;

void main() {
    color = vec4(tint * texture(reflection, gl_FragCoord.xy / uResolution).rgb, 1.0);
}
