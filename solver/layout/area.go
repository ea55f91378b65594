package layout

import "math"

const defaultRatio = 4

func (m *Machine) ratio() float64 {
	switch {
	case m.MaxRatio > 0:
		return m.MaxRatio
	case m.MinSide > 0:
		return math.Inf(1)
	}
	return defaultRatio
}

// LeastSide is the shortest side that any allowed shape has.
func (m *Machine) LeastSide() float64 {
	if m.Area == 0 {
		return min(m.Width, m.Height)
	}
	return max(math.Sqrt(m.Area/m.ratio()), m.MinSide, minLength)
}

func (m *Machine) tooThin(short, long float64) bool {
	return long > short*m.ratio()*(1+slack) || short < m.MinSide-slack
}

// leastArea allows for staying in a shape that is too small.
func (m *Machine) leastArea() float64 {
	area := max(m.Width*m.Height, m.Area, m.MinSide*m.MinSide)
	switch {
	case m.Area == 0 || m.At == nil:
		return area
	case m.Fixed:
		return m.At.Width * m.At.Height
	}
	return min(area, m.At.Width*m.At.Height)
}

// fitsSomeShape minds only the walls.
func (f *Floor) fitsSomeShape(m *Machine) bool {
	short := min(f.Width, f.Height)
	return m.At != nil && f.contains(m.Footprint(*m.At)) || short >= m.LeastSide()-slack && m.Area/short <= max(f.Width, f.Height)+slack
}
