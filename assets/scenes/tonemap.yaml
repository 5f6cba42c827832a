# A sunset far brighter than white. Try each --tonemap, and --exposure.
version: 1
camera: {eye: [0, 0.1, 5.2], target: [0, 0.3, 0], fov: 40}
environment: {panorama: builtin:sunset, intensity: 1.7}
lights:
  - {type: directional, direction: [0.35, -0.13, 0.93], color: [6, 3, 1]}
objects:
  - {shape: torus-knot, detail: 200, scale: 1.4, translate: [0.8, 0.2, 0], material: {diffuse: 0.05, specular: 1, shininess: 200, reflectivity: 0.8}}
render: {tonemap: aces}
