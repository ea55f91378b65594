// Package study runs every combination of problem, setting and seed, keeps each run in a folder, and ranks the settings.
package study

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/spf13/pflag"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/searchflags"
	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/format"
)

// mostRuns keeps a slip in --vary from filling the disk.
const mostRuns = 1_000_000

// Request is a study as the command line gives it.
type Request struct {
	Problems []string
	// Each of Vary is NAME=A,B.
	Vary  []string
	Fixed Settings
	Seeds int
	Start string
}

// Setting is one flag of "solve".
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Settings are sorted by name where they identify something.
type Settings []Setting

func (s Settings) String() string {
	var words []string
	for _, setting := range s {
		words = append(words, setting.Name+"="+setting.Value)
	}
	return strings.Join(words, " ")
}

func (s Settings) sorted() Settings {
	return slices.SortedFunc(slices.Values(s), func(a, b Setting) int { return cmp.Compare(a.Name, b.Name) })
}

func (s Settings) value(name string) string {
	if i := slices.IndexFunc(s, func(setting Setting) bool { return setting.Name == name }); i >= 0 {
		return s[i].Value
	}
	return ""
}

// options gives a run one thread unless the settings say otherwise, as runs go side by side.
func (s Settings) options(machines int) (solver.Options, error) {
	flags := searchflags.New()
	for _, setting := range s {
		if err := flags.Set.Set(setting.Name, setting.Value); err != nil {
			return solver.Options{}, err
		}
	}
	options, err := flags.Options(machines)
	options.Threads = max(1, options.Threads)
	return options, err
}

// Run is one search. Its problem is named by the digest of its content.
type Run struct {
	Problem  string   `json:"problem"`
	Settings Settings `json:"settings"`
	Seed     uint64   `json:"seed"`
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:10])
}

// Key names the run's file.
func (r Run) Key() string {
	return digest(fmt.Append(nil, r.Problem, " ", r.Settings.sorted(), " ", r.Seed))
}

type input struct {
	path, digest string
	content      []byte
}

// Plan is a request that has been checked and spelt out.
type Plan struct {
	// Runs go seed by seed, so that a study that is cut short is still paired.
	Runs []Run

	problems []input
	start    *input
	varied   []string
	settings []Settings
	fixed    Settings
}

// NewPlan reads the problems, and tries each setting's flags.
func NewPlan(request Request) (*Plan, error) {
	plan := &Plan{settings: []Settings{nil}}
	firstSeed, _ := strconv.ParseUint(cmp.Or(request.Fixed.value("seed"), "1"), 10, 64)
	plan.fixed = slices.DeleteFunc(request.Fixed.sorted(), func(s Setting) bool { return s.Name == "seed" })
	if request.Seeds < 1 {
		return nil, errors.New("--seeds must be at least 1")
	}
	for _, text := range request.Vary {
		if err := plan.vary(text); err != nil {
			return nil, fmt.Errorf("--vary %s: %w", text, err)
		}
	}
	if float64(len(plan.settings))*float64(len(request.Problems))*float64(request.Seeds) > mostRuns {
		return nil, fmt.Errorf("the study has over %d runs; take fewer values or seeds", mostRuns)
	}
	if err := cmp.Or(plan.read(request), plan.checkSettings()); err != nil {
		return nil, err
	}
	for seed := range uint64(request.Seeds) {
		for _, problem := range plan.problems {
			for _, settings := range plan.settings {
				plan.Runs = append(plan.Runs, Run{problem.digest, settings, firstSeed + seed})
			}
		}
	}
	return plan, nil
}

func (p *Plan) vary(text string) error {
	name, list, _ := strings.Cut(text, "=")
	name = strings.ReplaceAll(strings.TrimLeft(name, "-"), "_", "-")
	set := searchflags.New().Set
	flag := set.Lookup(name)
	switch {
	case flag == nil:
		var known []string
		set.VisitAll(func(f *pflag.Flag) { known = append(known, f.Name) })
		return fmt.Errorf("solve has no parameter %q%s", name, cmp.Or(suggest.Hint(name, known), "; it has "+strings.Join(known, ", ")))
	case name == "seed":
		return errors.New("seeds vary already; use --seeds")
	case slices.Contains(p.varied, name) || p.fixed.value(name) != "":
		return errors.New("this parameter is given twice")
	case float64(len(p.settings))*float64(strings.Count(list, ",")+1) > mostRuns:
		return fmt.Errorf("the study has over %d runs; take fewer values", mostRuns)
	}
	var values []string
	for value := range strings.SplitSeq(list, ",") {
		if err := flag.Value.Set(strings.TrimSpace(value)); err != nil || value == "" {
			return fmt.Errorf("%q is no value for %s", value, name)
		}
		if spelt := searchflags.Spell(flag); !slices.Contains(values, spelt) {
			values = append(values, spelt)
		}
	}
	var combined []Settings
	for _, settings := range p.settings {
		for _, value := range values {
			combined = append(combined, append(slices.Clone(settings), Setting{name, value}))
		}
	}
	p.varied, p.settings = append(p.varied, name), combined
	return nil
}

func (p *Plan) checkSettings() error {
	for _, settings := range p.settings {
		options, err := slices.Concat(p.fixed, settings).options(1)
		if err == nil && p.start != nil && options.Method == solver.ACO {
			err = errors.New("the colony takes no --start")
		}
		if err != nil {
			return fmt.Errorf("with %s: %w", slices.Concat(p.fixed, settings), err)
		}
	}
	return nil
}

// read keeps each input as a problem or layout file of our own spelling, so that saving it another way changes nothing.
func (p *Plan) read(request Request) error {
	for _, path := range request.Problems {
		problem, err := format.ReadProblem(path)
		if err != nil {
			return err
		}
		var content bytes.Buffer
		problem.Name = ""
		if err := cmp.Or(problem.CheckRoom(), format.WriteProblem(&content, problem)); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		// Stored studies know a problem by the digest of this spelling.
		spelling, err := jsontext.AppendFormat(nil, content.Bytes(), jsontext.WithIndent("  "), jsontext.CanonicalizeRawFloats(true))
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		next := input{path, digest(append(spelling, '\n')), content.Bytes()}
		if i := slices.IndexFunc(p.problems, func(earlier input) bool { return earlier.digest == next.digest }); i >= 0 {
			return fmt.Errorf("%s and %s are the same problem", p.problems[i].path, path)
		}
		if p.problems = append(p.problems, next); request.Start != "" {
			start, _, err := format.ReadLayout(request.Start, problem)
			var content bytes.Buffer
			if err != nil || p.start != nil {
				return cmp.Or(err, errors.New("--start fits one problem only"))
			}
			if err := format.WriteLayout(&content, problem, start, nil); err != nil {
				return err
			}
			p.start = &input{request.Start, digest(content.Bytes()), content.Bytes()}
		}
	}
	return nil
}
