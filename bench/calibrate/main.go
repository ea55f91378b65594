// Command calibrate counts how often antbench is right about changes planted in public repositories, beside the usual
// way in the same time: "go test -count 10" on each side, then benchstat's test. It also sets "unchanged" against
// coverage, and fails if that is ever wrong. Run it through "make calibrate".
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/internal/render/display"
)

var (
	antbenchPath = flag.String("antbench", "bin/antbench", "the binary to try")
	clones       = flag.String("clones", "", "the folder with clones of btree, chi, expr, snappy, uuid, xsync and zap")
	onlyCases    = flag.String("only", "", "run the cases whose name matches this regexp")
	repeats      = flag.Int("repeats", 1, "trials of a case on each benchmark")
	onlySubjects = flag.String("subjects", "", "use the benchmarks whose clone and name match this regexp")
)

// scenario is a case, which is tried on each of its subjects.
type scenario struct {
	name     string
	subjects []subject
	try      func(workshop) (outcome, error)
}

func main() {
	if flag.Parse(); *clones == "" {
		log.Fatal("name a folder with clones of google/btree, go-chi/chi, expr-lang/expr, golang/snappy, google/uuid, puzpuzpuz/xsync " +
			"and uber-go/zap: make calibrate CLONES=DIR")
	}
	if regexp.MustCompile(*onlyCases).MatchString("unchanged") {
		if err := checkUnchanged(os.Stdout); err != nil {
			log.Fatal(err)
		}
	}
	table := display.NewTable("llrrrrr", "case", "repositories", "right", "wrong", "median interval", "truth inside", "median seconds")
	for _, s := range scenarios() {
		if !regexp.MustCompile(*onlyCases).MatchString(s.name) {
			continue
		}
		groups := map[bool]tally{}
		for _, subject := range slices.Repeat(s.subjects, *repeats) {
			if !regexp.MustCompile(*onlySubjects).MatchString(subject.String()) {
				continue
			}
			result, err := s.tryOn(subject)
			if err != nil {
				log.Fatalf("%s: %s: %v", s.name, subject, err)
			}
			log.Printf("%s: %s: %s", s.name, subject, result)
			groups[tuning[subject.clone]] = append(groups[tuning[subject.clone]], result)
		}
		for _, tuned := range []bool{false, true} {
			if len(groups[tuned]) > 0 {
				table.Add(append([]string{s.name, map[bool]string{false: "held out", true: "tuned on"}[tuned]}, groups[tuned].cells()...)...)
			}
		}
	}
	if len(table.Rows) > 1 {
		table.Write(os.Stdout)
	}
}

// workshop is a throw-away copy of a subject's clone.
type workshop struct {
	*fixture.Repo
	subject
	// published is the clone itself, which is only read.
	published string
}

func (s scenario) tryOn(subject subject) (result outcome, err error) {
	err = inWorkshop(subject, func(w workshop) (err error) {
		result, err = s.try(w)
		return err
	})
	return result, err
}

func inWorkshop(subject subject, work func(workshop) error) error {
	scratch, err := os.MkdirTemp("", "calibrate")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	published, err := filepath.Abs(filepath.Join(*clones, subject.clone))
	if err != nil {
		return err
	}
	w := workshop{&fixture.Repo{Dir: scratch}, subject, published}
	if w.Git("clone", "--quiet", "--shared", published, "."); w.Err != nil {
		return w.Err
	}
	return work(w)
}

func (w workshop) commit(files fixture.Files, err error) {
	if err != nil {
		w.Err = err
	}
	w.Commit("plant", files)
}

func (w workshop) pattern() string {
	return "^Benchmark" + strings.ReplaceAll(w.bench, "/", "$/^") + "$"
}

// result has the fields of antbench's JSON that the trials look at.
type result struct {
	Unit, Verdict, Cause    string
	Base, Change, Low, High float64
	Functions               []struct{ Function, Verdict string }
}

func (w workshop) antbench(args ...string) ([]result, error) {
	if w.Err != nil {
		return nil, w.Err
	}
	var complaints strings.Builder
	cmd := exec.Command(*antbenchPath, append(args, "--json", "--dir", w.Dir, "--pkg", ".", "--bench", w.pattern())...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() != 1 {
		return nil, fmt.Errorf("%w: %s", err, &complaints)
	}
	var answer struct{ Results []result }
	if err := json.Unmarshal(out, &answer); err != nil || len(answer.Results) == 0 {
		return nil, fmt.Errorf("no result in %q", out)
	}
	return answer.Results, nil
}
