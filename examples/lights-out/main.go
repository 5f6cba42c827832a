// Lights-out is a small game. A click turns over a tile and its neighbours, and the aim is to turn all of them dark.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/glint/glint/gpu"
	"github.com/glint/glint/gpu/viewer"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

const side = 5

// tile is a slab with a lamp on one face. The two move as a group.
type tile struct {
	scene.Group
	slab *scene.Material
	x, z int
	lit  bool
	turn geom.Quat
}

type game struct {
	scene        scene.Scene
	tiles        []tile
	level, moves int
}

func newGame() *game {
	g, cube, ball := new(game), scene.ShapeCube.Mesh(0), scene.ShapeSphere.Mesh(24)
	lamp := &scene.Material{Diffuse: scene.RGB(0.4, 0.2, 0), Emission: scene.RGB(1, 0.55, 0.02)}
	for i := range side * side {
		slab := &scene.Material{Diffuse: scene.RGB(0.1, 0.16, 0.3), Specular: scene.Gray(0.2), Shininess: 40}
		g.tiles = append(g.tiles, tile{slab: slab, x: i%side - side/2, z: i/side - side/2, Group: g.scene.Add(
			scene.Object{Mesh: cube, Material: slab, Transform: geom.Scale(geom.V3(0.45, 0.08, 0.45))},
			scene.Object{Mesh: ball, Material: lamp, Transform: geom.Translate(geom.V3(0, -0.08, 0)).Mul(geom.Scale(geom.V3(0.32, 0.12, 0.32)))},
		)})
	}
	g.scene.Camera = scene.Camera{Eye: geom.V3(0, 8, 6), Aspect: 1.2}
	g.play(&g.tiles[len(g.tiles)/2])
	return g
}

// play turns over a tile and its neighbours.
func (g *game) play(at *tile) {
	for i := range g.tiles {
		if t := &g.tiles[i]; (t.x-at.x)*(t.x-at.x)+(t.z-at.z)*(t.z-at.z) <= 1 {
			t.lit = !t.lit
		}
	}
}

// nextLevel plays moves on a dark board, so that there is always a way back.
func (g *game) nextLevel() {
	g.level, g.moves = g.level+1, 0
	for _, i := range rand.Perm(len(g.tiles))[:min(g.level+1, len(g.tiles))] {
		g.play(&g.tiles[i])
	}
}

func (g *game) update(t *viewer.Tick) error {
	t.OwnKeys, t.HideOverlay = true, true
	if t.Pressed(viewer.KeyEscape) {
		t.Close()
	}
	hit, found := t.Pick()
	lit := 0
	for i := range g.tiles {
		tile := &g.tiles[i]
		if tile.slab.Emission = (scene.Color{}); found && tile.Has(hit.Object) {
			if tile.slab.Emission = scene.Gray(0.06); t.Clicked {
				g.moves++
				g.play(tile)
			}
		}
	}
	for i := range g.tiles {
		tile, goal := &g.tiles[i], geom.Quat{}
		if tile.lit {
			goal, lit = geom.AxisAngle(geom.V3(1, 0, 0), 180), lit+1
		}
		tile.turn = tile.turn.Slerp(goal, min(10*t.Delta, 1))
		tile.Place(geom.Translate(geom.V3(float32(tile.x), 0, float32(tile.z))).Mul(tile.turn.Mat4()))
	}
	t.Text = fmt.Sprintf("Level %d. Click to turn all the lights out. Moves: %d", g.level+1, g.moves)
	if lit == 0 {
		if t.Text = "All dark! Space starts the next level, and Esc quits."; t.Pressed(viewer.KeySpace) {
			g.nextLevel()
		}
	}
	return nil
}

func main() {
	g := newGame()
	gpu.Main(func() {
		o := viewer.Options{Scene: &g.scene, Render: render.Options{Width: 800, Height: 600}, Title: "lights out", Update: g.update}
		if err := viewer.Run(context.Background(), o); err != nil {
			log.Fatal(err)
		}
	})
}
