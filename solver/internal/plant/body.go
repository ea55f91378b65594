package plant

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// body is a machine or, after the machines, a blocked area or, after those, a door.
type body struct {
	// An area has one pose, whose size does not count.
	poses []pose
	// area is 0 for a body that cannot change its shape.
	area                 float64
	leastSide, clearance int32
	// moveCost is in Plant.unit.
	moveCost float64
	// firstFactor scales the price of its overlap when a run begins.
	firstFactor float64
	// home is its At, if it can stand there.
	home *place
	// isStop says that the aisles must reach it.
	fixed, isStop bool
	apart         []apart
	// Its voids begin with its access, if it is a stop, and go on with its strips.
	firstVoid, endVoid int
}

// apart is a gap that a machine keeps to one other.
type apart struct {
	other int
	gap   int32
	exact float64
}

// The ports.
const input, output = 0, 1

// pose is a machine at one angle.
type pose struct {
	spot layout.Spot
	size vec
	// ports lead from the centre.
	ports [2]vec
	// strips has a depth for each side, and open a bit for each that an aisle may reach.
	strips    [4]int32
	open      uint8
	hasStrips bool
	rooms     []room
}

func (p *pose) isOpenAt(s side) bool { return p.open>>s&1 != 0 }

// room is a part of a machine's zone, or of the floor, that holds it with its strips inside the walls.
type room struct {
	box
	exact layout.Rect
	// An area fits at these widths.
	narrowest, widest int32
}

// place is where a body stands, and an index into its poses. A machine stays if its place is equal.
type place struct {
	box
	pose int32
}

func (e *Plant) addMachine(m *layout.Machine) {
	b := body{
		area: m.Area / float64(e.ruler) / float64(e.ruler), leastSide: max(1, e.ticks(m.LeastSide())), clearance: e.ticks(m.Clearance),
		fixed: m.Fixed, isStop: e.problem.Floor.Aisle > 0 && !m.NoAccess,
	}
	for _, spot := range m.Stances() {
		b.poses = append(b.poses, e.poseOf(m, spot))
	}
	hasHome := m.Fixed || m.At != nil && e.canStayHome(m)
	if fitting := slices.DeleteFunc(slices.Clone(b.poses), func(p pose) bool { return len(p.rooms) == 0 }); len(fitting) > 0 {
		b.poses = fitting
	} else if b.fixed = hasHome; !hasHome {
		// It overhangs by about what the model forgives.
		b.poses = b.poses[:1]
		b.poses[0].rooms = []room{e.roomOf(m, e.problem.Floor.Grounds(m)[0])}
	}
	index := len(e.bodies)
	if e.bodies = append(e.bodies, b); hasHome {
		e.bodies[index].home = new(e.placeOf(index, *m.At))
	}
	if !b.fixed {
		e.movable, e.hasMoves = append(e.movable, index), e.hasMoves || m.MoveCost > 0
	}
}

// canStayHome minds the walls and the zones. Blocked areas are priced like any overlap.
func (e *Plant) canStayHome(m *layout.Machine) bool {
	f := &e.problem.Floor
	alone := layout.Problem{
		Floor:    layout.Floor{Width: f.Width, Height: f.Height, Zones: f.Zones},
		Machines: []layout.Machine{*m}, Periods: make([]layout.Period, 1),
	}
	return len(alone.Faults(alone.Current())) == 0
}

func (e *Plant) addFixture(r layout.Rect, isDoor bool) {
	e.fixtures = append(e.fixtures, r)
	e.bodies = append(e.bodies, body{poses: []pose{{open: allSides}}, home: &place{box: e.boxOf(r)}, fixed: true, isStop: isDoor})
}

// stripsOf has the depth on each side of a footprint.
func stripsOf(m *layout.Machine, spot layout.Spot) (depths [4]float64) {
	for own := 0; own < 4 && m.Sides != nil; own++ {
		depths[(own+spot.Angle()/90)%4] = m.Sides.KeepFree[own]
	}
	return depths
}

