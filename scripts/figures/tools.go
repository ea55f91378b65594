package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/internal/host"
	"github.com/antfloor/antfloor/internal/stats"
)

func output(folder string, command ...string) ([]byte, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stderr = folder, os.Stderr
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%v: %w", command, err)
	}
	return out, err
}

// antbench runs a command on the solver's benchmarks. A verdict against them is a figure like any other.
func antbench[Report scaling | builds](args ...string) (report Report, err error) {
	out, err := output(".", append([]string{"bin/antbench", args[0], "--pkg", "./bench", "--json"}, args[1:]...)...)
	if exit, is := errors.AsType[*exec.ExitError](err); err != nil && (!is || exit.ExitCode() != 1) {
		return report, err
	}
	return report, json.Unmarshal(out, &report)
}

// samples has each benchmark's values in each unit. A name lacks "Benchmark".
type samples map[sampleKey][]float64

type sampleKey struct{ name, unit string }

// benchmark runs some benchmarks on one thread, or as flags say, three times in turn.
func benchmark(pattern string, flags ...string) (samples, error) {
	found := samples{}
	for range 3 {
		out, err := output("bench", append([]string{"../bin/bench.test", "-test.run=^$",
			"-test.bench=" + pattern, "-test.cpu=1", "-test.benchtime=200ms"}, flags...)...)
		if err != nil {
			return nil, err
		}
		for reader := benchfmt.NewReader(bytes.NewReader(out), pattern); reader.Scan(); {
			if result, is := reader.Result().(*benchfmt.Result); is {
				base, parts := result.Name.Parts()
				name := string(base)
				for _, part := range parts {
					if part[0] == '/' {
						name += string(part)
					}
				}
				for _, v := range result.Values {
					found[sampleKey{name, v.Unit}] = append(found[sampleKey{name, v.Unit}], v.Value)
				}
			}
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("no benchmark matches %s", pattern)
	}
	return found, nil
}

const seconds = "sec/op"

func (s samples) median(unit, format string, args ...any) float64 {
	if values := s[sampleKey{fmt.Sprintf(format, args...), unit}]; len(values) > 0 {
		return stats.Median(values)
	}
	return math.NaN()
}

// machine says where and on what code a page's figures were taken.
func machine() (string, error) {
	commit, err := output(".", "git", "rev-parse", "--short=8", "HEAD")
	if err != nil {
		return "", err
	}
	changes, err := output(".", "git", "status", "--porcelain", "--", ":!docs", ":!*.md")
	state := strings.TrimSpace(string(commit))
	if len(changes) > 0 {
		state += " with changes"
	}
	return fmt.Sprintf("All figures on this page are from one run of `make "+
		"figures`, at commit %s and with %s.\nThe CPU: %s, %d cores (%s; %s).\n",
		state, runtime.Version(), host.CPU(), runtime.NumCPU(), host.Features(), host.Caches()), err
}
