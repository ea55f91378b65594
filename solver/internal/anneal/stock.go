package anneal

import (
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

const (
	// A run from a member of the stock joins the schedule between these heats.
	leastReheat, mostReheat = 0.3, 0.8
	// reheatLength is such a run's share of a full one.
	reheatLength = 0.3
	// No run starts from scratch after this share of the search.
	lastFresh = 0.7
)

// stock keeps the layouts that later runs start from. Done is the share of the search that is over.
type stock interface {
	add(m member, done float64)
	// isDue reports whether a run with that luck, from 0 to 1, starts from a member.
	isDue(done, luck float64) bool
	pick(done float64, random *portable.Stream) (parent member, kin []Relative)
}

// member is a layout in the stock. Its descendants share its line.
type member struct {
	layout *layout.Layout
	cost   float64
	line   int
	genes  []float64
	// Only a Breeder has these.
	traits  []float32
	isDraft bool
}
