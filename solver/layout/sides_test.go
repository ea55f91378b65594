package layout

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func oven() Machine {
	return Machine{
		Name: "Oven", Width: 6, Height: 2, Sides: &Sides{Input: &Point{0, 1}, Output: &Point{5, 0}, KeepFree: [4]float64{Front: 1.5}},
	}
}

func TestPortsAndStripsTurnAnticlockwise(t *testing.T) {
	m := oven()
	for angle, want := range map[int]struct {
		input, output Point
		strip         Rect
	}{
		0:   {Point{10, 21}, Point{15, 20}, Rect{10, 18.5, 6, 1.5}},
		90:  {Point{11, 20}, Point{12, 25}, Rect{12, 20, 1.5, 6}},
		180: {Point{16, 21}, Point{11, 22}, Rect{10, 22, 6, 1.5}},
		270: {Point{11, 26}, Point{10, 21}, Rect{8.5, 20, 1.5, 6}},
	} {
		spot := Spot{X: 10, Y: 20}.WithAngle(angle)
		input, output := m.Ports(spot)
		if strip, _ := m.Strip(spot, Front); input != want.input || output != want.output || strip != want.strip || spot.Angle() != angle {
			t.Errorf("at %d°: %v, %v and %v", angle, input, output, strip)
		}
	}
}

func ovenAndRack() *Problem {
	return &Problem{
		Floor:    Floor{Width: 20, Height: 12, Zones: []Zone{{"Bay", Rect{0, 0, 5, 5}}, {"Bay", Rect{5, 0, 15, 12}}}},
		Machines: []Machine{oven(), {Name: "Rack", Width: 2, Height: 2}},
		Periods:  []Period{{Flows: []Flow{{From: 0, To: 1, Amount: 2, Cost: 1}, {From: 0, To: 0, Amount: 9, Cost: 1}}}},
	}
}

func TestEachDistance(t *testing.T) {
	// From 7, 4 to 11, 7. The vehicle stands at 9, 5, between the two.
	l := &Layout{Periods: [][]Spot{{{X: 2, Y: 4}, {X: 10, Y: 6}}}}
	for distance, want := range map[Distance]float64{"": 14, Rectilinear: 14, Euclidean: 10, Driven: 14} {
		p := ovenAndRack()
		if p.Distance, p.Floor.Aisle = distance, 2; math.Abs(p.Cost(l).Handling-want) > 1e-9 {
			t.Errorf("%q: %g, want %g", distance, p.Cost(l).Handling, want)
		}
	}
	p := ovenAndRack()
	// The way leaves at 1, 5 and goes round the top, by 1, 7.
	if p.Distance, p.Floor.Aisle, p.Machines[0].Sides.Access[Left] = Driven, 2, true; math.Abs(p.Cost(l).Handling-38) > 1e-9 {
		t.Errorf("from the left side only: %g, want 38", p.Cost(l).Handling)
	}
	if p.Machines[1].NoAccess = true; p.Cost(l).Handling != 14 {
		t.Errorf("to a machine without access: %g, want 14", p.Cost(l).Handling)
	}
}

func TestANewAngleIsAMoveOnlyWithSides(t *testing.T) {
	p := ovenAndRack()
	for i := range p.Machines {
		p.Machines[i].At, p.Machines[i].MoveCost = &Spot{X: float64(8 * i), Y: 4}, float64(1+i)
	}
	if got := p.Cost(&Layout{Periods: [][]Spot{{{Y: 4, Flipped: true}, {X: 8, Y: 4, Flipped: true}}}}).Rearrangement; got != 1 {
		t.Errorf("%g, want 1", got)
	}
}

func TestFaultsOfSidesAndZones(t *testing.T) {
	for want, change := range map[string]func(*Problem, []Spot){
		"":                             func(*Problem, []Spot) {},
		`front, where "Rack" stands`:   func(_ *Problem, s []Spot) { s[1] = Spot{X: 3, Y: 1} },
		"front, where there is a wall": func(_ *Problem, s []Spot) { s[0].Y = 1 },
		"a wall or a blocked area":     func(p *Problem, _ []Spot) { p.Floor.Blocked = []Rect{{3, 3, 0.2, 0.2}} },
		`"Oven" is outside its zone`:   func(p *Problem, _ []Spot) { p.Machines[0].Zone = "Bay" },
		`"Oven" may not be rotated`:    func(p *Problem, s []Spot) { p.Machines[0].NoRotate, s[0].Flipped = true, true },
		`no aisle of 3 reaches "Oven"`: func(p *Problem, _ []Spot) { p.Floor.Aisle, p.Machines[0].Sides.Access[Left] = 3, true },
		`"Oven" is fixed but moved`: func(p *Problem, _ []Spot) {
			p.Machines[0].Fixed, p.Machines[0].At = true, &Spot{X: 2, Y: 4, Flipped: true}
		},
	} {
		p, spots := ovenAndRack(), []Spot{{X: 2, Y: 4}, {X: 10, Y: 6}}
		p.Machines[1].Zone = "Bay"
		change(p, spots)
		faults := strings.Join(p.Faults(&Layout{Periods: [][]Spot{spots}}), "; ")
		if !strings.Contains(faults, want) || want == "" && faults != "" {
			t.Errorf("want %q, got %q", want, faults)
		}
	}
}

