package findings

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/command"
)

// shard is one of two, with a benchmark that is a tenth slower.
func shard(index int) Folder {
	summary := measurement.Summary{Unit: record.Seconds, Base: 1, Head: 1.1, Change: new(0.1), Low: new(0.09), High: new(0.11)}
	r := &measurement.Record{
		Version: measurement.Version, Base: "a", Head: "b", Machine: measurement.Machine{Go: "go1.26.0"},
		Entries: []measurement.Entry{
			{ID: record.ID{Name: fmt.Sprint("B", index)}, Outcome: measurement.Timed, Summaries: []measurement.Summary{summary}},
		},
	}
	f := Folder{Comparison: Compared(r, judge.NewPolicy()), Record: r}
	f.Shard = &gate.Shard{Index: index, Count: 2}
	return f
}

func saved(t *testing.T, f Folder) string {
	t.Helper()
	dir := t.TempDir()
	data, err := json.Marshal(f)
	if err := errors.Join(err, os.WriteFile(filepath.Join(dir, ReportFile), data, 0o600)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestShardsOfAnotherQuestionAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Folder){
		`--tags "purego"`:       func(f *Folder) { f.Record.Question.Tags = "purego" },
		`--pkg ["./a"]`:         func(f *Folder) { f.Record.Question.Packages = []string{"./a"} },
		`the flags ["-short"]`:  func(f *Folder) { f.Record.Question.Flags = []string{"-short"} },
		"GOGC=off":              func(f *Folder) { f.Record.Question.Environment = []string{"GOGC=off"} },
		"built with go1.25.0":   func(f *Folder) { f.Record, f.Machine.Go = nil, "go1.25.0" },
		"different --threshold": func(f *Folder) { f.Settings.Thresholds = []string{"50%"} },
		"were given different":  func(f *Folder) { f.Record, f.Results[0].Threshold = nil, 0.5 },
		"different --accept":    func(f *Folder) { f.Settings.Accepted = []string{"."} },
		"compares c with a":     func(f *Folder) { f.Head = "c" },
		"compares b-dirty":      func(f *Folder) { f.Head, f.Record.Sources = "b-dirty", "edited" },
		"both shard 1/2":        func(f *Folder) { f.Shard.Index = 1 },
		"different splits":      func(f *Folder) { f.Shard.Count = 3 },
		"install a newer one":   func(f *Folder) { f.Record.Version++ },
		"has no samples":        func(f *Folder) { f.Record.Entries[0].Summaries = nil },
	} {
		second := shard(2)
		spoil(&second)
		_, err := Merge([]string{saved(t, shard(1)), saved(t, second)}, judge.Settings{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestShardsAreJudgedWhenTheyAreRead(t *testing.T) {
	lenient, strict := judge.Settings{Thresholds: []string{"50%"}}, judge.Settings{Thresholds: []string{"1%"}}
	for name, c := range map[string]struct {
		each  func(*Folder)
		given judge.Settings
		want  error
	}{
		"by default":              {func(*Folder) {}, judge.Settings{}, command.ErrNo},
		"by their own settings":   {func(f *Folder) { f.Settings = lenient }, judge.Settings{}, nil},
		"by the report's":         {func(f *Folder) { f.Settings = lenient }, strict, command.ErrNo},
		"whatever theirs were":    {func(f *Folder) { f.Settings.Thresholds = []string{fmt.Sprint(f.Shard.Index, "%")} }, lenient, nil},
		"with their trailers":     {func(f *Folder) { f.Trailers = []string{"^B"} }, strict, nil},
		"of version 1, as stored": {func(f *Folder) { f.Record = nil }, judge.Settings{}, command.ErrNo},
		"of version 1, anew":      {func(f *Folder) { f.Record = nil }, lenient, nil},
		"beside their own output": {func(f *Folder) { f.Head += strings.Repeat("-dirty", f.Shard.Index-1) }, lenient, nil},
		"killed":                  {func(f *Folder) { f.Interrupted = true }, lenient, ErrInterrupted},
		"not reached":             {func(f *Folder) { f.Record.Entries[0].Outcome = measurement.NotReached }, lenient, ErrInterrupted},
	} {
		first, second := shard(1), shard(2)
		c.each(&first)
		c.each(&second)
		whole, err := Merge([]string{saved(t, second), saved(t, first)}, c.given)
		if got := whole.Outcome(Rules{}); err != nil || len(whole.Results) != 2 || !errors.Is(got, c.want) {
			t.Errorf("%s: %v, %v, with %+v", name, err, got, whole.Results)
		}
	}
}

func TestOnlyAReportIsWithdrawn(t *testing.T) {
	for dir, stays := range map[string]bool{saved(t, shard(1)): false, saved(t, Folder{}): true} {
		err := Withdraw(dir)
		if _, missing := os.Stat(filepath.Join(dir, ReportFile)); err != nil || (missing == nil) != stays {
			t.Errorf("%v, %v", err, missing)
		}
	}
}
