// Command calibrate counts how often antbench is right on planted changes, beside the usual way in the same time:
// "go test -count 10" on each side, then benchstat's test. Run it through "make calibrate".
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/internal/display"
)

var (
	antbenchPath = flag.String("antbench", "bin/antbench", "the binary to try")
	only         = flag.String("only", "", "run the cases whose name matches this regexp")
	share        = flag.Float64("share", 1, "run this share of the trials")
	usualTrials  = flag.Int("usual", 20, "try the usual way in this many trials of a case")
)

// trial plants its change in an empty repository, and reports whether antbench was right.
type trial func(repo *fixture.Repo, number int) (right bool, err error)

type scenario struct {
	name   string
	trials int
	run    trial
	// usual judges the repository that run left behind. It may be nil.
	usual trial
}

func main() {
	flag.Parse()
	table := display.NewTable("lrrr", "case", "antbench right", "seconds a trial, with building", "usual way right")
	for _, s := range scenarios() {
		if !regexp.MustCompile(*only).MatchString(s.name) {
			continue
		}
		row, err := s.count()
		if err != nil {
			log.Fatalf("%s: %v", s.name, err)
		}
		log.Println(row)
		table.Add(row...)
	}
	table.Write(os.Stdout)
}

func (s scenario) count() ([]string, error) {
	scratch, err := os.MkdirTemp("", "calibrate")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	trials, right := max(1, int(*share*float64(s.trials))), map[string]int{}
	var spent time.Duration
	for number := range trials {
		repo, started := fixture.New(filepath.Join(scratch, fmt.Sprint(number))), time.Now()
		ours, err := s.run(repo, number)
		spent += time.Since(started)
		theirs := false
		if err == nil && s.usual != nil && number < *usualTrials {
			theirs, err = s.usual(repo, number)
		}
		if err := errors.Join(repo.Err, err); err != nil {
			return nil, err
		}
		for method, was := range map[string]bool{"ours": ours, "usual": theirs} {
			if was {
				right[method]++
			}
		}
	}
	row := []string{s.name, fmt.Sprintf("%d of %d", right["ours"], trials), fmt.Sprintf("%.1f", spent.Seconds()/float64(trials)), ""}
	if s.usual != nil && *usualTrials > 0 {
		row[3] = fmt.Sprintf("%d of %d", right["usual"], min(trials, *usualTrials))
	}
	return row, nil
}

// answer has the fields of antbench's JSON that the trials look at.
type answer struct {
	Commit  string
	Results []result
}

type result struct {
	Benchmark, Unit, Verdict string
	Change, Low, High        float64
	Functions                []struct{ Function, Verdict string }
	Waits                    []struct{ Line int }
	Benchstat                struct{ Samples int }
}

func antbench(repo *fixture.Repo, args ...string) (answer, error) {
	cmd := exec.Command(*antbenchPath, append(args, "--json", "--dir", repo.Dir)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() != 1 {
		return answer{}, err
	}
	var a answer
	err = json.Unmarshal(out, &a)
	return a, err
}
