package slots

import (
	"math"
	"slices"
	"sync"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Slots implements anneal.Engine. Costs are whole numbers, so that tables can be updated for ever without drift.
type Slots struct {
	*lattice
	kernels moves.Kernels
	// stride is the length of a line: an entry for each movable machine, and then at least one of zeros,
	// which stands for a vacancy.
	stride int
	// offsets has the coordinate of each column, then of each row.
	offsets []int32
	// apart has the distance from each column to each other, and from each row to each other.
	apart [][]int32
	// weights, unless nil, says that two lines are as far apart as their weights together.
	weights []int32
	// For each period: a line of flows for each machine and for a vacancy, and the part of the cost table
	// that the fixed machines cause.
	flows, anchored [][]int32
	moveCosts       []int32
	// homes has each machine's slot before the first period.
	homes    []slot
	hasMoves bool
	// unit is about what it costs to move one machine by one slot.
	unit float64
	// barrier, unless 0, is the far smaller cost of leaving a local optimum.
	barrier float64
	evening *evening
}

// evening is done by the first run that needs it.
type evening struct {
	once   sync.Once
	result *evened
}

// mostCost is above all that one machine can cost in a period.
const mostCost = 1 << 28

// A machine without a home moves for nothing. One whose home is no slot pays wherever it goes, which is the same.
var noHome = slot{-1, -1}

// Recognise returns nil unless the problem is one of equal machines on slots.
func Recognise(p *layout.Problem, kernels moves.Kernels) *Slots {
	l := findLattice(p)
	if l == nil {
		return nil
	}
	s := &Slots{lattice: l, kernels: kernels, stride: choice.RoundUp(len(l.movable)+1, moves.Lanes)}
	length := s.addOffsets()
	scale := s.costScale(length)
	s.moveCosts, s.homes = make([]int32, s.stride), slices.Repeat([]slot{noHome}, s.stride)
	for i, index := range s.movable {
		m := &p.Machines[index]
		s.moveCosts[i], s.hasMoves = int32(math.Round(m.MoveCost*scale)), s.hasMoves || m.MoveCost > 0
		if m.At != nil {
			if nearest := s.nearest(*m.At, nil); m.Footprint(s.spot(i, s.slots[nearest])).Same(m.Footprint(*m.At)) {
				s.homes[i] = s.slots[nearest]
			}
		}
	}
	for _, period := range p.Periods {
		s.addPeriod(period.Flows, length, scale)
	}
	s.unit = max(1, math.Sqrt(s.unit/float64(len(s.movable)*len(p.Periods)))*(s.pitchX+s.pitchY)/2/length)
	if n := len(s.movable); n >= 12 && n <= 500 && len(p.Periods) == 1 && !s.hasMoves && 5*len(p.Periods[0].Flows) > 2*n*n {
		s.calibrate()
	}
	if s.mayEven() {
		s.evening = new(evening)
	}
	return s
}

// addOffsets returns the length that is 1 in offsets.
func (s *Slots) addOffsets() float64 {
	const finest = 1024
	length := model.CommonDivisor([]float64{s.pitchX, s.pitchY})
	if length < max(s.pitchX, s.pitchY)/finest {
		length = max(s.pitchX, s.pitchY) / finest
	}
	s.addAxis(s.cols, s.pitchX/length)
	s.addAxis(s.rows, s.pitchY/length)
	return length
}

// addAxis gives each line a window on one array of distances, as a long floor has no room for a table.
func (s *Slots) addAxis(lines int, pitch float64) {
	first := len(s.offsets)
	middle, distances := first+lines, make([]int32, first+2*lines)
	for line := range lines {
		distance := int32(math.Round(float64(line) * pitch))
		distances[middle-line], distances[middle+line] = distance, distance
		s.offsets, s.apart = append(s.offsets, distance), append(s.apart, distances[middle-first-line:])
	}
}

// costScale keeps to mostCost. It is exact for whole flows where that is enough.
func (s *Slots) costScale(length float64) float64 {
	p, most := s.problem, 1e-300
	for _, period := range p.Periods {
		totals := make([]float64, len(p.Machines))
		for _, f := range period.Flows {
			totals[f.From] += f.Amount
			totals[f.To] += f.Amount
		}
		for _, m := range s.movable {
			most = max(most, float64(totals[m]*(p.Floor.Width+p.Floor.Height)), p.Machines[m].MoveCost)
		}
	}
	_, exponent := math.Frexp(most / length)
	return math.Ldexp(1, min(28-exponent, 900)) / length
}

func (s *Slots) addPeriod(flows []layout.Flow, length, scale float64) {
	dense, anchored := make([]int32, (len(s.movable)+1)*s.stride), make([]int32, len(s.offsets)*s.stride)
	for _, f := range flows {
		for _, ends := range [][2]int{{f.From, f.To}, {f.To, f.From}} {
			a, isMovable := slices.BinarySearch(s.movable, ends[0])
			if !isMovable {
				continue
			}
			amount := math.Round(f.Amount * scale * length)
			s.unit += float64(amount * amount)
			if b, alsoMovable := slices.BinarySearch(s.movable, ends[1]); alsoMovable {
				dense[a*s.stride+b] = int32(amount)
				continue
			}
			fixed := &s.problem.Machines[ends[1]]
			box := fixed.Footprint(*fixed.At)
			for line, offset := range s.offsets {
				target := box.X + (box.Width-s.size.Width)/2
				if line >= s.cols {
					target = box.Y + (box.Height-s.size.Height)/2
				}
				anchored[line*s.stride+a] += int32(math.Round(amount * math.Abs(float64(offset)-target/length)))
			}
		}
	}
	s.flows, s.anchored = append(s.flows, dense), append(s.anchored, anchored)
}

// nearest finds the slot nearest to a spot, among those that are not taken.
func (s *Slots) nearest(spot layout.Spot, taken []bool) int {
	best, least := -1, math.Inf(1)
	for i, candidate := range s.slots {
		distance := math.Abs(float64(float64(candidate.col)*s.pitchX)-spot.X) +
			math.Abs(float64(float64(int(candidate.row)-s.cols)*s.pitchY)-spot.Y)
		if (distance < least || best < 0) && (taken == nil || !taken[i]) {
			best, least = i, distance
		}
	}
	return best
}

// RunLength implements anneal.Engine.
func (s *Slots) RunLength() float64 {
	return 30 * portable.Pow(float64(len(s.movable)), 2) * float64(len(s.slots)) * float64(len(s.flows))
}