func TestWhatCannotFitIsNamed(t *testing.T) {
	for want, change := range map[string]func(*Problem){
		`"Oven" (6 × 2, or 6 × 3.5 with its free strips) does not fit its zone "Bay" (5 × 5)`: func(p *Problem) {
			p.Machines[0].Zone = "Bay"
		},
		`or 6 × 21 with its free strips) does not fit the 20 × 12 floor`: func(p *Problem) {
			p.Machines[0].Sides.KeepFree[Front] = 19
		},
		`the zone "Bay" has an area of 25, but its machines ("Oven", "Rack") cover 28`: func(p *Problem) {
			p.Machines[0], p.Machines[1].Zone = Machine{Name: "Oven", Area: 24, Zone: "Bay"}, "Bay"
		},
		`the zone "Bay" leaves a gap of 16 at most`: func(p *Problem) { p.Machines[1].Zone, p.Apart = "Bay", []Apart{{0, 1, 17}} },
		`where "Rack" stands, which is fixed too`: func(p *Problem) {
			p.Machines[0].At, p.Machines[0].Fixed, p.Machines[1].At, p.Machines[1].Fixed = &Spot{Y: 3}, true, &Spot{}, true
		},
	} {
		p := ovenAndRack()
		p.Floor.Zones = p.Floor.Zones[:1]
		change(p)
		if err := p.CheckRoom(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

// stands reports whether a vehicle reaches an open side of a machine, from the definition.
func stands(m *Machine, spot Spot, vehicle Rect) bool {
	r, s := m.Footprint(spot), vehicle.Width
	facesX := min(vehicle.X+s, r.X+r.Width)-max(vehicle.X, r.X) >= min(s, r.Width)
	facesY := min(vehicle.Y+s, r.Y+r.Height)-max(vehicle.Y, r.Y) >= min(s, r.Height)
	flush := [4]bool{
		facesX && vehicle.Y+s == r.Y, facesY && vehicle.X == r.X+r.Width, facesX && vehicle.Y == r.Y+r.Height, facesY && vehicle.X+s == r.X,
	}
	for side := range Left + 1 {
		if m.isOpenAt(side) && flush[(int(side)+spot.Angle()/90)%4] {
			return true
		}
	}
	return false
}

func TestDrivenLengthsEqualAWalkInSmallSteps(t *testing.T) {
	random, detours := rand.New(rand.NewPCG(3, 4)), 0
	for trial := range 150 {
		p, spots := scatter(random, 6, 18)
		for i := range p.Machines {
			m := &p.Machines[i]
			port := func() *Point {
				return &Point{float64(random.IntN(int(m.Width) + 1)), float64(random.IntN(int(m.Height) + 1))}
			}
			m.Sides, spots[i] = &Sides{Input: port(), Output: port()}, spots[i].WithAngle(90*random.IntN(4))
			m.Sides.Access[random.IntN(4)] = random.IntN(2) == 0
		}
		side := p.Floor.Aisle
		_, output := p.Machines[0].Ports(spots[0])
		far := walk(p, spots, func(vehicle Rect) (float64, bool) {
			return output.distance(vehicle.centre()), stands(&p.Machines[0], spots[0], vehicle)
		})
		for m := 1; m < len(spots); m++ {
			want := math.Inf(1)
			input, _ := p.Machines[m].Ports(spots[m])
			for at, length := range far {
				if vehicle := (Rect{at.X, at.Y, side, side}); stands(&p.Machines[m], spots[m], vehicle) {
					want = min(want, length+input.distance(vehicle.centre()))
				}
			}
			if got := p.Routes(spots, [][2]int{{0, m}})[0].Length; got != want && !(math.Abs(got-want) < 1e-7) {
				t.Fatalf("trial %d, machine %d: %g, want %g", trial, m, got, want)
			} else if got > output.distance(input)+1 && !math.IsInf(got, 1) {
				detours++
			}
		}
	}
	if detours < 100 {
		t.Errorf("only %d ways made a detour", detours)
	}
}
