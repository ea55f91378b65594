package choice

// A tile is 8 × 8 corners: one uint64 of bits, row by row from the lowest, or 64 scores.
const (
	TileSide = 8
	TileArea = TileSide * TileSide
)

// Grid is the floor in cells.
type Grid struct {
	Cols, Rows         int
	TileCols, TileRows int
	// Stride is the distance between rows in arrays with one entry a tile. It is whole vectors long.
	Stride int
}

// NewGrid lays tiles over cols × rows cells.
func NewGrid(cols, rows int) Grid {
	tileCols := RoundUp(cols, TileSide) / TileSide
	return Grid{cols, rows, tileCols, RoundUp(rows, TileSide) / TileSide, RoundUp(tileCols, 8)}
}

// Slots is the length of an array with one entry a tile.
func (g *Grid) Slots() int { return g.TileRows * g.Stride }

// Slot finds the tile of a corner in such an array.
func (g *Grid) Slot(x, y int) int { return y>>3*g.Stride + x>>3 }

// Bit finds a corner in its tile.
func Bit(x, y int) int { return y&7<<3 | x&7 }

// Index finds a corner in Table.Values.
func (g *Grid) Index(x, y int) int { return (y>>3*g.TileCols+x>>3)*TileArea + Bit(x, y) }

// Fine is a length in 2^-40 cells, in which sizes that are not whole cells add up exactly.
type Fine int64

// FineBits and OneCell convert between Fine and cells. MaxSide, in cells, keeps sums of Fine in range.
const (
	FineBits      = 40
	OneCell  Fine = 1 << FineBits
	MaxSide       = 1 << 20
)

// Box is a placed machine.
type Box struct {
	X0, Y0, X1, Y1 Fine
	Clearance      Fine
}

// Collides reports whether two boxes overlap, or stand closer than the larger clearance.
func (b *Box) Collides(o *Box) bool {
	gap := max(b.Clearance, o.Clearance)
	return b.X0 < o.X1+gap && o.X0 < b.X1+gap && b.Y0 < o.Y1+gap && o.Y0 < b.Y1+gap
}

// Shape is a machine's footprint in one orientation. Equal machines share their shapes.
type Shape struct {
	Width, Height, Clearance Fine
	// Cols × Rows corners keep the shape within the walls.
	Cols, Rows int
	// HalfWidth and HalfHeight lead from the corner to the centre, in cells.
	HalfWidth, HalfHeight float32
	// Open has a bit for each corner that walls, blocked areas and fixed machines allow.
	Open []uint64
}

// At is the box of s with its corner on a cell.
func (s *Shape) At(x, y int) Box {
	x0, y0 := Fine(x)<<FineBits, Fine(y)<<FineBits
	return Box{x0, y0, x0 + s.Width, y0 + s.Height, s.Clearance}
}

// Cells is the size of s, rounded outward.
func (s *Shape) Cells() (width, height int) {
	return int((s.Width + OneCell - 1) >> FineBits), int((s.Height + OneCell - 1) >> FineBits)
}

// Shadow is the range of corners, x1 and y1 excluded, at which s collides with b.
func (s *Shape) Shadow(b *Box) (x0, y0, x1, y1 int) {
	gap := max(s.Clearance, b.Clearance)
	return max(int((b.X0-gap-s.Width)>>FineBits)+1, 0), max(int((b.Y0-gap-s.Height)>>FineBits)+1, 0),
		min(int((b.X1+gap-1)>>FineBits)+1, s.Cols), min(int((b.Y1+gap-1)>>FineBits)+1, s.Rows)
}
