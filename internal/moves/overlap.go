package moves

// TileLanes is the number of boxes in a Tile.
const TileLanes = 8

// Box is a rectangle in whole lengths. Its coordinates and its clearance lie within ±MostLength.
type Box struct {
	LowX, LowY, HighX, HighY int32
	// Clearance is as in the model. Weight is this box's part of the price of overlap.
	Clearance int32
	Weight    float32
}

// MostLength keeps the kernel's sums within an int32.
const MostLength = 1 << 28

// Tile holds boxes field by field. KeepsClear has all bits set for one to which clearances apply, and else none.
type Tile struct {
	LowX, LowY, HighX, HighY, Clearance, KeepsClear [TileLanes]int32
	Weight                                          [TileLanes]float32
}

// Away is the LowX that makes a box of a tile overlap nothing.
const Away = 3 * MostLength

// Overlap sums each lane on its own, and then the lanes by halves, as vector code does.
func (Plain) Overlap(tiles []Tile, probes []Box) float32 {
	var sums [TileLanes]float32
	for _, p := range probes {
		for i := range tiles {
			t := &tiles[i]
			for lane := range TileLanes {
				gap := max(p.Clearance, t.Clearance[lane]) & t.KeepsClear[lane]
				if x := min(p.HighX-t.LowX[lane], t.HighX[lane]-p.LowX) + gap; x > 0 {
					y := max(0, min(p.HighY-t.LowY[lane], t.HighY[lane]-p.LowY)+gap)
					sums[lane] += float32(float32(float32(x)*float32(y)) * (p.Weight + t.Weight[lane]))
				}
			}
		}
	}
	return (sums[0] + sums[4]) + (sums[2] + sums[6]) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}
