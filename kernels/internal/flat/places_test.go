package flat

import (
	"math"
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/kernels/internal/scalar"
)

// randomQuestion has a trail whose values differ by up to 2^octaves, and prices at some scale that a colony may have.
func randomQuestion(g *choice.Grid, random *portable.Stream, e choice.Exponent, octaves int) choice.Placement {
	kind, open := new(choice.Kind), make([]uint64, g.Tiles())
	table := new(choice.NewTable(g))
	for i := range int32(1 + random.Below(2)) {
		width, height, spread := 1+random.Below(6), 1+random.Below(min(8, g.Rows-1)), [2]int{random.Below(2), random.Below(2)}
		core := &choice.Core{Width: choice.Fine(width)*choice.OneCell - 8, Height: choice.Fine(height)*choice.OneCell - 8}
		width, height = width+spread[0], height+spread[1]
		shape := choice.Shape{
			Width: choice.Fine(width)*choice.OneCell - 8, Height: choice.Fine(height)*choice.OneCell - 8,
			Cols: g.Cols + 1 - width, Rows: g.Rows + 1 - height,
			HalfWidth: float32(width) / 2, HalfHeight: float32(height) / 2, Core: core, Spread: spread, Slot: int(i),
		}
		kind.Shapes = append(kind.Shapes, shape)
		for corner := range shape.Cols * shape.Rows {
			at := choice.Position{X: int32(corner % shape.Cols), Y: int32(corner / shape.Cols), Shape: i}
			word, bit := g.Bit(at)
			value := choice.Short(random.Below(1+octaves<<10) - octaves<<9)
			open[word], table.Values[g.Index(at)], table.Top[g.Tile(at)] = open[word]|bit, value, max(table.Top[g.Tile(at)], value.Float())
		}
	}
	kind.SetOpen(g, open)
	scale := float32(math.Ldexp(1, -random.Below(14)))
	q := choice.Placement{Kind: kind, Table: table, Base: scale, Stay: choice.Nowhere, Exponent: e}
	for range random.Below(7) {
		at := choice.Position{X: int32(random.Below(g.Cols)), Y: int32(random.Below(g.Rows))}
		var box choice.Box
		box.Put(&kind.Shapes[0], at)
		pull := kind.Shapes[0].Centre(at)
		pull.Weight = scale * float32(random.Below(9))
		q.Boxes, q.Pulls = append(q.Boxes, box), append(q.Pulls, pull)
	}
	if random.Below(2) == 0 {
		q.Stay = choice.Position{X: int32(random.Below(3)), Y: int32(random.Below(3))}
	}
	return q
}

func TestEachLaneAnswersAsScalarDoes(t *testing.T) {
	const lanes = 5
	for seed := range portable.Stream(60) {
		random := seed
		g := choice.NewGrid(10+random.Below(90), 4+random.Below(76))
		e := choice.Exponent{Power: 1 + int(seed)%choice.MaxPower, Root: 1}
		var qs []choice.Placement
		for lane := range lanes {
			qs = append(qs, randomQuestion(&g, &random, e, []int{0, 1, 3, 20, 62}[lane]))
		}
		for level := range Highest() + 1 {
			c, oracle := NewChooser(level, choice.Size{Grid: g, Machines: 1, Lanes: lanes, Slots: 2}), scalar.NewChooser(g, 1)
			got := slices.Clone(qs)
			c.ScorePlaces(got)
			for lane := range qs {
				if oracle.ScorePlaces(qs[lane:]); got[lane].Best != qs[lane].Best {
					t.Fatalf("seed %d, %s, lane %d: the best is %g, want %g", seed, level, lane, got[lane].Best, qs[lane].Best)
				}
				for key := portable.Stream(0); key < 4 && qs[lane].Best > 0; key++ {
					picked, ties := c.PickPlace(lane, key)
					drawn, _ := c.DrawPlace(lane, key, 3000)
					wantPicked, wantTies := oracle.PickPlace(0, key)
					if wantDrawn, _ := oracle.DrawPlace(0, key, 3000); picked != wantPicked || ties != wantTies || drawn != wantDrawn {
						t.Fatalf("seed %d, %s, lane %d: %v of %d and %v, want %v of %d and %v",
							seed, level, lane, picked, ties, drawn, wantPicked, wantTies, wantDrawn)
					}
				}
			}
		}
	}
}

func TestNthBit(t *testing.T) {
	var random portable.Stream
	for i := range 500 {
		word, n := []uint64{random.Uint64(), random.Uint64() & uint64(random.Fork(1)&random.Fork(2)), math.MaxUint64}[i%3], 0
		for place := range 64 {
			if word>>place&1 == 0 {
				continue
			}
			if got := nthBit(word, n); got != place {
				t.Fatalf("bit %d of %#x is at %d, not %d", n, word, place, got)
			}
			n++
		}
	}
}
