package plant

// The aisles are a tree of straight trunks. Each stop has an access to one of them, so that a state without overlap
// is valid. A flow that is driven goes that way too, unless it has a shortcut.

// mostTrunks lets a set of trunks be one word.
const mostTrunks = 64

// trunk is a line that the vehicle's centre follows. It crosses its parent, which has a lower index. The first has none.
type trunk struct {
	axis, parent int
	across       int32
	// low and high span its crossings with other trunks.
	low, high int32
}

// way has the places of the vehicle's centre. Either of its two legs may have no length.
type way struct{ start, turn, end vec }

const (
	wayLegs = 2
	// A shortcut has its own way and its feeder.
	shortcutLegs = 2 * wayLegs
)

// access leaves a side of a stop, goes straight to a trunk's line, and along that to the trunk's nearer end.
type access struct {
	way
	// along is where it leaves a side that is parallel to the trunk, from −1024 to 1024.
	along int32
	trunk uint8
	side  side
}

// shortcut leads from a side of a flow's source to one of its target. Its feeder joins its start to a trunk, as an
// access does: the shortest way would often be a pocket between the two machines, which no vehicle could enter.
type shortcut struct {
	way
	feeder way
	trunk  uint8
	// along shifts it, from −1024 to 1024, where the two sides face each other.
	along    int32
	from, to side
	// axis is that of its first leg.
	axis   uint8
	isUsed bool
}

// arrangement is the state of one period.
type arrangement struct {
	places    []place
	trunks    []trunk
	accesses  []access
	shortcuts []shortcut
}

// spanTrunks works out the ends.
func (a *arrangement) spanTrunks() {
	a.trunks[0].low, a.trunks[0].high = a.trunks[1].across, a.trunks[1].across
	for i := 1; i < len(a.trunks); i++ {
		t := &a.trunks[i]
		parent := &a.trunks[t.parent]
		t.low, t.high = parent.across, parent.across
		parent.low, parent.high = min(parent.low, t.across), max(parent.high, t.across)
	}
}

func (t *trunk) at(along int32) vec { return vecOn(t.axis, along, t.across) }

// leeway is the range of the vehicle's centre along a side, in which it faces enough of that.
func (e *Plant) leeway(at box, s side) (low, high int32) {
	turned, inside := at.from(s.normal()), e.inside.from(s.normal())
	first, last := turned.low.y+e.radius, turned.high.y-e.radius
	return max(min(first, last), inside.low.y), min(max(first, last), inside.high.y)
}

// traceAccess works out the way.
func (e *Plant) traceAccess(a *access, at box, trunks []trunk) {
	t := &trunks[a.trunk]
	low, high := e.leeway(at, a.side)
	toward := low + scaled(high-low, a.along+1024)>>1
	if a.side.normal() == t.axis {
		toward = clamp(t.across, low, high)
	}
	a.join(vecOn(a.side.normal(), at.beyond(a.side, e.radius), toward), t)
}

// join goes straight to a trunk's line, and along that to the trunk's nearer end.
func (w *way) join(start vec, t *trunk) {
	along := start.on(t.axis)
	w.start, w.turn, w.end = start, t.at(along), t.at(clamp(along, t.low, t.high))
}

// traceShortcut puts the docks as near to each other as their sides allow. Middle is halfway between the ports.
func (e *Plant) traceShortcut(s *shortcut, from, to box, middle vec) {
	fromLow, fromHigh := e.leeway(from, s.from)
	toLow, toHigh := e.leeway(to, s.to)
	out, in := from.beyond(s.from, e.radius), to.beyond(s.to, e.radius)
	fromToward, toToward := in, out
	if n := s.from.normal(); n == s.to.normal() {
		low, high := max(fromLow, toLow), min(fromHigh, toHigh)
		fromToward = clamp(middle.on(1-n)+scaled(high-low, s.along), min(low, high), max(low, high))
		toToward = fromToward
	}
	start := vecOn(s.from.normal(), out, clamp(fromToward, fromLow, fromHigh))
	end := vecOn(s.to.normal(), in, clamp(toToward, toLow, toHigh))
	s.start, s.end = start, end
	s.turn = vecOn(int(s.axis), end.on(int(s.axis)), start.on(1-int(s.axis)))
}

func (w *way) isStraight() bool { return (w.start.x == w.end.x) || (w.start.y == w.end.y) }

// leg is the floor that the vehicle sweeps between two places.
func (e *Plant) leg(from, to vec) box {
	return box{
		vec{min(from.x, to.x) - e.radius, min(from.y, to.y) - e.radius}, vec{max(from.x, to.x) + e.radius, max(from.y, to.y) + e.radius},
	}
}

// outside is how far a vehicle at a dock stands beyond the walls.
func (e *Plant) outside(dock vec) int32 {
	return max(0, e.inside.low.x-dock.x, e.inside.low.y-dock.y, dock.x-e.inside.high.x, dock.y-e.inside.high.y)
}

// byTrunks is the length of the way from one access's dock to another's.
func (a *arrangement) byTrunks(from, to *access) int {
	length := int(from.start.distance(from.turn) + to.start.distance(to.turn))
	i, u, j, v := int(from.trunk), from.turn, int(to.trunk), to.turn
	for i != j {
		if i < j {
			i, u, j, v = j, v, i, u
		}
		t := &a.trunks[i]
		crossing := t.at(a.trunks[t.parent].across)
		length, i, u = length+int(u.distance(crossing)), t.parent, crossing
	}
	return length + int(u.distance(v))
}
