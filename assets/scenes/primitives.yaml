# Triangles, lines and points, each with a colour at every vertex.
version: 1
camera: {azimuth: 25, elevation: 20}
materials:
  white: {diffuse: 1, shading: unlit}
objects:
  - name: triangles
    material: white
    scale: 0.55
    mesh: &corners
      positions: [[-1, -1, -1], [1, -1, -1], [-1, 1, -1], [1, 1, -1], [-1, -1, 1], [1, -1, 1], [-1, 1, 1], [1, 1, 1]]
      colors: ["#111", "#f11", "#1f1", "#ff1", "#11f", "#f1f", "#1ff", "#fff"]
      indices: [0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3]
  - name: lines
    material: white
    scale: 0.85
    mesh: {<<: *corners, primitive: lines, indices: [0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7]}
  - name: points
    material: white
    mesh: {<<: *corners, primitive: points, indices: [0, 1, 2, 3, 4, 5, 6, 7]}
render: {line-width: 3, point-size: 10}
