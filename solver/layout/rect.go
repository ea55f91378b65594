package layout

import "math"

// slack is the length, in the problem's unit, below which a difference is rounding.
const slack = 1e-6

// Rect is a rectangle with its least corner at (X, Y).
type Rect struct {
	X, Y, Width, Height float64
}

// Point is a place on the floor.
type Point struct{ X, Y float64 }

// Gap is the wider of the gaps along x and y. It is negative where the rectangles overlap.
func (r Rect) Gap(o Rect) float64 {
	return max(r.X-o.X-o.Width, o.X-r.X-r.Width, r.Y-o.Y-o.Height, o.Y-r.Y-r.Height)
}

// Distance is the rectilinear distance between the centres.
func (r Rect) Distance(o Rect) float64 {
	return math.Abs(r.X-o.X+(r.Width-o.Width)/2) + math.Abs(r.Y-o.Y+(r.Height-o.Height)/2)
}

// Same reports whether the rectangles are equal but for rounding.
func (r Rect) Same(o Rect) bool {
	return max(math.Abs(r.X-o.X), math.Abs(r.Y-o.Y), math.Abs(r.Width-o.Width), math.Abs(r.Height-o.Height)) <= slack
}

func (r Rect) centre() Point { return Point{r.X + r.Width/2, r.Y + r.Height/2} }

func (r Rect) holds(o Rect) bool {
	return max(r.X-o.X, r.Y-o.Y, o.X+o.Width-r.X-r.Width, o.Y+o.Height-r.Y-r.Height) <= slack
}

func (f *Floor) whole() Rect { return Rect{Width: f.Width, Height: f.Height} }

func (f *Floor) contains(r Rect) bool { return f.whole().holds(r) }

func (f *Floor) blocks(r Rect) bool {
	for _, area := range f.Blocked {
		if r.Gap(area) < -slack {
			return true
		}
	}
	return false
}

func (f *Floor) onGrid(r Rect) bool {
	return f.Cell == 0 || max(math.Abs(math.Remainder(r.X, f.Cell)), math.Abs(math.Remainder(r.Y, f.Cell))) <= slack
}
