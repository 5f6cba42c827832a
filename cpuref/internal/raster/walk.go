//go:build (amd64 || arm64) && !purego

package raster

import "github.com/glint/glint/cpuref/internal/span"

// nearest stores the depth and ID of each covered sample that lies between floor and depth.
//
//go:noescape
func nearest(t *Tile, lane int)

// countBehind adds a step to the stencil of each covered sample that does not lie before depth.
//
//go:noescape
func countBehind(t *Tile, lane int, stencil *[TileSamples]uint32, step uint32)

// listStrip appends the samples whose ID is not 0, from 16 columns of a tile.
//
//go:noescape
func listStrip(l *List, id *uint32, left, rows int)

var packing = span.Packing //nolint:unused // listStrip reads it
