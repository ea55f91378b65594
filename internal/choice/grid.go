package choice

import "slices"

// A tile is 8 × 8 corners of one shape. The tiles of a machine's two shapes take turns in every array.
const (
	TileSide = 8
	TileArea = TileSide * TileSide
)

// Grid is the floor in cells.
type Grid struct {
	Cols, Rows int
	// TileCols is padded, so that a row of both shapes' tiles is whole vectors long.
	TileCols, TileRows int
}

// NewGrid lays tiles over cols × rows cells.
func NewGrid(cols, rows int) Grid {
	return Grid{cols, rows, RoundUp(cols, 4*TileSide) / TileSide, RoundUp(rows, TileSide) / TileSide}
}

// Tiles is the length of an array with one entry a tile.
func (g *Grid) Tiles() int { return 2 * g.TileRows * g.TileCols }

// Tile finds the tile of a position in such an array.
func (g *Grid) Tile(at Position) int { return 2*(int(at.Y>>3)*g.TileCols+int(at.X>>3)) + int(at.Shape) }

// Bit finds a position in an array with one word a tile, column by column from the lowest bit. In such an array
// the shapes take turns by four tiles.
func (g *Grid) Bit(at Position) (word int, bit uint64) {
	col := int(at.X >> 3)
	return 2*(int(at.Y>>3)*g.TileCols+col&^3) + 4*int(at.Shape) + col&3, 1 << (at.X&7<<3 | at.Y&7)
}

// Index finds a position in Table.Values.
func (g *Grid) Index(at Position) int { return g.Tile(at)*TileArea + InTile(int(at.X), int(at.Y)) }

// InTile finds a corner among its tile's values. Two rows take turns, so that a vector's 32-bit lanes are columns.
func InTile(x, y int) int { return y&6<<3 | x&7<<1 | y&1 }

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

// Shape is a machine's footprint in one orientation.
type Shape struct {
	Width, Height, Clearance Fine
	// Cols × Rows corners keep the shape within the walls.
	Cols, Rows int
	// HalfWidth and HalfHeight lead from the corner to the centre, in cells.
	HalfWidth, HalfHeight float32
	// Any box's shadow is four copies of that for Core: at 0, and at minus Spread along x, y and both.
	Core   *Core
	Spread [2]int
	// Slot is where a kernel may keep the core's shadows. A kind's shapes share one only if they share their core.
	Slot int
}

// MostTaller is the most Spread along y.
const MostTaller = TileSide

// Core is a smaller shape that several have in common.
type Core struct {
	Width, Height, Clearance Fine
}

// Kind is what equal machines share.
type Kind struct {
	// Shapes has one or two orientations, of the same clearance.
	Shapes []Shape
	// Open has the Grid.Bit of each position that walls, blocked areas and fixed machines allow. Most rows of tiles
	// are like the one before, so those are kept once, and OpenRows says where each starts.
	Open     []uint64
	OpenRows []int32
}

// SetOpen takes a word for each tile.
func (k *Kind) SetOpen(g *Grid, words []uint64) {
	for row := range slices.Chunk(words, 2*g.TileCols) {
		if len(k.Open) == 0 || !slices.Equal(row, k.Open[len(k.Open)-len(row):]) {
			k.Open = append(k.Open, row...)
		}
		k.OpenRows = append(k.OpenRows, int32(len(k.Open)-len(row)))
	}
}

// OpenRow has the words of the row of tiles that holds y.
func (k *Kind) OpenRow(y int) []uint64 { return k.Open[k.OpenRows[y>>3]:] }

// IsOpen looks a position up.
func (k *Kind) IsOpen(g *Grid, at Position) bool {
	word, bit := g.Bit(Position{at.X, at.Y & 7, at.Shape})
	return k.OpenRow(int(at.Y))[word]&bit != 0
}

// Put makes b the box of a shape at a position.
func (b *Box) Put(s *Shape, at Position) {
	b.X0, b.Y0 = Fine(at.X)<<FineBits, Fine(at.Y)<<FineBits
	b.X1, b.Y1, b.Clearance = b.X0+s.Width, b.Y0+s.Height, s.Clearance
}

// Centre is that of s at a position.
func (s *Shape) Centre(at Position) Pull {
	return Pull{X: float32(at.X) + s.HalfWidth, Y: float32(at.Y) + s.HalfHeight}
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
