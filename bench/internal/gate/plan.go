package gate

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Plan is what one comparison measures, and what it knows without.
type Plan struct {
	Base, Head *Side
	// Contests whose base is not Base are for added benchmarks, run against the base's code.
	Contests []*paired.Contest
	// Unchanged maps a benchmark of the head that needs no timing to its name in the base.
	Unchanged map[record.ID]record.ID
	Uncovered []impact.Function
	Warnings  []string

	change  *impact.Change
	effects map[record.ID]impact.Effect
}

func functionOf(id record.ID) record.ID { return record.ID{Package: id.Package, Name: id.Function()} }

// Plan builds and tries what it must, and times nothing.
func (g *Gate) Plan(ctx context.Context, base, head *Side) (*Plan, error) {
	p := &Plan{Base: base, Head: head, Unchanged: map[record.ID]record.ID{}, change: impact.Between(base.snapshot, head.snapshot), effects: map[record.ID]impact.Effect{}}
	if err := g.Discover(ctx, head, head.Packages...); err != nil {
		return nil, err
	}
	if err := g.Discover(ctx, base, p.findEffects(g.All)...); err != nil {
		return nil, err
	}
	ran, err := g.probe(ctx, p)
	if err != nil {
		return nil, err
	}
	for _, c := range paired.Contests(base.Side, head.Side) {
		if _, unchanged := p.Unchanged[c.ID()]; !unchanged {
			level := p.effects[functionOf(c.ID())].Level
			c.Brief = !g.All && (level == impact.Faint || level == impact.IfRun && !ran[c.ID()])
			p.Contests = append(p.Contests, c)
		}
	}
	p.Warnings = slices.Concat(ignoredCode(base), p.ownSourceWarning(), record.Renumbered(base.IDs(), head.IDs()))
	return p, g.backport(ctx, p)
}

// findEffects returns the packages of the base that have to be built.
func (p *Plan) findEffects(all bool) []*build.Package {
	needed := slices.Clone(p.Base.Packages)
	for _, pkg := range p.Head.Packages {
		former := p.Base.packageAt(p.Head, pkg)
		spared := former != nil && slices.Equal(former.Functions, pkg.Functions) && !all &&
			!slices.ContainsFunc(p.Head.Failures, func(f *suite.Failure) bool { return f.Package == pkg.Path })
		for _, function := range pkg.Functions {
			effect := p.change.On(pkg, function, p.Head.Opened[pkg.Path])
			p.effects[record.ID{Package: pkg.Path, Name: function}], spared = effect, spared && effect.Level == impact.Unchanged
		}
		if spared {
			needed = slices.DeleteFunc(needed, func(other *build.Package) bool { return other == former })
		}
	}
	for _, id := range p.Head.IDs() {
		if effect, known := p.effects[functionOf(id)]; !known {
			p.effects[functionOf(id)] = impact.Effect{Level: impact.Touched}
		} else if effect.Level == impact.Unchanged && !all {
			p.Unchanged[id] = record.ID{Package: p.Base.packageAt(p.Head, p.Head.Package(id)).Path, Name: id.Name}
		}
	}
	return needed
}

// probe finds which benchmarks run a changed function, and which changed functions none runs. One that cannot be
// probed is taken to run all that it might.
func (g *Gate) probe(ctx context.Context, p *Plan) (map[record.ID]bool, error) {
	const probeLength = 25 * time.Millisecond
	probed, ran, covered := map[string]*build.Package{}, map[record.ID]bool{}, map[string]bool{}
	for _, b := range p.Head.Benchmarks {
		if probed[b.Package] == nil && len(p.effects[functionOf(b.ID)].Probes) > 0 {
			probed[b.Package] = p.change.Probed(p.Head.Package(b.ID))
		}
	}
	_ = g.Link(ctx, 1, slices.Collect(maps.Values(probed))...) // what fails shows below
	for i, b := range p.Head.Benchmarks {
		wanted := p.effects[functionOf(b.ID)].Probes
		if len(wanted) == 0 {
			continue
		}
		g.Progress.Bar(float64(i)/float64(len(p.Head.Benchmarks)), "finding which benchmarks run the change")
		hit, err := p.Head.Ran(ctx, probed[b.Package], b, probeLength, wanted)
		if err != nil && !isFailure(err) {
			return nil, err
		}
		for _, probe := range wanted {
			if hit[probe] || err != nil {
				ran[b.ID], covered[probe] = true, true
			}
		}
	}
	p.Uncovered = slices.DeleteFunc(slices.Clone(p.change.Functions), func(f impact.Function) bool { return f.IsTest() || covered[f.Probe()] })
	return ran, nil
}

func (p *Plan) ownSourceWarning() []string {
	var names []string
	for id, effect := range p.effects {
		if effect.OwnSource {
			names = append(names, id.Name)
		}
	}
	if slices.Sort(names); len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the benchmark's own source differs between the sides, so they may not do the same work: %s; --benchmarks-from gives both the same", Some(slices.Compact(names)))}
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
		former := p.Base.packageAt(p.Head, pkg)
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
			side := p.Base.With(p.change.Backported(former, pkg, groups[0]))
			if err := g.Session.Discover(ctx, side, side.Packages...); err != nil {
				return err
			}
			const mostTriedAlone = 12
			if len(side.Benchmarks) == 0 && len(groups[0]) > 1 {
				groups = slices.AppendSeq(groups, slices.Chunk(functions[:min(len(functions), mostTriedAlone)], 1))
			}
			for _, id := range added {
				if before := (record.ID{Package: former.Path, Name: id.Name}); side.Find(before) != nil {
					p.Contests = append(p.Contests, &paired.Contest{Sides: [2]*suite.Side{side, p.Head.Side}, IDs: [2]record.ID{before, id}})
				}
			}
		}
	}
	return nil
}

// Weight is the number of full contests that its contests are worth.
func Weight(contests []*paired.Contest) (weight float64) {
	for _, c := range contests {
		weight += c.Weight()
	}
	return weight
}
