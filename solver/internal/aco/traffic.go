package aco

import (
	"unsafe"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
)

// watched is a chooser that can report the tiles that it reads.
type watched interface {
	Watch(read func(table *choice.Table, tile int))
}

// Traffic is the bytes that one of some workers reads in an iteration and that another wrote, on average. It lets
// this iteration's ants walk, as each of them would if none helped another. The kernels must be flat.
func (c *Colony) Traffic(workers int) float64 {
	trails, ants := len(c.periods)*len(c.movable), len(c.antOf)
	type tileOf struct {
		table *choice.Table
		tile  int
	}
	read, w := map[tileOf]bool{}, c.walkers[0]
	for _, chooser := range []choice.Chooser{w.chooser, w.opening.chooser} {
		chooser.(watched).Watch(func(table *choice.Table, tile int) { read[tileOf{table, tile}] = true })
		defer chooser.(watched).Watch(nil)
	}
	const tileBytes, floatBytes, stepBytes, shareBytes = choice.TileArea * int(unsafe.Sizeof(choice.Short(0))),
		4, int(unsafe.Sizeof(packedStep(0))), int(unsafe.Sizeof(share{}))
	bytes := 0
	for worker := range workers {
		clear(read)
		w.opening.machine = -1
		first, end := crew.Share(ants, worker, workers)
		for task := first; task < end; task += c.Lanes() {
			c.Walk(0, task, min(task+c.Lanes(), end))
		}
		firstTrail, endTrail := crew.Share(trails, worker, workers)
		own := map[*choice.Table]bool{}
		for task := firstTrail; task < endTrail; task++ {
			t, m := c.trailOf(task)
			own[&c.periods[t].trails[m].Table] = true
		}
		for tile := range read {
			if !own[tile.table] {
				bytes += tileBytes
			}
		}
		if end > first {
			// Each walk reads the tops of every table, and the edges from nearly every machine.
			bytes += (trails - len(own)) * (c.grid.Tiles() + c.periods[0].edgeStride) * floatBytes
		}
		bytes += (ants - (end - first)) * (len(own)*stepBytes + min(len(own), 1)*shareBytes)
	}
	return float64(bytes) / float64(workers)
}
