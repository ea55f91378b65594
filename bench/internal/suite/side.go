package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/display"
	"github.com/antfloor/antfloor/internal/host"
)

// Side is one build whose benchmarks can be run.
type Side struct {
	// Name says which side this is in messages, as in "base (3f2a…)".
	Name string
	*build.Target
	// Benchmarks lists the matching ones in their order, each with a first rough sample.
	Benchmarks []record.Sample
	timeout    time.Duration
	mutex      sync.Mutex
	units      benchfmt.UnitMetadataMap
}

// Job says how to run one benchmark once, in a fresh process.
type Job struct {
	ID                 record.ID
	Layout, Iterations int
	// Repeats is the number of samples, or 0 for one.
	Repeats int
	// Procs is GOMAXPROCS, or 0 for the default.
	Procs int
	Flags []string
	// ProfilesCPU asks for as many samples as can be had, in the profile that Flags name.
	ProfilesCPU bool
}

// Outcome is what a process gave and took. Its sample is the fastest repeat, or of four and more the second:
// a disturbance only ever adds time.
type Outcome struct {
	record.Sample
	Repeats   []record.Sample
	Wall, CPU time.Duration
	// LastRepeat is the part of Wall that the last of several repeats added.
	LastRepeat time.Duration
}

// Timed is the part of Wall that the benchmark's timer ran.
func (o Outcome) Timed() time.Duration {
	return time.Duration(o.Seconds() * float64(o.Iterations) * float64(time.Second))
}

// Find returns a benchmark's first rough sample, or nil if this side lacks it.
func (s *Side) Find(id record.ID) *record.Sample {
	if i := slices.IndexFunc(s.Benchmarks, func(b record.Sample) bool { return b.ID == id }); i >= 0 {
		return &s.Benchmarks[i]
	}
	return nil
}

// Units has the Unit lines that the benchmarks printed so far.
func (s *Side) Units() benchfmt.UnitMetadataMap {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return maps.Clone(s.units)
}

// Package is the one that holds a benchmark.
func (s *Side) Package(id record.ID) *build.Package { return s.packageOf(id.Package) }

func (s *Side) packageOf(path string) *build.Package {
	return s.Packages[slices.IndexFunc(s.Packages, func(p *build.Package) bool { return p.Path == path })]
}

// Run runs a job for one of Benchmarks.
func (s *Side) Run(ctx context.Context, job Job) (Outcome, error) {
	var levels []string
	for level := range strings.SplitSeq("Benchmark"+job.ID.Name, "/") {
		levels = append(levels, "^"+regexp.QuoteMeta(level)+"$")
	}
	samples, outcome, err := s.execute(ctx, job, strings.Join(levels, "/"), strconv.Itoa(job.Iterations)+"x")
	if err != nil {
		return outcome, err
	}
	outcome.Repeats = slices.DeleteFunc(samples, func(sample record.Sample) bool { return sample.ID != job.ID })
	if len(outcome.Repeats) == 0 {
		return outcome, fmt.Errorf("%s: %s gave no result when run alone; it must not depend on other benchmarks, or change its name", s.Name, job.ID)
	}
	byTime := slices.SortedFunc(slices.Values(outcome.Repeats), func(a, b record.Sample) int { return cmp.Compare(a.Seconds(), b.Seconds()) })
	outcome.Sample = byTime[(len(byTime)-1)/3]
	return outcome, nil
}

var errHung = errors.New("hung")

func (s *Side) execute(ctx context.Context, job Job, pattern, benchtime string) ([]record.Sample, Outcome, error) {
	pkg := s.packageOf(job.ID.Package)
	binary, err := pkg.Binary(ctx, job.Layout)
	if err != nil {
		return nil, Outcome{}, s.compileError(ctx, err)
	}
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	watchdog := time.AfterFunc(s.timeout, func() { stop(errHung) })
	defer watchdog.Stop()

	env, run := s.Tree.Env(), proc.Run
	if job.ProfilesCPU {
		env, run = append(env, build.FastProfileEnv+"=1"), proc.RunSampled
	}
	if job.Procs > 0 {
		env = append(env, "GOMAXPROCS="+strconv.Itoa(job.Procs))
	}
	cmd := proc.Command(running, pkg.Dir, env, binary, append([]string{
		"-test.run=^$", "-test.v=test2json", "-test.paniconexit0", "-test.benchmem", "-test.bench=" + pattern, "-test.benchtime=" + benchtime,
		"-test.count=" + strconv.Itoa(max(1, job.Repeats)),
	}, job.Flags...)...)
	out := &output{pkg: pkg.Path, units: benchfmt.UnitMetadataMap{}, onStart: func() { watchdog.Reset(s.timeout) }}
	cmd.Stdout, cmd.Stderr = out, out
	started := time.Now()
	err = run(cmd)
	switch what := describe(pkg.Path, cmp.Or(out.failed, out.running)); {
	case ctx.Err() != nil:
		return nil, Outcome{}, ctx.Err()
	case errors.Is(context.Cause(running), errHung):
		return nil, Outcome{}, fmt.Errorf("%s: %s hangs: it did not end within %s (see --timeout)", s.Name, what, s.timeout)
	case err != nil || out.failed != "":
		details := ""
		for _, line := range out.lastLines {
			details += "\n    " + display.Printable(line)
		}
		return nil, Outcome{}, fmt.Errorf("%s: %s failed (%w)%s", s.Name, what, cmp.Or(err, errors.New("FAIL")), details)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	maps.Copy(s.units, out.units)
	return out.samples, Outcome{Wall: time.Since(started), CPU: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), LastRepeat: out.lastGap}, nil
}

func describe(pkg, benchmark string) string {
	if benchmark == "" {
		return "the test binary of " + pkg
	}
	return record.ID{Package: pkg, Name: benchmark}.String()
}

func (s *Side) compileError(ctx context.Context, err error) error {
	return cmp.Or(ctx.Err(), fmt.Errorf("%s does not compile:\n%w", s.Name, err))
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
