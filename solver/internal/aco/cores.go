package aco

import (
	"cmp"
	"maps"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
)

// ownSlots is the cores whose maps a kernel keeps through a walk. The rest share a slot for each orientation.
const ownSlots = 12

// family is the shapes whose shadows differ by the same whole cells for every box.
type family struct {
	clearance choice.Fine
	// phases counts, along x and y, the places within a cell at which a shape's size has crossed an edge.
	phases [2]int
}

// shareCores gives each shape a core, and returns the number of slots that they use.
func (s *site) shareCores(kinds []*choice.Kind) (slots int) {
	var shapes []*choice.Shape
	least := [2]choice.Fine{choice.MaxSide * choice.OneCell, choice.MaxSide * choice.OneCell}
	for _, kind := range kinds {
		for i := range kind.Shapes {
			shape := &kind.Shapes[i]
			shape.Slot, shapes, least = i, append(shapes, shape), [2]choice.Fine{min(least[0], shape.Width), min(least[1], shape.Height)}
		}
	}
	families, edges := map[family][]*choice.Shape{}, map[choice.Fine][2][]choice.Fine{}
	for _, shape := range shapes {
		if _, known := edges[shape.Clearance]; !known {
			edges[shape.Clearance] = s.edgePhases(shape.Clearance)
		}
		key := family{clearance: shape.Clearance}
		for axis, size := range sizeOf(shape) {
			key.phases[axis], _ = slices.BinarySearch(edges[shape.Clearance][axis], phase(size))
		}
		families[key] = append(families[key], shape)
	}
	var sharers [][]*choice.Shape
	for _, members := range slices.Collect(maps.Values(families)) {
		for _, column := range splitAlong(0, members, least[0], choice.MaxSide) {
			sharers = append(sharers, splitAlong(1, column, least[1], choice.MostTaller)...)
		}
	}
	slices.SortFunc(sharers, func(a, b []*choice.Shape) int {
		return cmp.Or(len(b)-len(a), slices.Index(shapes, a[0])-slices.Index(shapes, b[0]))
	})
	for i, group := range sharers {
		first := group[0]
		core := &choice.Core{
			Width:     first.Width - choice.Fine(first.Spread[0])*choice.OneCell,
			Height:    first.Height - choice.Fine(first.Spread[1])*choice.OneCell,
			Clearance: first.Clearance,
		}
		for _, shape := range group {
			if shape.Core, shape.Slot = core, ownSlots+shape.Slot; i < ownSlots {
				shape.Slot = i
			}
			slots = max(slots, shape.Slot+1)
		}
	}
	return slots
}

func sizeOf(shape *choice.Shape) [2]choice.Fine { return [2]choice.Fine{shape.Width, shape.Height} }

func phase(length choice.Fine) choice.Fine { return length & (choice.OneCell - 1) }

// edgePhases lists where within a cell a box can start, along x and y, for a shape that keeps a clearance.
func (s *site) edgePhases(clearance choice.Fine) (phases [2][]choice.Fine) {
	for _, m := range s.machines {
		add := func(gap choice.Fine) {
			gap = max(gap, clearance)
			phases[0], phases[1] = append(phases[0], phase(-gap)), append(phases[1], phase(-gap))
			if m.home != nil {
				phases[0], phases[1] = append(phases[0], phase(m.home.box.X0-gap)), append(phases[1], phase(m.home.box.Y0-gap))
			}
		}
		add(m.kind.Shapes[0].Clearance)
		for _, rule := range m.apart {
			add(rule.gap)
		}
	}
	for axis := range phases {
		slices.Sort(phases[axis])
		phases[axis] = slices.Compact(phases[axis])
	}
	return phases
}

// splitAlong groups shapes by size, and sets how far each spreads past the least of its group. That is at most the
// length of the least one's shortest shadow, so that two copies of any shadow leave no gap between them.
func splitAlong(axis int, shapes []*choice.Shape, leastBox choice.Fine, mostSpread int) (groups [][]*choice.Shape) {
	slices.SortStableFunc(shapes, func(a, b *choice.Shape) int { return cmp.Compare(sizeOf(a)[axis], sizeOf(b)[axis]) })
	for len(shapes) > 0 {
		least, count := sizeOf(shapes[0])[axis], 0
		shadow := int((least + leastBox - 1) >> choice.FineBits)
		for ; count < len(shapes); count++ {
			spread := int(sizeOf(shapes[count])[axis]>>choice.FineBits - least>>choice.FineBits)
			if spread > min(shadow, mostSpread) {
				break
			}
			shapes[count].Spread[axis] = spread
		}
		groups, shapes = append(groups, shapes[:count]), shapes[count:]
	}
	return groups
}
