package moves

import "github.com/antfloor/antfloor/internal/choice"

// PairLanes divides the number of points in a Handling.
const PairLanes = 8

// PairsLength is the length of the flows for so many points.
func PairsLength(points int) int { return points * (points + PairLanes) / 2 }

// PairAt finds the flow between a point and an earlier one. For each PairLanes points in turn, the flows have their row
// with each point from the first of them on.
func PairAt(points, earlier, later int) int {
	first := earlier &^ (PairLanes - 1)
	return PairsLength(points) - PairsLength(points-first) + (later-first)*PairLanes + earlier - first
}

// Handling sums the lanes of even and of odd rows on their own, and then all by halves, as vector code does.
func (Plain) Handling(x, y, flows []float32) float32 {
	var sums [2 * PairLanes]float32
	for first := 0; first < len(x); first += PairLanes {
		xs, ys := (*[PairLanes]float32)(x[first:]), (*[PairLanes]float32)(y[first:])
		for later := first; later < len(x); later, flows = later+1, flows[PairLanes:] {
			row, into, toX, toY := (*[PairLanes]float32)(flows), (*[PairLanes]float32)(sums[later&1*PairLanes:]), x[later], y[later]
			for lane := range PairLanes {
				into[lane] += float32(row[lane] * (choice.Abs(xs[lane]-toX) + choice.Abs(ys[lane]-toY)))
			}
		}
	}
	return sumByHalves(&sums)
}

// Relocation sums each lane on its own, and then all by halves.
func (Plain) Relocation(x, y, gains, losses []float32, from, to int) float32 {
	var sums [2 * PairLanes]float32
	fromX, fromY, toX, toY := x[from], y[from], x[to], y[to]
	y, gains, losses = y[:len(x)], gains[:len(x)], losses[:len(x)]
	for i := range x {
		further := choice.Abs(toX-x[i]) + choice.Abs(toY-y[i]) - (choice.Abs(fromX-x[i]) + choice.Abs(fromY-y[i]))
		sums[i%PairLanes] += float32((gains[i] - losses[i]) * further)
	}
	return sumByHalves(&sums)
}

func sumByHalves(sums *[Lanes]float32) float32 {
	for half := Lanes / 2; half > 0; half /= 2 {
		for lane := range half {
			sums[lane] += sums[lane+half]
		}
	}
	return sums[0]
}
