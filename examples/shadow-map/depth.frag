#version 330 core
// The rasterizer writes the depth, so there is nothing to do.
void main() {}
