package flat

import (
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// PickPlace implements choice.Chooser. It counts the ties first, and picks afterwards.
func (c *Chooser) PickPlace(lane int, random portable.Stream) (choice.Position, int) {
	l := &c.lanes[lane]
	skip := choice.Winner(random, l.tied)
	for i := 0; ; i++ {
		t := &l.ties[i]
		count := bits.OnesCount64(t.corners)
		if skip < count {
			return l.position(t.tile, nthBit(t.corners, skip)), l.tied
		}
		skip -= count
	}
}

// DrawPlace implements choice.Chooser. Most trials fail on their tile's bound, without being scored.
func (c *Chooser) DrawPlace(lane int, random portable.Stream, limit int) (choice.Position, bool) {
	l, grid := &c.lanes[lane], &c.floor.grid
	q, shapes := l.q, len(l.q.Kind.Shapes)
	for trial := choice.FirstTrial(random); ; trial, limit = trial.Next(), limit-1 {
		if q.Exponent.Root == 1 {
			trial, limit = l.skipHopeless(trial, limit, shapes)
		}
		if limit == 0 {
			return choice.Nowhere, false
		}
		tile, corner, chance := trial.Try(grid.Tiles(), shapes)
		bar := q.Exponent.Bar(chance, q.Best)
		if l.bounds[tile] <= bar || !l.isFree(tile, corner) {
			continue
		}
		// The trail may be in another core's cache, so the tile's top goes first.
		at := l.position(tile, corner)
		raised := raise(q.Price(at), q.Exponent)
		if q.Table.Top[tile]/raised <= bar {
			continue
		}
		if c.watch != nil {
			c.watch(q.Table, tile)
		}
		if q.Table.Values[grid.Index(at)].Float()/raised > bar {
			return at, true
		}
	}
}

func (l *lane) isFree(tile, corner int) bool {
	return l.free[l.floor.tiles[tile].word]>>(corner&7<<3|corner>>3&7)&1 != 0
}

// skipHopeless is a function of its own, so that its loop stays in registers.
//
//go:noinline
func (l *lane) skipHopeless(trial choice.Trial, left, shapes int) (choice.Trial, int) {
	bounds, best := l.bounds[:len(l.floor.tiles)], l.q.Best
	for ; left > 0; trial, left = trial.Next(), left-1 {
		tile, corner, chance := trial.Try(len(bounds), shapes)
		if bounds[tile] > chance*best && l.isFree(tile, corner) {
			break
		}
	}
	return trial, left
}
