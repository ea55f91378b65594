package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/render/display"
)

// audited says how many of each clone's latest commits to Go files are checked, and how many plants.
// Those whose benchmarks take longer get fewer.
var audited = []struct {
	clone           string
	commits, plants int
}{{"chi", 10, 4}, {"uuid", 8, 4}, {"btree", 4, 2}, {"zap", 5, 3}, {"expr", 3, 2}, {"xsync", 2, 0}}

// audit sets antbench's decisions against the witness's.
type audit struct {
	changes, unchanged, timed int
	// wrong were called unchanged, and run a changed function. needless were timed, and run none.
	wrong, needless []string
}

// decision is a row of antbench's JSON.
type decision struct {
	record.ID
	Verdict, Reason, Why string
	Runs                 []string
}

func (a *audit) add(decisions []decision, seen map[record.ID][]function) {
	a.changes++
	for _, d := range decisions {
		if d.Reason == "unchanged" {
			if a.unchanged++; len(seen[d.ID]) > 0 {
				a.wrong = append(a.wrong, fmt.Sprintf("%s is called unchanged, and runs %s", d.ID, seen[d.ID][0]))
			}
		} else if a.timed++; len(seen[d.ID]) == 0 {
			a.needless = append(a.needless, fmt.Sprintf("%s is timed for %v %s", d.ID, d.Runs[:min(3, len(d.Runs))], d.Why))
		}
	}
}

func (a *audit) merge(other audit) {
	a.changes, a.unchanged, a.timed = a.changes+other.changes, a.unchanged+other.unchanged, a.timed+other.timed
	a.wrong, a.needless = append(a.wrong, other.wrong...), append(a.needless, other.needless...)
}

func (a *audit) cells() (cells []string) {
	for _, count := range []int{a.changes, a.unchanged, len(a.wrong), a.timed, len(a.needless)} {
		cells = append(cells, fmt.Sprint(count))
	}
	return cells
}

func (a *audit) note(change string, decisions []decision, seen map[record.ID][]function) {
	var one audit
	one.add(decisions, seen)
	log.Printf("unchanged: %s: %d unchanged, %d wrongly; %d timed, %d for nothing",
		change, one.unchanged, len(one.wrong), one.timed, len(one.needless))
	for _, line := range slices.Concat(one.wrong, one.needless) {
		log.Print("    ", line)
	}
	a.merge(one)
}

// checkUnchanged fails if any benchmark that runs a changed function is called unchanged.
func checkUnchanged(out io.Writer) error {
	table, all := display.NewTable("llrrrrr", "repository", "kind", "changes", "unchanged", "wrongly", "timed", "for nothing"), &audit{}
	for _, a := range audited {
		if !onlySubjects.MatchString(a.clone) {
			continue
		}
		var commits, plants audit
		err := inWorkshop(subject{clone: a.clone}, func(w workshop) error {
			if err := w.auditPlants(&plants, a.plants); err != nil {
				return err
			}
			return w.auditCommits(&commits, a.commits)
		})
		if err != nil {
			return fmt.Errorf("unchanged: %s: %w", a.clone, err)
		}
		table.Add(append([]string{a.clone, "commits"}, commits.cells()...)...)
		if a.plants > 0 {
			table.Add(append([]string{a.clone, "plants"}, plants.cells()...)...)
		}
		all.merge(commits)
		all.merge(plants)
	}
	if len(table.Rows) == 1 {
		return fmt.Errorf("unchanged: %w", errNothingTried)
	}
	table.Add(append([]string{"all", ""}, all.cells()...)...)
	if table.Write(out); len(all.wrong) > 0 {
		return errors.New(strings.Join(all.wrong, "\n"))
	}
	return nil
}

func (w workshop) checkOut(revision string) (*checkout, error) {
	if w.Git("checkout", "--quiet", "--force", revision); w.Err != nil {
		return nil, w.Err
	}
	return readCheckout(w.Dir)
}

