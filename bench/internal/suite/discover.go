package suite

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// roughLength is enough to know a benchmark's speed within a factor.
const roughLength = 2 * time.Millisecond

// cheapSiblings is the most that they may add to each process, to run first whether it needs them or not.
const cheapSiblings = 5 * time.Millisecond

// discovery is one pass over a package's benchmarks, in their order, as go test makes it.
type discovery struct {
	side       *Side
	pkg        *build.Package
	benchmarks []*Benchmark
	failures   []*Failure
	skips      []Skip
	// done has the benchmarks that need not be entered again after a crash.
	done    map[string]bool
	startUp time.Duration
}

// run starts again after each benchmark that takes the process down.
func (d *discovery) run(ctx context.Context) error {
	if d.pkg.Ungrafted() != nil {
		return d.runPlainly(ctx)
	}
	for {
		err := d.attempt(ctx)
		f, failed := errors.AsType[*Failure](err)
		if errors.Is(err, errEnded) {
			return nil
		} else if !failed {
			return err
		}
		// A process whose benchmark has failed exits with 1, which is no news.
		if f.Name != "" || len(d.failures) == 0 {
			d.failures = append(d.failures, f)
		}
		if f.Name == "" || d.done[f.Name] {
			return nil
		}
		d.done[f.Name] = true
	}
}

func (d *discovery) attempt(ctx context.Context) error {
	started := time.Now()
	p, err := d.side.launch(ctx, d.pkg, 0, 0)
	if err != nil {
		return err
	}
	defer p.close()
	var before time.Duration // what the function has taken, with one operation of each benchmark
	for {
		m, err := p.hear()
		d.startUp = cmp.Or(d.startUp, time.Since(started))
		id := record.ID{Package: d.pkg.Path, Name: nameIn(m)}
		switch {
		case err != nil:
			return err
		case m.verb == "enter" && (d.done[id.Name] || !slices.Contains(d.pkg.Functions, id.Function()) && d.side.isPart):
			p.tell("skip")
		case m.verb == "enter":
			if p.enter(id.Name, "go"); len(p.entered) == 1 {
				before = 0
			}
		case m.verb == "ready":
			r := &Runner{process: p, id: record.ID{Package: d.pkg.Path, Name: p.current()}, First: parseTiming(m)}
			if err := d.probe(r, before); err != nil {
				return err
			}
			before += r.First.Wall
		case m.verb == "left":
			d.left(id, m, p.leave(m))
		}
	}
}

func (d *discovery) probe(r *Runner, before time.Duration) error {
	path := slices.Clone(r.entered)
	one, rough, err := r.sketch()
	if err == nil {
		err = r.depart()
	}
	if f, failed := errors.AsType[*Failure](err); failed && len(r.entered) < len(path) {
		// It failed in an orderly way, and the process goes on.
		d.failures, d.done[r.id.Name] = append(d.failures, f), true
		return nil
	} else if err != nil {
		return err
	}
	b := &Benchmark{Sample: r.Kept.Sample(r.id), Rough: rough, Call: one.Wall, startUp: d.startUp, Path: path}
	if before < cheapSiblings {
		b.needs.Store(int32(siblings))
	}
	d.benchmarks, d.done[r.id.Name] = append(d.benchmarks, b), true
	return nil
}

// sketch runs ever more operations, as go test does, but only up to roughLength. It keeps the last turn, with the
// memory that go test's longer run would show: so short a turn is too few operations to spread a set-up over.
func (r *Runner) sketch() (one, last Timing, err error) {
	one = r.First
	if r.First.Wall < 4*roughLength {
		// The first call may have paid for what no later one does.
		one, err = r.Run(Turn{Operations: 1, Core: AnyCore})
	}
	before := one
	for last = one; err == nil && last.Operations < mostOperations; {
		if last.Wall >= roughLength/2 && (last.Operations > 1 || last.Wall >= 4*roughLength) {
			break
		}
		before = last
		last, err = r.Run(last.Toward(roughLength))
	}
	r.Forget()
	r.Kept.Add(last.withSetUpSpread(before))
	return one, last, err
}

func (d *discovery) left(id record.ID, m message, err error) {
	d.done[id.Name] = true
	// A benchmark fails with any of its sub-benchmarks.
	f, failed := errors.AsType[*Failure](err)
	if failed && !slices.ContainsFunc(d.failures, func(inner *Failure) bool { return strings.HasPrefix(inner.Name, id.Name+"/") }) {
		d.failures = append(d.failures, f)
	}
	if m.field(1) == "skipped" {
		lines := strings.Split(strings.TrimSpace(m.field(2)), "\n")
		d.skips = append(d.skips, Skip{ID: id, Side: d.side.Role, Reason: strings.TrimSpace(lines[len(lines)-1])})
	}
}
