#version 330 core
// Depth peeling (Everitt 2001), around a fragment shader whose main function is renamed to stageMain. The
// depth test then leaves the nearest surface behind the last layer and before the opaque ones.

uniform sampler2D uPeeledDepth;
uniform sampler2D uOpaqueDepth;

void stageMain();

void main() {
    stageMain(); // first, because derivatives are undefined after a discard
    ivec2 at = ivec2(gl_FragCoord.xy);
    if (gl_FragCoord.z <= texelFetch(uPeeledDepth, at, 0).r || gl_FragCoord.z >= texelFetch(uOpaqueDepth, at, 0).r) {
        discard;
    }
}
