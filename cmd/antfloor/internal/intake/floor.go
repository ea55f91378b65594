package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver/layout"
)

// addRules adds what the flags say of the floor and the machines.
func (im *importer) addRules(found *reading) error {
	p := &found.Problem
	p.Distance = layout.Distance(strings.ToLower(im.Distance))
	for _, text := range im.Blocked {
		area, ok := parseRect(text, p.Unit)
		if !ok {
			return fmt.Errorf("--blocked %q: expected X,Y,WIDTHxHEIGHT in the floor's unit, as in 14,8,1x1", text)
		}
		p.Floor.Blocked = append(p.Floor.Blocked, area)
	}
	if p.Distance == layout.Driven && im.Aisle == 0 {
		return errors.New("--distance driven needs --aisle, the width of the vehicle's way")
	}
	if err := im.addZones(found); err != nil {
		return err
	}
	for _, text := range im.Doors {
		first, second, _ := strings.Cut(text, ",")
		at, ok := parseLengths(strings.TrimSpace(first), strings.TrimSpace(second))
		if !ok {
			return fmt.Errorf("--door %q: expected X,Y in the floor's unit, as in 0,7.5", text)
		} else if im.Aisle == 0 {
			return fmt.Errorf("--door %s needs --aisle, the width of the way to it", text)
		}
		p.Floor.Doors = append(p.Floor.Doors, layout.Point{X: at[0], Y: at[1]})
	}
	for _, text := range im.Apart {
		rule, err := parseApart(text, found.list.names)
		if err != nil {
			return fmt.Errorf("--apart %q: %w", text, err)
		}
		p.Apart = append(p.Apart, rule)
	}
	hasAreas := false
	for i := range p.Machines {
		if m := &p.Machines[i]; m.Area > 0 {
			m.MaxRatio, hasAreas = cmp.Or(m.MaxRatio, im.MaxRatio), true
		}
	}
	if im.MaxRatio != 0 && !hasAreas {
		ways := []Way{wayTo("keep the sides", setFlag("max-ratio", "0"))}
		if l := found.list; l.has(area) {
			ways = append(ways, l.waysToTake(area, []int{l.col(area)})...)
		}
		return refuse(fmt.Errorf("--max-ratio is for departments that have an area and no sides, and %s has none", im.Machines), ways...)
	}
	return nil
}

// addZones passes over a zone column if no zone is given at all, as lists often use that word for something else.
func (im *importer) addZones(found *reading) error {
	p := &found.Problem
	for _, text := range im.Zones {
		parts := strings.Split(text, ",")
		cut := max(0, len(parts)-3)
		area, ok := parseRect(strings.Join(parts[cut:], ","), p.Unit)
		if !ok || cut == 0 {
			return fmt.Errorf("--zone %q: expected NAME,X,Y,WIDTHxHEIGHT in the floor's unit, as in Crane,0,0,48x12", text)
		}
		p.Floor.Zones = append(p.Floor.Zones, layout.Zone{Name: strings.TrimSpace(strings.Join(parts[:cut], ",")), Rect: area})
	}
	passedOver := ""
	for i := range p.Machines {
		m := &p.Machines[i]
		switch at := slices.IndexFunc(p.Floor.Zones, func(z layout.Zone) bool { return loosely(z.Name) == loosely(m.Zone) }); {
		case m.Zone == "":
		case at >= 0:
			m.Zone = p.Floor.Zones[at].Name
		case len(p.Floor.Zones) > 0:
			l := found.list
			cause := l.fault(l.rows[i], l.col(zone), "the zone %q has no place; add --zone %q", m.Zone, m.Zone+",X,Y,WxH")
			return refuse(cause, l.wayWithout(l.col(zone)))
		default:
			passedOver, m.Zone = m.Zone, ""
		}
	}
	if passedOver != "" {
		const note = "%s: note: the zones are not used, as none has a place; give each one, as in --zone %q"
		found.notes = append(found.notes, fmt.Sprintf(note, im.Machines, passedOver+",X,Y,WxH"))
	}
	return nil
}

