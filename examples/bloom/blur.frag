#version 330 core
// A Gaussian blur along one axis. One across and one down make a round blur, from 2n lookups in place of n * n.
uniform sampler2D image;
uniform vec2 axis;
uniform vec2 uResolution; // of this pass
in vec2 vUV;
out vec4 color;

void main() {
    float sigma = 0.035 * uResolution.y; // in pixels; the glow looks the same at any size
    int reach = int(ceil(3.5 * sigma));
    vec3 sum = vec3(0.0);
    float weights = 0.0;
    for (int i = -reach; i <= reach; i++) {
        float weight = exp(-0.5 * float(i * i) / (sigma * sigma));
        sum += weight * texture(image, vUV + float(i) * axis / uResolution).rgb;
        weights += weight;
    }
    color = vec4(sum / weights, 1.0); // so the blur moves light, and neither makes nor loses any
}
