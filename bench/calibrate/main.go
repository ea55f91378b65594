// Command calibrate counts how often antbench is right about changes planted in public repositories, beside the usual
// way in the same time: "go test -count 10" on each side, then benchstat's test. It also sets "unchanged" against
// coverage, and fails if that is ever wrong. Run it through "make calibrate".
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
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
	clones       = flag.String("clones", "",
		"the folder with clones of btree, chi, expr, fasthttp, snappy, uuid, xsync, xxhash, zap and zerolog")
	onlyCases    = patternFlag("only", "run the cases whose name matches this regexp")
	repeats      = flag.Int("repeats", 1, "trials of a case on each benchmark")
	withUsual    = flag.Bool("usual", true, "also try the usual way on what is held out, which doubles its time")
	onlySubjects = patternFlag("subjects", "use the benchmarks whose clone and name match this regexp")
)

func patternFlag(name, usage string) *regexp.Regexp {
	pattern := regexp.MustCompile("")
	flag.TextVar(pattern, name, pattern, usage)
	return pattern
}

var errNothingTried = errors.New("-only and -subjects leave nothing to try")

// scenario is a case, which is tried on each of its subjects.
type scenario struct {
	name     string
	subjects []subject
	try      func(workshop) ([]outcome, error)
}

func main() {
	if flag.Parse(); *clones == "" {
		log.Fatal("name a folder with clones of google/btree, go-chi/chi, expr-lang/expr, valyala/fasthttp, golang/snappy, " +
			"google/uuid, puzpuzpuz/xsync, cespare/xxhash, uber-go/zap and rs/zerolog: make calibrate CLONES=DIR")
	}
	table := display.NewTable("llrrrrrrr", append([]string{"case", "benchmarks"}, columns...)...)
	for _, s := range scenarios() {
		if onlyCases.MatchString(s.name) {
			groups := s.run()
			for _, group := range slices.Sorted(maps.Keys(groups)) {
				table.Add(append([]string{s.name, group}, groups[group].cells()...)...)
			}
		}
	}
	if len(table.Rows) > 1 {
		table.Write(os.Stdout)
	}
	if onlyCases.MatchString("unchanged") {
		if err := checkUnchanged(os.Stdout); err != nil {
			log.Fatal(err)
		}
	} else if len(table.Rows) == 1 {
		log.Fatal(errNothingTried)
	}
}

// run counts a trial that fails as wrong, so that none is left out.
func (s scenario) run() map[string]tally {
	groups := map[string]tally{}
	for _, subject := range slices.Repeat(s.subjects, *repeats) {
		if !onlySubjects.MatchString(subject.String()) {
			continue
		}
		var outcomes []outcome
		if err := inWorkshop(subject, func(w workshop) (err error) {
			outcomes, err = s.try(w)
			return err
		}); err != nil {
			outcomes = []outcome{{answer: "failed: " + err.Error(), wrong: true}}
		}
		for _, o := range outcomes {
			log.Printf("%s: %s: %s", s.name, subject, o)
		}
		groups[subject.group()] = append(groups[subject.group()], outcomes...)
	}
	return groups
}

// workshop is a throw-away copy of a subject's clone.
type workshop struct {
	*fixture.Repo
	subject
	// published is the clone itself, which is only read.
	published string
}

// inWorkshop puts every copy of a clone at the same path, by which the go command caches what it compiles.
func inWorkshop(subject subject, work func(workshop) error) error {
	scratch := filepath.Join(os.TempDir(), fmt.Sprintf("calibrate-%d-%s", os.Getpid(), subject.clone))
	if err := os.Mkdir(scratch, 0o700); err != nil {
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
	Package, Benchmark            string
	Unit, Verdict, Reason, Cause  string
	Base, Head, Change, Low, High float64
	Functions                     []struct{ Function, Verdict string }
}

func (r result) isAlarm() bool { return r.Verdict == "worse" || r.Verdict == "better" }

// antbench measures the subject's benchmark or, if it names none, all.
func (w workshop) antbench(args ...string) ([]result, error) {
	if w.Err != nil {
		return nil, w.Err
	}
	var complaints strings.Builder
	if args = append(args, "--json", "--dir", w.Dir); w.bench != "" {
		args = append(args, "--pkg", ".", "--bench", w.pattern())
	}
	cmd := exec.Command(*antbenchPath, args...)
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