func (e *Plant) poseOf(m *layout.Machine, spot layout.Spot) pose {
	r, depths := m.Footprint(spot), stripsOf(m, spot)
	p := pose{spot: spot, size: e.boxOf(r).size(), hasStrips: depths != [4]float64{}}
	in, out := m.Ports(spot)
	for i, port := range [...]layout.Point{input: in, output: out} {
		p.ports[i] = vec{e.ticks(port.X - r.Width/2), e.ticks(port.Y - r.Height/2)}
	}
	for s, depth := range depths {
		if depth > 0 {
			p.strips[s] = max(1, e.ticks(depth))
		}
		if !model.HasAccessSides(*m) || m.Sides.Access[(s+4-spot.Angle()/90)%4] {
			p.open |= 1 << s
		}
	}
	for _, r := range e.problem.Floor.Rooms(m, spot) {
		p.rooms = append(p.rooms, e.roomOf(m, r))
	}
	return p
}

func (e *Plant) roomOf(m *layout.Machine, r layout.Rect) room {
	least := m.LeastSide()
	return room{
		e.boxOf(r), r, max(1, e.ticks(max(least, m.Area/max(least, r.Height)))), max(1, e.ticks(max(least, min(m.Area/least, r.Width)))),
	}
}

// sizeAt is an area's, at about that length along an axis.
func (b *body) sizeAt(axis int, length int32) vec {
	length = max(b.leastSide, length)
	other := int32(min(b.area/float64(length), widestFloor))
	if other < b.leastSide {
		length, other = max(b.leastSide, int32(min(b.area/float64(b.leastSide), widestFloor))), b.leastSide
	}
	return vecOn(axis, length, other)
}

// settle is the allowed place that is nearest to a wanted one: on the grid, and inside a room. It returns that room too.
func (e *Plant) settle(m int, wanted place) (place, *room) {
	b := &e.bodies[m]
	rooms := b.poses[wanted.pose].rooms
	best, nearest := e.settleIn(b, wanted.box, &rooms[0]), &rooms[0]
	for i := 1; i < len(rooms); i++ {
		if at := e.settleIn(b, wanted.box, &rooms[i]); at.centre().distance(wanted.centre()) < best.centre().distance(wanted.centre()) {
			best, nearest = at, &rooms[i]
		}
	}
	return place{best, wanted.pose}, nearest
}

func (e *Plant) settleIn(b *body, at box, r *room) box {
	size := at.size()
	if b.area > 0 && (size.x < r.narrowest || size.x > r.widest) {
		size = b.sizeAt(0, clamp(size.x, r.narrowest, r.widest))
	}
	last := r.high.minus(size)
	low := vec{clamp(at.low.x, r.low.x, last.x), clamp(at.low.y, r.low.y, last.y)}
	if e.cell > 0 {
		low = vec{e.onGrid(low.x, r.low.x, last.x), e.onGrid(low.y, r.low.y, last.y)}
	}
	return box{low, low.plus(size)}
}

func (e *Plant) onGrid(v, first, last int32) int32 {
	if v = (v + e.cell/2) / e.cell * e.cell; v > last {
		return v - e.cell
	} else if v < first {
		return v + e.cell
	}
	return v
}

// placeOf takes a spot as it is, but for an angle that the machine cannot have.
func (e *Plant) placeOf(m int, spot layout.Spot) place {
	machine, poses := &e.problem.Machines[m], e.bodies[m].poses
	index := max(0, slices.IndexFunc(poses, func(p pose) bool {
		return p.spot.Rotated == spot.Rotated && (machine.Sides == nil || p.spot.Flipped == spot.Flipped)
	}))
	spot.Rotated = poses[index].spot.Rotated
	return place{e.boxOf(machine.Footprint(spot)), int32(index)}
}

// reshaped gives an area an allowed shape, which today's need not be.
func (e *Plant) reshaped(m int, at place) place {
	if b := &e.bodies[m]; b.area > 0 {
		size := at.size()
		at.high = at.low.plus(b.sizeAt(0, int32(min(widestFloor, math.Sqrt(b.area*float64(max(1, size.x))/float64(max(1, size.y)))))))
	}
	return at
}

// gap is the least between two solids.
func (e *Plant) gap(a, b int) float64 {
	machines := e.problem.Machines
	if max(a, b) >= len(machines) {
		return 0
	}
	gap := max(machines[a].Clearance, machines[b].Clearance)
	for _, rule := range e.bodies[a].apart {
		if rule.other == b {
			return max(gap, rule.exact)
		}
	}
	return gap
}
