#include "../lib/tint.glsl"
