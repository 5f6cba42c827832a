// What every stage knows about the frame, the object and its material.

uniform mat4 uWorldFromObject;
uniform mat3 uNormalFromObject; // the inverse transpose, up to a positive factor
uniform mat4 uClipFromObject;
uniform mat4 uViewFromWorld;
uniform mat4 uClipFromView;
uniform mat4 uClipFromWorld;
uniform float uHandedness; // -1 if the object is mirrored, else 1

uniform vec3 uEye;  // the camera's position in world space
uniform vec3 uBack; // the unit vector against its line of sight
uniform float uTime;
uniform vec2 uResolution;   // of the whole picture, in samples
uniform vec2 uRegionOrigin; // where gl_FragCoord (0, 0) lies in it

struct Material {
    vec3 diffuse, ambient, specular, emission, retro;
    float opacity, shininess, metallic, roughness;
    float reflectivity, transmission, ior;
    float normalScale, bumpScale, occlusionStrength, toonBands;
};
uniform Material uMaterial;

// The unit vector V from a point in world space towards the eye.
vec3 toEye(vec3 position) {
    return ORTHOGRAPHIC ? uBack : normalize(uEye - position);
}
