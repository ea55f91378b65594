package paired

import (
	"context"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

const (
	// FirstLayouts are linked for every contest. With fewer, their luck could not be told from a change of a tenth.
	FirstLayouts = 8
	// keptLayouts bring a luck of 3% a layout down to the precision that is aimed at. Any more are linked for one
	// contest and then removed, as a binary can have tens of megabytes.
	keptLayouts = 48
	// freshAfter is when a run may start on those. A shorter one would end before they weigh much beside the kept ones.
	freshAfter = 20 * time.Second
)

// layouts counts the link orders that each package has. A failure to link shows again when the binary is run.
type layouts map[*build.Package]int

func (c *Contest) packages() [2]*build.Package {
	return [2]*build.Package{c.Sides[0].Package(c.IDs[0]), c.Sides[1].Package(c.IDs[1])}
}

// linkFirst makes only two if linking would take many times as long as measuring.
func linkFirst(ctx context.Context, session *suite.Session, contests []*Contest, budget time.Duration) layouts {
	count, l := FirstLayouts, layouts{}
	if budget < time.Second {
		count = 2
	}
	var packages []*build.Package
	for _, c := range contests {
		for _, p := range c.packages() {
			if l[p] == 0 {
				packages, l[p] = append(packages, p), count
			}
		}
	}
	_ = session.Link(ctx, count, packages...)
	return l
}

// next is the layout that a contest has used least. While their luck is most of its interval, that may be a new one.
func (l layouts) next(ctx context.Context, c *Contest, mayLink bool) int {
	packages := c.packages()
	uses := make([]int, min(l[packages[0]], l[packages[1]]))
	for _, r := range slices.Concat(c.rounds, c.full) {
		// One that was resumed may have used more than are linked now.
		if r.layout < len(uses) {
			uses[r.layout]++
		}
	}
	if c.needsFullRuns() {
		return len(c.full) % len(uses)
	}
	if !mayLink || !c.needsLayouts() || slices.Min(uses) == 0 || len(uses) >= keptLayouts {
		return slices.Index(uses, slices.Min(uses))
	}
	c.link(ctx, len(uses))
	for _, p := range packages {
		l[p] = max(l[p], len(uses)+1)
	}
	return len(uses)
}

func (c *Contest) needsLayouts() bool {
	return slices.ContainsFunc(c.Results, func(r judge.Result) bool { return r.NeedsLayouts })
}

func (c *Contest) link(ctx context.Context, layout int) {
	_ = suite.Both(func(side int) error {
		_, err := c.packages()[side].Binary(ctx, layout)
		return err
	})
}

// freshLayout is one that a contest has never used, if more rounds in the kept ones would not average their luck out.
// It gets as many rounds as the others had, so that all weigh the same. There are none if no such layout is wanted.
func (r *run) freshLayout(c *Contest) (layout, rounds int) {
	used := map[int]bool{}
	for _, round := range c.rounds {
		used[round.layout], layout = true, max(layout, round.layout+1)
	}
	if r.spent < freshAfter || len(used) < keptLayouts || !c.needsLayouts() {
		return 0, 0
	}
	return layout, len(c.rounds) / len(used)
}

func (r *run) addFreshRounds(ctx context.Context, c *Contest, layout, rounds int) (err error) {
	c.link(ctx, layout)
	for ; rounds > 0 && err == nil; rounds-- {
		err = r.addRound(ctx, c, layout)
	}
	for _, p := range c.packages() {
		p.Forget(layout)
	}
	return err
}
