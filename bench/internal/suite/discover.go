package suite

import (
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
	done map[string]bool
}

// run starts again after each benchmark that takes the process down.
func (d *discovery) run(ctx context.Context) error {
	for {
		err := d.attempt(ctx)
		f, failed := errors.AsType[*Failure](err)
		if !failed {
			return map[bool]error{false: err}[errors.Is(err, errEnded)]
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
	p, err := d.side.launch(ctx, d.pkg, 0, 0)
	if err != nil {
		return err
	}
	defer p.close()
	var before time.Duration // what the function has taken, with one operation of each benchmark
	for {
		m, err := p.hear()
		id := record.ID{Package: d.pkg.Path, Name: nameIn(m)}
		switch {
		case err != nil:
			return err
		case m.verb == "enter" && (d.done[id.Name] || !slices.Contains(d.pkg.Functions, id.Function()) && d.side.isPart):
			p.tell("skip")
		case m.verb == "enter":
			if p.enter(id.Name); len(p.entered) == 1 {
				before = 0
			}
		case m.verb == "ready":
			r := &Runner{process: p, id: record.ID{Package: d.pkg.Path, Name: p.entered[len(p.entered)-1]}, First: parseTiming(m)}
			if err := d.probe(r, before); err != nil {
				return err
			}
			before += r.First.Wall
		case m.verb == "left":
			d.left(id, m, p.leave(m))
		}
	}
}

func (d *discovery) probe(r *Runner, siblings time.Duration) error {
	depth := len(r.entered)
	rough, err := r.Ramp(roughLength)
	if err == nil {
		err = r.depart()
	}
	if f, failed := errors.AsType[*Failure](err); failed && len(r.entered) < depth {
		// It failed in an orderly way, and the process goes on.
		d.failures, d.done[r.id.Name] = append(d.failures, f), true
		return nil
	} else if err != nil {
		return err
	}
	b := &Benchmark{Sample: r.Kept.Sample(r.id), Rough: rough}
	if siblings < cheapSiblings {
		b.needs.Store(int32(Siblings))
	}
	d.benchmarks, d.done[r.id.Name] = append(d.benchmarks, b), true
	return nil
}

func (d *discovery) left(id record.ID, m message, err error) {
	d.done[id.Name] = true
	// A benchmark fails with any of its sub-benchmarks.
	if f, failed := errors.AsType[*Failure](err); failed && !slices.ContainsFunc(d.failures, func(inner *Failure) bool { return strings.HasPrefix(inner.Name, id.Name+"/") }) {
		d.failures = append(d.failures, f)
	}
	if m.field(1) == "skipped" {
		lines := strings.Split(strings.TrimSpace(m.field(2)), "\n")
		d.skips = append(d.skips, Skip{ID: id, Side: d.side.Role, Reason: strings.TrimSpace(lines[len(lines)-1])})
	}
}