// parseApart tries each comma, as a name may hold one.
func parseApart(text string, known *names) (layout.Apart, error) {
	parts := strings.Split(text, ",")
	gap, err := strconv.ParseFloat(strings.TrimSpace(parts[len(parts)-1]), 64)
	if err != nil || len(parts) < 3 {
		return layout.Apart{}, fmt.Errorf("expected A,B,GAP, as in Paint,Welding,8")
	}
	unknown := parts[0]
	for i := 1; i < len(parts)-1; i++ {
		first, second := strings.Join(parts[:i], ","), strings.Join(parts[i:len(parts)-1], ",")
		if a, b := known.index(first), known.index(second); a >= 0 && b >= 0 {
			return layout.Apart{A: a, B: b, Gap: gap}, nil
		} else if a >= 0 {
			unknown = second
		}
	}
	return layout.Apart{}, fmt.Errorf("unknown machine %q%s", unknown, suggest.Hint(unknown, known.all))
}

func roundUp(length float64) float64 {
	digit := math.Pow10(int(math.Floor(math.Log10(length))) - 1)
	return tidy(math.Ceil(length/digit) * digit)
}

func usualSide(machines []layout.Machine) float64 {
	var area float64
	for _, m := range machines {
		area += max(m.Area, m.Width*m.Height)
	}
	return roundUp(math.Sqrt(area / float64(len(machines))))
}

// findFloor takes a table that has the floor's size and nothing else. Without one it refuses, and suggests a size.
func (r *reading) findFloor(lists []*machineList) error {
	for _, l := range lists {
		if l.err != nil || len(l.machines) != 1 || !l.has(width) || l.unit != r.Unit || l.table.overlaps(r.list.table) {
			continue
		}
		if m := l.machines[0]; hasAny(m.Name+" "+strings.Join(l.table.caption(), " "), floorWords) {
			r.Floor.Width, r.Floor.Height, l.Notes = m.Width, m.Height, nil
			r.tell(l.grid, fmt.Sprintf("the floor, %sx%s%s; --floor overrules it", display.Plain(m.Width), display.Plain(m.Height), r.Unit))
			return r.Validate()
		}
	}
	width, height := suggestFloor(&r.Problem)
	floor := fmt.Sprintf("%sx%s%s", display.Plain(width), display.Plain(height), r.Unit)
	cause := fmt.Errorf("--floor is missing: give the floor's size; these machines would fit --floor %s", floor)
	return refuse(cause, wayTo("take a floor with room to spare", setFlag("floor", floor)))
}

// suggestFloor has room for the machines with their gaps all round, at about 3 to 2, and holds all that has a place.
func suggestFloor(p *layout.Problem) (width, height float64) {
	gap, taken := p.Floor.Aisle, 0.0
	for _, m := range p.Machines {
		gap = max(gap, m.Clearance)
		if m.Sides != nil {
			gap = max(gap, slices.Max(m.Sides.KeepFree[:]))
		}
	}
	var least layout.Point
	hold := func(r layout.Rect) { least = layout.Point{X: max(least.X, r.X+r.Width), Y: max(least.Y, r.Y+r.Height)} }
	for _, r := range p.Floor.Blocked {
		hold(r)
		taken += r.Width * r.Height
	}
	for _, z := range p.Floor.Zones {
		hold(z.Rect)
	}
	for _, door := range p.Floor.Doors {
		hold(layout.Rect{X: door.X, Y: door.Y})
	}
	for _, m := range p.Machines {
		side := max(math.Sqrt(m.Area), m.MinSide)
		box := m.Footprint(layout.Spot{Width: side, Height: side})
		hold(layout.Rect{Width: box.Width + p.Floor.Aisle, Height: box.Height + p.Floor.Aisle})
		if m.At != nil {
			hold(m.Footprint(*m.At))
		}
		taken += (box.Width + gap) * (box.Height + gap)
	}
	for _, rule := range p.Apart {
		a, b := &p.Machines[rule.A], &p.Machines[rule.B]
		hold(layout.Rect{Width: 1.2 * (rule.Gap + max(a.Width, a.Height, math.Sqrt(a.Area)) + max(b.Width, b.Height, math.Sqrt(b.Area)))})
	}
	const roomToPack = 1.35
	width = max(least.X, math.Sqrt(1.5*roomToPack*taken))
	return roundUp(width), roundUp(max(least.Y, roomToPack*taken/width))
}
