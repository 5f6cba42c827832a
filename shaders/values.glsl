// The attributes that a user gives for each vertex and for each instance.
uniform sampler2D uPerVertex, uPerInstance;
uniform float uPointSize; // in pixels, unless the vertex stage sets gl_PointSize

vec4 valueAt(sampler2D values, int i) {
    return texelFetch(values, ivec2(i % PULL_WIDTH, i / PULL_WIDTH), 0);
}
