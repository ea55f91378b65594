package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/host"
)

// Side is one build whose benchmarks can be run.
type Side struct {
	// Role is "base", "head" or the like. Name says more, for messages, as in "base (3f2a…)".
	Role, Name string
	*build.Target
	// Benchmarks lists the matching ones that ran, in their order.
	Benchmarks []*Benchmark
	Failures   []*Failure
	Skips      []Skip

	session *Session
	// isPart says that only the functions that each package lists may run.
	isPart bool
	mutex  sync.Mutex
	units  benchfmt.UnitMetadataMap
}

// Benchmark has a first rough sample.
type Benchmark struct {
	record.Sample
	Rough Timing
	// Call is what one operation takes with its set-up, and startUp what its process took to get to the first benchmark.
	Call, startUp time.Duration
	// Path has the name of each benchmark around it, from the outermost, and then its own. Its name cannot tell,
	// as b.Run takes names with slashes.
	Path  []string
	needs atomic.Int32
}

// Allocates reports whether its operations do.
func (b *Benchmark) Allocates() bool {
	bytes, _ := b.Value("B/op")
	return bytes > 0
}

// Failure is a package that does not build, or a benchmark that does not run.
type Failure struct {
	record.ID
	Side    string `json:"side"`
	Message string `json:"message"`
	Hung    bool   `json:"-"`
	// on tells apart sides that have one role, as the commits of a history do.
	on *Side
}

// IsOn reports whether it happened on that side.
func (f *Failure) IsOn(side *Side) bool { return f.on == side }

func (f *Failure) Error() string { return f.Message }

func (s *Side) failure(id record.ID, what string) *Failure {
	subject := id.String()
	if id.Name == "" {
		subject = "the test binary of " + id.Package
	}
	return &Failure{ID: id, Side: s.Role, Message: fmt.Sprintf("%s: %s %s", s.Name, subject, what), on: s}
}

func (s *Side) hang(id record.ID) *Failure {
	f := s.failure(id, fmt.Sprintf("hangs: it did not end within %s (see --timeout)", s.session.Timeout))
	f.Hung = true
	return f
}

// IsHang reports whether an error is a benchmark that did not end.
func IsHang(err error) bool {
	f, failed := errors.AsType[*Failure](err)
	return failed && f.Hung
}

// Skip is a benchmark that called b.Skip.
type Skip struct {
	record.ID
	Side   string `json:"side"`
	Reason string `json:"reason"`
}

func (s Skip) String() string {
	return fmt.Sprintf("%s is skipped in %s: %s", s.ID, s.Side, cmp.Or(s.Reason, "it gives no reason"))
}

// Find returns nil if this side lacks the benchmark.
func (s *Side) Find(id record.ID) *Benchmark {
	if i := slices.IndexFunc(s.Benchmarks, func(b *Benchmark) bool { return b.ID == id }); i >= 0 {
		return s.Benchmarks[i]
	}
	return nil
}

// IDs lists the benchmarks.
func (s *Side) IDs() (ids []record.ID) {
	for _, b := range s.Benchmarks {
		ids = append(ids, b.ID)
	}
	return ids
}

// Failed reports whether the benchmark itself is known to fail.
func (s *Side) Failed(id record.ID) bool {
	return slices.ContainsFunc(s.Failures, func(f *Failure) bool { return f.ID == id })
}

// Explains reports whether a benchmark that this side lacks may have failed or been skipped.
func (s *Side) Explains(id record.ID) bool {
	return slices.ContainsFunc(s.Failures, func(f *Failure) bool { return f.Covers(id) }) ||
		slices.ContainsFunc(s.Skips, func(skip Skip) bool { return skip.Covers(id) }) ||
		slices.ContainsFunc(s.Packages, func(p *build.Package) bool {
			return p.WholeModule && strings.HasPrefix(id.Package+"/", p.Path+"/")
		})
}

// Units has the Unit lines that the benchmarks printed so far.
func (s *Side) Units() benchfmt.UnitMetadataMap {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return maps.Clone(s.units)
}

// UnitsWith also has those of a later side, which win.
func (s *Side) UnitsWith(later *Side) benchfmt.UnitMetadataMap {
	units := benchfmt.UnitMetadataMap{}
	maps.Copy(units, s.Units())
	maps.Copy(units, later.Units())
	return units
}

func (s *Side) addUnits(units benchfmt.UnitMetadataMap) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	maps.Copy(s.units, units)
}

// Package is the one that holds a benchmark, or nil.
func (s *Side) Package(id record.ID) *build.Package {
	if i := slices.IndexFunc(s.Packages, func(p *build.Package) bool { return p.Path == id.Package }); i >= 0 {
		return s.Packages[i]
	}
	return nil
}

// Keep narrows the side to some top-level functions, before it is discovered.
func (s *Side) Keep(wanted func(p *build.Package, function string) bool) {
	s.isPart = true
	s.Packages = slices.DeleteFunc(s.Packages, func(p *build.Package) bool {
		p.Functions = slices.DeleteFunc(slices.Clone(p.Functions), func(function string) bool { return !wanted(p, function) })
		return len(p.Functions) == 0 && !p.WholeModule
	})
}

// With is a side of the same tree with other packages, such as edited ones. It is yet to be discovered.
func (s *Side) With(packages ...*build.Package) *Side {
	return &Side{
		Role: s.Role, Name: s.Name, Target: &build.Target{Tree: s.Tree, Settings: s.Settings, GoVersion: s.GoVersion, Packages: packages},
		session: s.session, isPart: true, units: s.Units(),
	}
}

func (s *Side) compileFailure(ctx context.Context, pkg *build.Package, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	message := fmt.Sprintf("%s does not compile:%s", s.Name, details(strings.Split(err.Error(), "\n")))
	return &Failure{ID: record.ID{Package: pkg.Path}, Side: s.Role, Message: message, on: s}
}

// Facts says what was built, and where it runs.
func (s *Side) Facts() []record.Setting {
	return []record.Setting{
		{Key: "commit", Value: s.Tree.Commit.ID()}, {Key: "go", Value: s.GoVersion},
		{Key: "goos", Value: runtime.GOOS}, {Key: "goarch", Value: runtime.GOARCH},
		{Key: "cpu", Value: host.CPU()}, {Key: "cpu-features", Value: host.Features()}, {Key: "cpu-caches", Value: host.Caches()},
	}
}

// File makes a record of this side's samples.
func (s *Side) File(samples []record.Sample) *record.File {
	file := &record.File{Settings: s.Facts(), Units: s.Units(), Samples: samples}
	if len(samples) > 0 && !slices.ContainsFunc(samples, func(other record.Sample) bool { return other.Procs != samples[0].Procs }) {
		file.Settings = append(file.Settings, record.Setting{Key: record.ProcsKey, Value: strconv.Itoa(samples[0].Procs)})
	}
	return file
}
