package impact

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/trace"
)

// lead is what a sibling gets that runs only for what it leaves behind.
const lead = 20 * time.Millisecond

// runAtLength runs each function in a process of its own, as it would be timed.
func (x *examination) runAtLength(ctx context.Context) {
	visits := x.visits()
	batches := x.batches(slices.DeleteFunc(slices.Clone(x.benchmarks), func(b *suite.Benchmark) bool { return visits[b] == suite.Visit{} }))
	runs := make([]*trace.Run, len(batches))
	x.count(len(visits), 0)
	var group sync.WaitGroup
	for i, batch := range batches {
		if runs[i] = (&trace.Run{Failure: x.code.untraced}); x.code.tracer == nil {
			continue
		}
		visit := x.upTo(batch, func(name string) suite.Visit { return cmp.Or(visits[named(batch, name)], suite.Visit{Length: lead}) })
		group.Go(func() {
			runs[i] = x.trace(ctx, x.code, trace.Job{Visit: visit})
			x.count(0, len(batch))
		})
	}
	group.Wait()
	for i, batch := range batches {
		x.weighRun(runs[i])
		for _, b := range batch {
			x.keep(b, visits[b], runs[i])
		}
	}
}

// visits has a long one for each benchmark that could yet meet the change, or a function that is uncovered so far.
func (x *examination) visits() map[*suite.Benchmark]suite.Visit {
	visits, uncovered := map[*suite.Benchmark]suite.Visit{}, x.uncovered()
	anyMet := x.evidence.first != nil && x.meets(x.evidence.first.All)
	for _, b := range x.benchmarks {
		switch {
		case x.isTimed(b):
			if x.reaches.includes(b.Function(), uncovered) {
				visits[b] = suite.Visit{Length: suite.FullLength}
			}
		case x.recall(b):
		case x.mayMeetChange(b.Function()):
			visits[b] = suite.Visit{Length: suite.FullLength}
		case anyMet:
			// This shows that it does not need what another function leaves behind.
			visits[b] = suite.Visit{Operations: 1}
		}
	}
	return visits
}

func named(benchmarks []*suite.Benchmark, name string) *suite.Benchmark {
	if i := slices.IndexFunc(benchmarks, func(b *suite.Benchmark) bool { return b.Name == name }); i >= 0 {
		return benchmarks[i]
	}
	return nil
}

// recall weighs a long trace that either side has from before. If that is the other's and meets no change, this
// side would leave the same.
func (x *examination) recall(b *suite.Benchmark) (found bool) {
	if t := x.evidence.long[b.Name]; t != nil {
		x.weigh(b.Name, t)
		return true
	}
	t := x.other.evidence[x.own.Tree.Relative(x.pkg.Dir)].long[b.Name]
	if t == nil || x.meets(t.Before) || slices.ContainsFunc(t.Own, x.meets) {
		return false
	}
	x.evidence.long[b.Name] = t
	return x.recall(b)
}

func (x *examination) meets(e trace.Evidence) bool {
	return len(executed(x.diff, e)) > 0 || x.files.used(e) != ""
}

func (x *examination) keep(b *suite.Benchmark, visit suite.Visit, run *trace.Run) {
	switch t := run.Traces[b.Name]; {
	// A benchmark that panics can seem to end well, before the process dies.
	case t == nil || t.Skipped || run.Failure != nil:
		if x.coverReach(b.Function()); !x.isTimed(b) {
			x.time(b.Name, Effect{
				Why: "it may meet the change, and cannot be traced" + cmp.Or(causeOf(run), ": it does not run by itself"),
			})
		}
	case visit.Length == suite.FullLength:
		x.evidence.long[b.Name] = t
	}
}

// batches has one for each process, the largest first. A function with many benchmarks is split, so that no core idles.
func (x *examination) batches(benchmarks []*suite.Benchmark) (batches [][]*suite.Benchmark) {
	const fewest = 4
	for _, function := range x.functions {
		own := slices.DeleteFunc(slices.Clone(benchmarks), func(b *suite.Benchmark) bool { return b.Function() != function })
		parts := min(x.cores.count, max(1, len(own)/fewest))
		for part := 0; part < parts && len(own) > 0; part++ {
			batches = append(batches, own[part*len(own)/parts:(part+1)*len(own)/parts])
		}
	}
	slices.SortStableFunc(batches, func(a, b []*suite.Benchmark) int { return len(b) - len(a) })
	return batches
}

// upTo visits the benchmarks of one function, as far as the last of a batch, and no others.
func (x *examination) upTo(batch []*suite.Benchmark, visit func(name string) suite.Visit) func(string) suite.Visit {
	last := batch[len(batch)-1]
	entered := map[string]bool{}
	for _, b := range x.benchmarks[:slices.Index(x.benchmarks, last)+1] {
		for _, name := range b.Path {
			entered[name] = b.Function() == last.Function()
		}
	}
	return func(name string) suite.Visit {
		if !entered[name] {
			return suite.Visit{}
		}
		return visit(name)
	}
}

func (q *question) count(wanted, done int) {
	q.locked(func() {
		if q.runs.wanted, q.runs.done = q.runs.wanted+wanted, q.runs.done+done; q.runs.wanted > 0 {
			q.session.Progress.Bar(float64(q.runs.done)/float64(q.runs.wanted), "finding which benchmarks meet the change")
		}
	})
}
