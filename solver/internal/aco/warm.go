package aco

import "math"

// tilesPerChoice is about how many tiles of a trail one placement reads.
const tilesPerChoice = 3

// worthWarming reports whether a worker's ants will read most of each table anyway.
func (c *Colony) worthWarming() bool {
	return len(c.ants) > 1 && tilesPerChoice*c.params.Ants/len(c.ants) >= 2*c.grid.TileCols*c.grid.TileRows
}

// warm reads through the tables that the last update wrote, much of them into other cores' caches. In a row they
// come many at a time, where an ant would wait for each tile on its own.
func (a *ant) warm() {
	for t := range a.periods {
		a.warmth |= touch(a.periods[t].edgeTables)
		for m := range a.periods[t].trails {
			for _, table := range a.periods[t].trails[m].Tables {
				a.warmth |= touch(table.Top) | touch(table.Values)
			}
		}
	}
	a.warmedAt = a.iteration
}

func touch(values []float32) (bits uint32) {
	const floatsPerLine = 16
	for i := 0; i < len(values); i += floatsPerLine {
		bits |= math.Float32bits(values[i])
	}
	return bits
}
