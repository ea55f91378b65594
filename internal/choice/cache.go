package choice

import "github.com/antfloor/antfloor/internal/kernel/portable"

// Rank is the order in which ties are offered: tile by tile, and row by row in each.
func (g *Grid) Rank(at Position) int { return g.Tile(at)*TileArea + int(at.Y&7<<3|at.X&7) }

// FromRank undoes Rank.
func (g *Grid) FromRank(rank int) Position {
	tile := rank / TileArea
	return Position{int32(tile/2%g.TileCols*TileSide + rank&7), int32(tile/2/g.TileCols*TileSide + rank>>3&7), int32(tile % 2)}
}

// DrawCached is Chooser.DrawPlace for a set that has cached every score by Rank, with 0 where the machine does not fit.
func (g *Grid) DrawCached(scores []float32, shapes int, best float32, e Exponent, random portable.Stream, limit int) (Position, bool) {
	trial := FirstTrial(random)
	for range limit {
		if tile, corner, chance := trial.Try(g.Tiles(), shapes); scores[tile*TileArea+corner] > e.Bar(chance, best) {
			return g.FromRank(tile*TileArea + corner), true
		}
		trial = trial.Next()
	}
	return Nowhere, false
}
