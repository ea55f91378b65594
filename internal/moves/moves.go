// Package moves is the contract between annealing and the kernel sets, with the plain twin of each kernel.
package moves

import "github.com/antfloor/antfloor/internal/choice"

// Lanes divides the length of every array here, so that vector loops need no tail.
const Lanes = 16

// Kernels are the hot parts of evaluating and making a move. All give the same bits as Plain.
type Kernels interface {
	// Energy is what a rectangle costs among others: flow × distance, and weight × overlap.
	Energy(blocks []Block, flows []float32, probe *Body) float32
	// Overlap is the price of all that the probes take of the tiles' boxes: for each pair, their weights
	// times the depths by which they would part along x and along y. Neither list is empty.
	Overlap(tiles []Tile, probes []Box) float32
	// Handling is flow × distance over all pairs of some points, with each flow at its PairAt.
	Handling(x, y, flows []float32) float32
	// Relocation is what it adds if flows of gains − losses with such points run to one of them, in place of another.
	Relocation(x, y, gains, losses []float32, from, to int) float32
	// Shift adds factors[i] × (gains − losses) to the i-th line of table. A line is as long as gains.
	Shift(table, gains, losses, factors []int32)
}

// Body is a rectangle, by its centre.
type Body struct {
	X, Y, HalfWidth, HalfHeight float32
	// Clearance is as in the model. Weight is this body's part of the price of a unit of overlap.
	Clearance, Weight float32
}

// Block holds 16 bodies, field by field. IsMachine is 0 for a blocked area, which gets no clearance, and else 1.
type Block struct {
	X, Y, HalfWidth, HalfHeight, Clearance, Weight, IsMachine [Lanes]float32
}

// Hidden is the half width that makes a body overlap nothing.
const Hidden = -1e30

// Plain implements Kernels in Go.
type Plain struct{}

// Energy sums each lane on its own, and then the lanes by halves, as vector code does.
func (Plain) Energy(blocks []Block, flows []float32, p *Body) float32 {
	var sums [Lanes]float32
	for i := range blocks {
		b, amounts := &blocks[i], (*[Lanes]float32)(flows[i*Lanes:])
		for lane := range Lanes {
			dx, dy := choice.Abs(p.X-b.X[lane]), choice.Abs(p.Y-b.Y[lane])
			energy, gap := float32(amounts[lane]*(dx+dy)), p.Clearance
			if b.Clearance[lane] > gap {
				gap = b.Clearance[lane]
			}
			gap = float32(gap * b.IsMachine[lane])
			if across := p.HalfWidth + b.HalfWidth[lane] + gap - dx; across > 0 {
				if along := p.HalfHeight + b.HalfHeight[lane] + gap - dy; along > 0 {
					energy += float32(float32(across*along) * (p.Weight + b.Weight[lane]))
				}
			}
			sums[lane] += energy
		}
	}
	return sumByHalves(&sums)
}

// Shift implements Kernels.
func (Plain) Shift(table, gains, losses, factors []int32) {
	losses = losses[:len(gains)]
	for i, factor := range factors {
		line := table[i*len(gains):][:len(gains)]
		for m, gain := range gains {
			line[m] += factor * (gain - losses[m])
		}
	}
}
