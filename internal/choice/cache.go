package choice

import "github.com/antfloor/antfloor/internal/kernel/portable"

// Reading finds a position in a cache of scores that is in reading order, shape by shape.
func (g *Grid) Reading(at Position) int { return (int(at.Shape)*g.Rows+int(at.Y))*g.Cols + int(at.X) }

// FromReading undoes Reading.
func (g *Grid) FromReading(i int) Position {
	return Position{int32(i % g.Cols), int32(i / g.Cols % g.Rows), int32(i / g.Cols / g.Rows)}
}

// DrawCached is Chooser.DrawPlace for a set that has cached every score, with 0 where the machine does not fit.
func (g *Grid) DrawCached(scores []float32, shapes int, best float32, e Exponent, random portable.Stream, limit int) (Position, bool) {
	for range limit {
		if at, chance := g.Trial(random.Uint64(), shapes); scores[g.Reading(at)] > e.Bar(chance, best) {
			return at, true
		}
	}
	return Nowhere, false
}
