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
	// mostLayouts bring a luck of 3% a layout down to the precision that is aimed at.
	mostLayouts = 48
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
	needsMore := slices.ContainsFunc(c.Results, func(r judge.Result) bool { return r.NeedsLayouts })
	if !mayLink || !needsMore || slices.Min(uses) == 0 || len(uses) >= mostLayouts {
		return slices.Index(uses, slices.Min(uses))
	}
	_ = suite.Both(func(side int) error {
		_, err := packages[side].Binary(ctx, len(uses))
		return err
	})
	for _, p := range packages {
		l[p] = max(l[p], len(uses)+1)
	}
	return len(uses)
}
