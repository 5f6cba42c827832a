#version 330 core
// A soft disc. The pass adds it to what is there.
in vec2 corner; // from -1 to 1 across the square
flat in vec3 glow;
out vec4 color;

void main() {
    float fade = max(1.0 - dot(corner, corner), 0.0);
    color = vec4(3.0 * fade * fade * glow, 1.0); // the mean of fade * fade over the disc is a third
}
