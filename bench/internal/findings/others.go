package findings

import (
	"cmp"

	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/scale"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Scaling is the result of "scale".
type Scaling struct {
	Header
	Commit  string         `json:"commit"`
	Results []scale.Result `json:"results"`
}

// Diffs is the result of "diff".
type Diffs struct {
	Header
	Base    string          `json:"base"`
	Head    string          `json:"head"`
	Results []profiles.Diff `json:"results"`
	// The rest is as in a Comparison, whose results are the Verdicts. Saved profiles have none of it.
	Verdicts    []Row            `json:"verdicts,omitzero"`
	Failures    []*suite.Failure `json:"failures,omitzero"`
	Skipped     []suite.Skip     `json:"skipped,omitzero"`
	Interrupted bool             `json:"interrupted,omitzero"`
}

// Builds is the result of "builds". The fastest comes first.
type Builds struct {
	Header
	Commit string  `json:"commit"`
	Builds []Build `json:"builds"`
}

// Build is one way to build, set against the default one.
type Build struct {
	Name string `json:"name"`
	// Change is that of the geometric mean of the times.
	Change  float64  `json:"change"`
	Low     *float64 `json:"low"`
	High    *float64 `json:"high"`
	Results []Row    `json:"results"`
}

// NewBuild sums up the rows of one build.
func NewBuild(name string, rows []Row) Build {
	overall := cmp.Or(OverallOf(rows), &Overall{})
	return Build{Name: name, Change: overall.Change, Low: overall.Low, High: overall.High, Results: rows}
}

// Profiles is the result of "profile".
type Profiles struct {
	Header
	Commit  string `json:"commit"`
	Folder  string `json:"folder"`
	Results []Top  `json:"results"`
}

// Top is where one benchmark spends one unit.
type Top struct {
	record.ID
	Kind      profiles.Kind   `json:"kind"`
	Unit      string          `json:"unit"`
	File      string          `json:"file"`
	Total     float64         `json:"total"`
	Functions []Function      `json:"functions"`
	Lines     []profiles.Line `json:"lines"`
	Flame     *profiles.Frame `json:"-"`
}

// Function is a profiles.Cost.
type Function struct {
	Name  string  `json:"function"`
	Own   float64 `json:"own"`
	Total float64 `json:"total"`
}

// Tops summarises each profile of a set.
func Tops(set *profiles.Set, most int) []Top {
	var tops []Top
	for _, p := range set.Profiles {
		for _, metric := range p.Kind.Metrics() {
			costs := p.Costs(metric)
			top := Top{
				ID: p.ID, Kind: p.Kind, Unit: metric.Unit, File: p.FileName(), Total: costs.Total,
				Lines: costs.TopLines(most, set.Sources), Flame: p.Flame(metric),
			}
			for _, cost := range costs.Top(most) {
				top.Functions = append(top.Functions, Function{cost.Function, cost.Own, cost.Total})
			}
			tops = append(tops, top)
		}
	}
	return tops
}
