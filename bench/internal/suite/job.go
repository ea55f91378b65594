package suite

import (
	"errors"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/record"
)

// Job says how to start a process for one benchmark.
type Job struct {
	ID     record.ID
	Layout int
	// Procs is GOMAXPROCS, or 0 for the default.
	Procs int
	// Length is a -benchtime. With one, the process waits before the benchmark's first call, for RunAsUsual.
	Length time.Duration
}

// company is which other benchmarks run first in a process, for the state that they leave.
type company int32

// From least to most. The zero value is none.
const (
	// siblings are those before it in the same top-level function.
	siblings company = iota + 1
	// everyone is all before it in the package.
	everyone
)

// route is the way that a process takes to its benchmark.
type route struct {
	Job
	path    []string
	company company
	// counts has the operations for each benchmark of the company. Without one, it runs a single operation.
	counts map[string]int
}

// route sends a run as usual past its siblings, as go test does, unless they would take longer than the run.
// Together they get a tenth of its length: enough to leave their state behind.
func (s *Side) route(job Job) route {
	b := s.Find(job.ID)
	r := route{Job: job, path: b.Path, company: company(b.needs.Load()), counts: map[string]int{}}
	earlier := slices.DeleteFunc(slices.Clone(s.Benchmarks[:slices.Index(s.Benchmarks, b)]), func(other *Benchmark) bool {
		return job.Length == 0 || other.Package != b.Package || other.Function() != b.Function()
	})
	var least time.Duration
	for _, sibling := range earlier {
		r.counts[sibling.Name], least = sibling.Rough.Filling(job.Length/10/time.Duration(len(earlier))), least+sibling.Rough.Wall
	}
	if least < job.Length {
		r.company = max(r.company, siblings)
	}
	return r
}

func (r route) admits(name string, side *Side) bool {
	other := record.ID{Package: r.ID.Package, Name: name}
	isCompany := r.company == everyone || r.company == siblings && other.Function() == r.ID.Function()
	return slices.Contains(r.path, name) || isCompany && !side.Failed(other)
}

// tryRoutes gives a benchmark that fails more company. It keeps what it turns out to need.
func (s *Side) tryRoutes(job Job, try func(route) error) (first error) {
	for r := s.route(job); r.company <= everyone; r.company++ {
		err := try(r)
		if err == nil && first != nil {
			s.Find(job.ID).needs.Store(int32(r.company))
		}
		if f, failed := errors.AsType[*Failure](err); !failed || f.Hung {
			return err
		}
		if first == nil {
			first = err
		}
	}
	return first
}
