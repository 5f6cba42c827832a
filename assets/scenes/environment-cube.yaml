# A mirror ball shows all six faces of a cube map.
version: 1
camera: {eye: [1.3, 0.9, 2.6], fov: 55}
environment:
  faces: [builtin:axes-px, builtin:axes-nx, builtin:axes-py, builtin:axes-ny, builtin:axes-pz, builtin:axes-nz]
lights: []
objects:
  - {shape: sphere, material: {diffuse: 0, reflectivity: 0.9}}
