package paired

// A contest's pairs are laid out in advance, and looked at only as their number doubles.
const (
	// FirstLayouts are linked before anything is measured. More are linked only for what stays undecided.
	FirstLayouts = 8
	mostLayouts  = 32
	// pairsPerLayout lets a layout pass over a disturbed pair.
	pairsPerLayout = 2
	firstLook      = FirstLayouts * pairsPerLayout
)

// layoutOf is the layout of a contest's pair-th pair, from 0, and the number of layouts in use by then.
// Each group of layouts is gone through in turns, so that even a few pairs cover many.
func layoutOf(pair int) (layout, inUse int) {
	for from, to := 0, FirstLayouts; to <= mostLayouts; from, to = to, 2*to {
		if pair < to*pairsPerLayout {
			return from + pair%(to-from), to
		}
	}
	return pair % mostLayouts, mostLayouts
}

func isLook(pairs int) bool {
	multiple := pairs / firstLook
	return pairs%firstLook == 0 && multiple&(multiple-1) == 0
}
