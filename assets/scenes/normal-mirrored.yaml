# Each wall mirrors its map at the middle, yet is lit alike on both halves. The lower one has its own tangents.
version: 1
camera: {azimuth: 12, elevation: 8}
background: "#30343c"
ambient: 0.1
lights:
  - {type: directional, direction: [0.8, -0.35, -0.5], color: 1.5}
materials:
  clay: {diffuse: "#d08a60", normal_map: builtin:bricks-normal, normal_scale: 2}
objects:
  - name: derived
    material: clay
    translate: [0, 0.55, 0]
    mesh: &wall
      positions: [[-1.5, -0.5, 0], [0, -0.5, 0], [0, 0.5, 0], [-1.5, 0.5, 0], [0, -0.5, 0], [1.5, -0.5, 0], [1.5, 0.5, 0], [0, 0.5, 0]]
      uvs: [[0, 0], [0.75, 0], [0.75, 0.5], [0, 0.5], [0.75, 0], [0, 0], [0, 0.5], [0.75, 0.5]]
      indices: [0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7]
  - name: tangents
    material: clay
    translate: [0, -0.55, 0]
    mesh:
      <<: *wall
      normals: [&front [0, 0, 1], *front, *front, *front, *front, *front, *front, *front]
      tangents: [&right [1, 0, 0, 1], *right, *right, *right, &left [-1, 0, 0, -1], *left, *left, *left]