func (w workshop) auditCommits(a *audit, count int) error {
	for commit := range strings.FieldsSeq(w.Git("log", "--first-parent",
		"--format=%h", fmt.Sprint("-", count), "origin/HEAD", "--", "*.go")) {
		base, baseErr := w.checkOut(commit + "~1")
		head, headErr := w.checkOut(commit)
		if err := cmp.Or(baseErr, headErr); err != nil {
			return err
		}
		decisions, err := w.decisions(commit+"~1", commit)
		if err != nil {
			return err
		}
		seen, err := head.observe(idsOf(decisions), head.changedSince(base), true)
		if err != nil {
			return err
		}
		a.note(w.clone+" "+commit, decisions, seen)
	}
	return w.Err
}

// auditPlants slows one function at a time, with a new variable beside it. Every other one is drawn from those that
// some benchmark runs, as most functions are run by none. No plant changes which functions run, so one look serves all.
func (w workshop) auditPlants(a *audit, count int) error {
	if count == 0 {
		return nil
	}
	c, checkoutErr := w.checkOut("origin/HEAD")
	decisions, err := w.decisions("HEAD", "HEAD")
	if err := cmp.Or(checkoutErr, err); err != nil {
		return err
	}
	all := slices.DeleteFunc(slices.Clone(c.functions), func(f function) bool { return f.isTest() || f.name == "init" })
	runs, err := c.observe(idsOf(decisions), all, false)
	if err != nil {
		return err
	}
	anyRuns := slices.Concat(slices.Collect(maps.Values(runs))...)
	pools := [][]function{slices.DeleteFunc(slices.Clone(all), func(f function) bool { return !slices.Contains(anyRuns, f) }), all}
	random := rand.New(rand.NewPCG(1, uint64(len(all))))
	for i := range count {
		f := pools[i%2][random.IntN(len(pools[i%2]))]
		w.commit(slowedDown(w.Dir, f))
		if decisions, err = w.decisions("HEAD~1", "HEAD"); err != nil {
			return err
		}
		seen := map[record.ID][]function{}
		for id, functions := range runs {
			if slices.Contains(functions, f) {
				seen[id] = []function{f}
			}
		}
		a.note(w.clone+" with a plant in "+f.String(), decisions, seen)
		w.Git("reset", "--quiet", "--hard", "HEAD~1")
	}
	return w.Err
}

func slowedDown(root string, f function) (fixture.Files, error) {
	const (
		statement = "\nfor plantedStep := 0; plantedStep < 100; plantedStep++ { if plantedTable[plantedStep] < 0 { panic(0) } }\n"
		variable  = "\nvar plantedTable = map[int]int{1: 1}\n"
	)
	text, readErr := os.ReadFile(f.path)
	name, err := filepath.Rel(root, f.path)
	if err := cmp.Or(readErr, err); err != nil {
		return nil, err
	}
	return fixture.Files{name: string(text[:f.body]) + statement + string(text[f.body:]) + variable}, nil
}

func idsOf(decisions []decision) (ids []record.ID) {
	for _, d := range decisions {
		ids = append(ids, d.ID)
	}
	return ids
}

// decisions has one for each benchmark that both sides have. The timing gets next to no time, as no verdict is wanted.
func (w workshop) decisions(base, head string) ([]decision, error) {
	if w.Err != nil {
		return nil, w.Err
	}
	var complaints strings.Builder
	cmd := exec.Command(*antbenchPath, "compare", base, head, "--json", "--dir", w.Dir, "--time", "1ms", "--explain=false")
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	var report struct {
		Results  []decision
		Failures []struct{ Message string }
	}
	if json.Unmarshal(out, &report) != nil || len(report.Results) == 0 {
		return nil, errors.Join(fmt.Errorf("%s against %s has no results: %s", head, base, &complaints), err)
	}
	for _, failure := range report.Failures {
		log.Printf("unchanged: %s %s: left out: %.200s", w.clone, head, failure.Message)
	}
	decisions := slices.DeleteFunc(report.Results, func(d decision) bool { return d.Verdict == "added" || d.Verdict == "removed" })
	return slices.CompactFunc(decisions, func(a, b decision) bool { return a.ID == b.ID }), nil
}
