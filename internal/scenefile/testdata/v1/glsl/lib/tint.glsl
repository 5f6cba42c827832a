#include "mix.glsl"
