# An HDR panorama as the background, in a mirror ball and through a glass one.
version: 1
camera: {eye: [0, 0.2, 5.2], target: [0, 0.3, 0], fov: 40}
environment: builtin:sky
lights: []
objects:
  - {name: mirror, shape: sphere, translate: [-1.1, 0, 0], material: {diffuse: 0, reflectivity: 0.9}}
  - {name: glass, shape: sphere, translate: [1.1, 0, 0], material: {diffuse: 0, reflectivity: 0.08, transmission: 0.85, ior: 1.5}}
