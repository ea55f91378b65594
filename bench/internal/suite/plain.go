package suite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Without the agent, a binary is run with the flags of go test, and what it prints is read.

func (s *Side) requireAgent(pkg *build.Package) error {
	if cause := pkg.Ungrafted(); cause != nil {
		return fmt.Errorf("%s, %s: %w, so only compare, history, bisect and builds can measure it", s.Name, pkg.Path, cause)
	}
	return nil
}

// PlainWarnings says which packages have no agent, and why.
func (s *Side) PlainWarnings() (warnings []string) {
	for _, pkg := range s.Packages {
		if cause := pkg.Ungrafted(); cause != nil {
			warnings = append(warnings,
				fmt.Sprintf("%v, so antbench falls back on plain runs of one side after the other, which are far less precise", cause))
		}
	}
	return slices.Compact(warnings)
}

// plainRun returns all that it printed, and the results in that. A Failure is laid at the door of blamed.
func (s *Side) plainRun(
	ctx context.Context, pkg *build.Package, layout int, blamed string, flags ...string,
) (string, []record.Sample, error) {
	binary, err := pkg.Binary(ctx, layout)
	if err != nil {
		return "", nil, s.compileFailure(ctx, pkg, err)
	}
	procs := strconv.Itoa(runtime.GOMAXPROCS(0))
	if i := slices.IndexFunc(pkg.TestFlags(), isCPUFlag); i >= 0 {
		_, procs, _ = strings.Cut(pkg.TestFlags()[i], "=")
	}
	running, cancel := context.WithTimeout(ctx, s.session.Timeout)
	defer cancel()
	// The reader must know which ending of a name is the number of threads.
	output := bytes.NewBufferString(record.ProcsKey + ": " + procs + "\n")
	cmd := testCommand(running, pkg, binary, nil, slices.Concat(flags, []string{"-test.benchmem", "-test.cpu=" + procs}, pkg.TestFlags()))
	cmd.Stdout, cmd.Stderr = output, output
	exit := proc.Run(cmd)
	var samples []record.Sample
	if file, _, err := record.Parse(output.Bytes(), pkg.Path); err == nil {
		samples = file.Samples
		s.addUnits(file.Units)
	}
	for i := range samples {
		samples[i].Package = pkg.Path
	}
	id := record.ID{Package: pkg.Path, Name: blamed}
	switch {
	case ctx.Err() != nil:
		return "", nil, ctx.Err()
	case running.Err() != nil:
		err = s.hang(id)
	case exit != nil:
		var t transcript
		for line := range strings.Lines(output.String()) {
			t.keep(strings.TrimRight(line, "\r\n"))
		}
		err = s.failure(id, fmt.Sprintf("failed (%v)%s", exit, details(t.lastLines)))
	}
	return output.String(), samples, err
}

func (s *Side) runPlainly(ctx context.Context, job Job) (record.Sample, error) {
	var levels []string
	for level := range strings.SplitSeq("Benchmark"+job.ID.Name, "/") {
		levels = append(levels, "^"+regexp.QuoteMeta(level)+"$")
	}
	_, samples, err := s.plainRun(ctx, s.Package(job.ID), job.Layout, job.ID.Name,
		"-test.bench="+strings.Join(levels, "/"), "-test.benchtime="+job.Length.String())
	if i := slices.IndexFunc(samples, func(sample record.Sample) bool { return sample.ID == job.ID }); err == nil && i >= 0 {
		return samples[i], nil
	} else if err == nil {
		err = s.failure(job.ID, noResult)
	}
	return record.Sample{}, err
}

// skipLine finds a skip in verbose output, with the last line that the benchmark logged.
var skipLine = regexp.MustCompile(`(?m)(?:^ +(.*)\n)?^--- SKIP: Benchmark(\S*)`)

// runPlainly gives each function a process, so that one which fails costs the others nothing.
func (d *discovery) runPlainly(ctx context.Context) error {
	for _, function := range d.pkg.Functions {
		pattern := record.Narrow(d.side.session.Bench, function)
		output, samples, err := d.side.plainRun(ctx, d.pkg, 0, strings.TrimPrefix(function, "Benchmark"),
			"-test.bench="+pattern, "-test.benchtime=1x", "-test.v")
		if f, failed := errors.AsType[*Failure](err); failed {
			d.failures = append(d.failures, f)
		} else if err != nil {
			return err
		}
		for _, sample := range samples {
			took := seconds(sample.Seconds())
			d.benchmarks = append(d.benchmarks, &Benchmark{
				Sample: sample, Rough: Timing{Operations: 1, Timed: took, Wall: took}, Call: took,
			})
		}
		for _, match := range skipLine.FindAllStringSubmatch(output, -1) {
			d.skips = append(d.skips, Skip{ID: record.ID{Package: d.pkg.Path, Name: match[2]}, Side: d.side.Role, Reason: match[1]})
		}
	}
	return nil
}
