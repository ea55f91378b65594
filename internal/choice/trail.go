package choice

import "math/bits"

// MinTrail is the least trail, as a share of τ0. No candidate ever drops out of the draw.
const MinTrail = 0x1p-31

// Trail is one machine's trail over the floor, in one period.
type Trail struct {
	// Cells holds shares of τ0, in rows of Grid.TrailStride.
	Cells []float32
	Kind  *Kind
	Table Table
}

// Table has what is the same for every ant in an iteration: the trail under the machine, at each position.
type Table struct {
	// Values holds sums of Quantize, at Grid.Index. Corners outside the shape's range hold anything.
	Values []Short
	// Top is no less than any value in a tile, at Grid.Tile.
	Top []float32
}

// NewTable pads Top to whole cache lines, which a kernel may read to their end.
func NewTable(g *Grid) Table {
	const floatsInLine = 16
	return Table{Values: make([]Short, g.Tiles()*TileArea), Top: make([]float32, RoundUp(g.Tiles(), floatsInLine))}
}

// Deposit adds to each cell that a shape covers. Amounts are whole, so their sum does not depend on their order.
type Deposit struct {
	Position
	Amount int32
}

// Rates are the constants of the update.
type Rates struct {
	// Keep is 1 − α. Unit is the share of τ0 in a deposit of 1.
	Keep, Unit float32
}

// Next is a trail after an iteration in which it got that sum of deposits.
func (r Rates) Next(trail float32, deposited int32) float32 {
	next := float32(trail*r.Keep) + float32(float32(deposited)*r.Unit)
	if next > 1 {
		return 1
	}
	if next < MinTrail {
		return MinTrail
	}
	return next
}

// TrailStride leaves room for a whole tile of corners to be summed at the right wall.
func (g *Grid) TrailStride() int { return RoundUp(g.Cols+TileSide-1, TileSide) }

// Quantum is the largest scale at which the cells under a shape sum to an int32.
func (t *Trail) Quantum() float32 {
	width, height := t.Kind.Shapes[0].Cells()
	return float32(int32(1) << max(0, 30-bits.Len(uint(width*height))))
}

// Quantize makes a trail a positive whole number, so that sums over footprints are exact.
func Quantize(trail, quantum float32) int32 { return int32(trail*quantum) + 1 }
