package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver/layout"
)

// addRules adds what the flags say of the floor and the machines.
func (im *importer) addRules(p *layout.Problem) error {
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
	if err := im.addZones(p); err != nil {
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
		rule, err := im.parseApart(text)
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
		return fmt.Errorf("--max-ratio is for departments that have an area and no sides, and %s has none; --column area=… makes it use the areas", im.Machines)
	}
	return nil
}

// addZones passes over a zone column if no zone is given at all, as lists often use that word for something else.
func (im *importer) addZones(p *layout.Problem) error {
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
			return fmt.Errorf("%s: %q is in the zone %q, which has no place; add --zone %q", im.Machines, m.Name, m.Zone, m.Zone+",X,Y,WxH")
		default:
			passedOver, m.Zone = m.Zone, ""
		}
	}
	if passedOver != "" {
		im.notes = append(im.notes, fmt.Sprintf("%s: note: the zones are not used, as none has a place; give each one, as in --zone %q", im.Machines, passedOver+",X,Y,WxH"))
	}
	return nil
}

// parseApart tries each comma, as a name may hold one.
func (im *importer) parseApart(text string) (layout.Apart, error) {
	parts := strings.Split(text, ",")
	gap, err := strconv.ParseFloat(strings.TrimSpace(parts[len(parts)-1]), 64)
	if err != nil || len(parts) < 3 {
		return layout.Apart{}, fmt.Errorf("expected A,B,GAP, as in Paint,Welding,8")
	}
	unknown := parts[0]
	for i := 1; i < len(parts)-1; i++ {
		first, second := strings.Join(parts[:i], ","), strings.Join(parts[i:len(parts)-1], ",")
		if a, b := im.names.index(first), im.names.index(second); a >= 0 && b >= 0 {
			return layout.Apart{A: a, B: b, Gap: gap}, nil
		} else if a >= 0 {
			unknown = second
		}
	}
	return layout.Apart{}, fmt.Errorf("unknown machine %q%s", unknown, suggest.Hint(unknown, im.names.all))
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

// suggestFloor has room for the machines with their gaps all round, at about 3 to 2, and holds all that has a place.
func suggestFloor(p *layout.Problem) (width, height float64) {
	gap, taken := p.Floor.Aisle, 0.0
	for _, m := range p.Machines {
		if gap = max(gap, m.Clearance); m.Sides != nil {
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
		if hold(layout.Rect{Width: box.Width + p.Floor.Aisle, Height: box.Height + p.Floor.Aisle}); m.At != nil {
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
