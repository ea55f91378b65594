package layout

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// scatter has whole lengths only, so the vehicle loses nothing by going in whole steps.
func scatter(random *rand.Rand, machines, side int) (*Problem, []Spot) {
	whole := func(least, most int) float64 { return float64(least + random.IntN(most-least+1)) }
	p := &Problem{Floor: Floor{Width: float64(side), Height: float64(side - 3), Aisle: whole(1, 3), Doors: []Point{{0, whole(0, side-3)}}}}
	p.Floor.Blocked = []Rect{{whole(4, side), whole(0, side), 2, 1}}
	var spots []Spot
	for i := range machines {
		p.Machines = append(p.Machines, Machine{Name: fmt.Sprint(i), Width: whole(1, 6), Height: whole(1, 6), NoAccess: i == 3})
		spots = append(spots, Spot{X: whole(0, side-2), Y: whole(0, side-4)})
	}
	return p, spots
}

// walk is the plain twin: how far the vehicle has come, by its corner, at each place that it can reach from a start.
func walk(p *Problem, spots []Spot, start func(vehicle Rect) (length float64, isStart bool)) map[Point]float64 {
	s, boxes := p.Floor.Aisle, slices.Clone(p.Floor.Blocked)
	for i, spot := range spots {
		boxes = append(boxes, p.Machines[i].Footprint(spot))
	}
	far := map[Point]float64{}

	var open []Point
	visit := func(at Point, length float64) {
		vehicle := Rect{at.X, at.Y, s, s}
		known, seen := far[at]
		if (!seen || length < known) && p.Floor.contains(vehicle) &&
			!slices.ContainsFunc(boxes, func(r Rect) bool { return r.Gap(vehicle) < 0 }) {
			far[at], open = length, append(open, at)
		}
	}
	for x := 0.0; x < p.Floor.Width; x += 0.5 {
		for y := 0.0; y < p.Floor.Height; y += 0.5 {
			if length, isStart := start(Rect{x, y, s, s}); isStart {
				visit(Point{x, y}, length)
			}
		}
	}
	for ; len(open) > 0; open = open[1:] {
		for _, way := range []Point{{0.5, 0}, {-0.5, 0}, {0, 0.5}, {0, -0.5}} {
			visit(Point{open[0].X + way.X, open[0].Y + way.Y}, far[open[0]]+0.5)
		}
	}
	return far
}

// steps walks from the door.
func steps(p *Problem, spots []Spot) map[Point]float64 {
	door := p.Floor.Doors[0]
	return walk(p, spots, func(vehicle Rect) (float64, bool) {
		return door.distance(vehicle.centre()), vehicle.Gap(Rect{X: door.X, Y: door.Y}) <= 0
	})
}

func shortest(far map[Point]float64, r Rect, s float64) float64 {
	faces := func(at, start, length float64) bool { return min(at+s, start+length)-max(at, start) >= min(s, length) }
	least := math.Inf(1)
	for at, length := range far {
		if (at.X == r.X-s || at.X == r.X+r.Width) && faces(at.Y, r.Y, r.Height) ||
			(at.Y == r.Y-s || at.Y == r.Y+r.Height) && faces(at.X, r.X, r.Width) {
			least = min(least, length+r.Distance(Rect{at.X, at.Y, s, s}))
		}
	}
	return least
}

func TestAccessAndRoutesEqualAWalkInSmallSteps(t *testing.T) {
	random, reached, cutOff := rand.New(rand.NewPCG(1, 2)), 0, 0
	for trial := range 300 {
		p, spots := scatter(random, 10, 18)
		far, unreached := steps(p, spots), p.Unreached(spots)
		if len(far) == 0 {
			if !slices.Contains(unreached, len(spots)) {
				t.Errorf("trial %d: a blocked door is reached", trial)
			}
			continue
		}
		for m, spot := range spots {
			want, got := shortest(far, p.Machines[m].Footprint(spot), p.Floor.Aisle), p.Routes(spots, [][2]int{{len(spots), m}})[0].Length
			isCutOff := math.IsInf(want, 1)
			if got != want && !(math.Abs(got-want) < 1e-3) || slices.Contains(unreached, m) != (isCutOff && m != 3) {
				t.Fatalf("trial %d, machine %d: a route of %g, want %g; unreached %v", trial, m, got, want, unreached)
			}
			if reached++; isCutOff {
				cutOff++
			}
		}
	}
	if cutOff < 100 || reached-cutOff < 100 {
		t.Errorf("%d of %d were cut off", cutOff, reached)
	}
}

func TestDrivableRoutesEqualAWalkThatKeepsOutOfPockets(t *testing.T) {
	random, compared, longer := rand.New(rand.NewPCG(3, 4)), 0, 0
	for trial := range 200 {
		p, spots := scatter(random, 10, 18)
		p.Distance, p.Machines[3].NoAccess = Driven, false
		entered, source, side := steps(p, spots), p.Machines[0].Footprint(spots[0]), p.Floor.Aisle
		far := walk(p, spots, func(vehicle Rect) (float64, bool) {
			corner := Point{vehicle.X, vehicle.Y}
			_, isEntered := entered[corner]
			length := shortest(map[Point]float64{corner: 0}, source, side)
			return length, isEntered && !math.IsInf(length, 1)
		})
		for m := 1; m < len(spots) && len(entered) > 0; m++ {
			flows := []Flow{{From: 0, To: m}}
			want, got := shortest(far, p.Machines[m].Footprint(spots[m]), side), p.DrivableRoutes(spots, flows)[0].Length
			if got != want && !(math.Abs(got-want) < 1e-3) {
				t.Fatalf("trial %d, machine %d: a route of %g, want %g", trial, m, got, want)
			}
			if compared++; got > p.FlowRoutes(spots, flows)[0].Length+1e-3 {
				longer++
			}
		}
	}
	if longer < 20 || compared < 1000 {
		t.Errorf("%d of %d ways were in pockets", longer, compared)
	}
}

func BenchmarkUnreached(b *testing.B) {
	p, spots := scatter(rand.New(rand.NewPCG(1, 2)), 1000, 400)
	for b.Loop() {
		p.Unreached(spots)
	}
}
