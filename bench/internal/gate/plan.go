package gate

import (
	"context"
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// Plan is what one comparison measures, and what it knows without.
type Plan struct {
	Base, Head *Side
	// Contests whose base is not Base are for added benchmarks, run against the base's code.
	Contests []*paired.Contest
	// Unchanged maps a benchmark of the head that needs no timing to its name in the base.
	Unchanged map[record.ID]record.ID
	// Effects says why each of the others is timed.
	Effects map[record.ID]impact.Effect
	// Differing has the functions whose code differs, by the package of the benchmark.
	Differing map[string]symbol.Set
	Uncovered []edits.Function
	Warnings  []string
}

// Plan builds and traces what it must, and times nothing.
func (g *Gate) Plan(ctx context.Context, base, head *Side) (*Plan, error) {
	answer, err := g.examine(ctx, base, head)
	if err != nil {
		return nil, err
	}
	p := &Plan{
		Base: base, Head: head, Unchanged: map[record.ID]record.ID{},
		Effects: answer.Timed, Differing: answer.Differing, Uncovered: answer.Uncovered,
	}
	for _, id := range head.IDs() {
		if _, timed := p.Effects[id]; !timed {
			p.Unchanged[id] = record.ID{Package: base.PackageAt(head.Subject, head.Package(id)).Path, Name: id.Name}
		}
	}
	p.Contests = slices.DeleteFunc(paired.Contests(base.Side, head.Side), func(c *paired.Contest) bool {
		_, unchanged := p.Unchanged[c.ID()]
		return unchanged
	})
	p.Warnings = slices.Concat(ignoredCode(base), ignoredAtRunTime(answer.Untracked),
		p.ownSourceWarning(), record.Renumbered(base.IDs(), head.IDs()))
	return p, g.backport(ctx, p)
}

// examine also discovers the head, and what is needed of the base.
func (g *Gate) examine(ctx context.Context, base, head *Side) (*impact.Answer, error) {
	if !g.All {
		// What is timed after all gets its own text back, for the line numbers in profiles.
		restore := head.BorrowComments(base.Subject)
		defer restore()
	}
	if err := g.Discover(ctx, head, head.Packages...); err != nil {
		return nil, err
	}
	answer, err := g.Examine(ctx, base.Subject, head.Subject)
	if err != nil {
		return nil, err
	}
	return answer, g.Discover(ctx, base, neededOfBase(base, head, answer.Touched)...)
}

// neededOfBase leaves out each package that is known to have the head's benchmarks, all unchanged.
func neededOfBase(base, head *Side, touched []*build.Package) []*build.Package {
	return slices.DeleteFunc(slices.Clone(base.Packages), func(former *build.Package) bool {
		pkg := head.PackageAt(base.Subject, former)
		return pkg != nil && slices.Equal(former.Functions, pkg.Functions) && !slices.Contains(touched, pkg) &&
			!slices.ContainsFunc(head.Failures, func(f *suite.Failure) bool { return f.Package == pkg.Path })
	})
}

func ignoredAtRunTime(names []string) []string {
	if len(names) == 0 {
		return nil
	}
	const warning = "benchmarks use %s, which git ignores or which lies outside " +
		"each side's copy, so both sides get today's, and a change there is not measured"
	return []string{fmt.Sprintf(warning, Some(names))}
}

func (p *Plan) ownSourceWarning() []string {
	var names []string
	tests := map[*build.Package]*edits.Tests{}
	for _, c := range p.Contests {
		former, pkg := p.Base.Package(c.IDs[0]), p.Head.Package(c.ID())
		for _, each := range []*build.Package{former, pkg} {
			if tests[each] == nil {
				tests[each] = edits.ReadTests(each)
			}
		}
		if function := c.ID().Function(); !slices.Contains(names, function) && tests[pkg].Rewrites(tests[former], function) {
			names = append(names, function)
		}
	}
	if slices.Sort(names); len(names) == 0 {
		return nil
	}
	const warning = "the benchmark's own source differs between the sides, so " +
		"they may not do the same work: %s; --benchmarks-from gives both the same"
	return []string{fmt.Sprintf(warning, Some(names))}
}

// backport tries each added benchmark on the base's code: all of a package at once or, failing that, one by one.
func (g *Gate) backport(ctx context.Context, p *Plan) error {
	counterparts := record.Counterparts(p.Base.IDs(), p.Head.IDs())
	for _, pkg := range p.Head.Packages {
		added := slices.DeleteFunc(p.Head.IDs(), func(id record.ID) bool {
			_, unchanged := p.Unchanged[id]
			_, matched := counterparts[id]
			return id.Package != pkg.Path || unchanged || matched || p.Base.Explains(id)
		})
		former := p.Base.PackageAt(p.Head.Subject, pkg)
		if former == nil && len(added) > 0 {
			former = p.Base.Untested(p.Head.Target, pkg)
		}
		if former == nil || len(added) == 0 {
			continue
		}
		var functions []string
		for _, id := range added {
			functions = append(functions, id.Function())
		}
		functions = slices.Compact(functions)
		for groups := [][]string{functions}; len(groups) > 0; groups = groups[1:] {
			side := p.Base.With(edits.ReadTests(pkg).Backport(former, groups[0]))
			if err := g.Session.Discover(ctx, side, side.Packages...); err != nil {
				return err
			}
			const mostTriedAlone = 12
			if len(side.Benchmarks) == 0 && len(groups[0]) > 1 {
				groups = slices.AppendSeq(groups, slices.Chunk(functions[:min(len(functions), mostTriedAlone)], 1))
			}
			for _, id := range added {
				if before := (record.ID{Package: former.Path, Name: id.Name}); side.Find(before) != nil {
					p.Contests = append(p.Contests, &paired.Contest{
						Sides: [2]*suite.Side{side, p.Head.Side}, IDs: [2]record.ID{before, id},
					})
				}
			}
		}
	}
	return nil
}
