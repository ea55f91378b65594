package format

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/antfloor/antfloor/internal/files/textfile"
	"github.com/antfloor/antfloor/solver/layout"
)

// Run says how a layout was found.
type Run struct {
	Method  string `json:"method"`
	Seed    uint64 `json:"seed"`
	Threads int    `json:"threads"`
	Kernels string `json:"kernels"`
	// Seconds covers the search and its set-up, without reading and writing files.
	Seconds float64 `json:"seconds"`
	// Ants counts the ants that walked.
	Ants int64 `json:"ants"`
}

type layoutFile struct {
	Version       float64        `json:"version"`
	Cost          *float64       `json:"cost"`
	Handling      float64        `json:"handling"`
	Rearrangement float64        `json:"rearrangement"`
	Periods       []placedPeriod `json:"periods"`
	// Run is not read, so that other programs can say there what they like.
	Run jsontext.Value `json:"run,omitzero"`
}

type placedPeriod struct {
	Name     string        `json:"name,omitzero"`
	Machines []placedEntry `json:"machines"`
}

type placedEntry struct {
	Name    string   `json:"name"`
	X       *float64 `json:"x"`
	Y       *float64 `json:"y"`
	Rotated bool     `json:"rotated"`
	Angle   *float64 `json:"angle,omitzero"`
	Width   float64  `json:"width,omitzero"`
	Height  float64  `json:"height,omitzero"`
}

// MismatchError says that a layout file is well formed, but does not place the problem's machines in its periods.
type MismatchError struct{ cause error }

func (e *MismatchError) Error() string { return e.cause.Error() }

// ReadLayout reads a layout of p, which may have faults. It returns the cost that the file states, or NaN if
// it states none. The path "-" is standard input.
func ReadLayout(path string, p *layout.Problem) (l *layout.Layout, statedCost float64, err error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, 0, err
	}
	if l, statedCost, err = parseLayout(text, p); err != nil {
		return nil, 0, fmt.Errorf("%s: %w", path, err)
	}
	return l, statedCost, nil
}

func parseLayout(text []byte, p *layout.Problem) (*layout.Layout, float64, error) {
	var file layoutFile
	if err := decodeStrict(text, &file); err != nil {
		return nil, 0, err
	}
	if len(file.Periods) != len(p.Periods) {
		return nil, 0, &MismatchError{fmt.Errorf("the layout has %d periods, the problem %d", len(file.Periods), len(p.Periods))}
	}
	l, machines := &layout.Layout{}, indexMachines(p.Machines)
	for t, period := range file.Periods {
		spots, err := period.spots(p, machines)
		if err != nil {
			return nil, 0, fmt.Errorf("periods[%d].%w", t, err)
		}
		l.Periods = append(l.Periods, spots)
	}
	if file.Cost == nil {
		return l, math.NaN(), nil
	}
	return l, *file.Cost, nil
}

func (period placedPeriod) spots(p *layout.Problem, machines machineIndex) ([]layout.Spot, error) {
	spots, placed := make([]layout.Spot, len(machines.names)), make([]bool, len(machines.names))
	for i, entry := range period.Machines {
		m, err := machines.find(entry.Name)
		switch {
		case err != nil:
			return nil, &MismatchError{fmt.Errorf("machines[%d]: %w", i, err)}
		case placed[m]:
			return nil, &MismatchError{fmt.Errorf("machines[%d]: %q is placed twice", i, entry.Name)}
		case entry.X == nil || entry.Y == nil:
			return nil, fmt.Errorf("machines[%d]: x or y is missing", i)
		case p.Machines[m].Area > 0 && min(entry.Width, entry.Height) <= 0:
			return nil, &MismatchError{fmt.Errorf("machines[%d]: %q has an area, so it needs a positive width and height", i, entry.Name)}
		}
		if spots[m], placed[m] = (layout.Spot{X: *entry.X, Y: *entry.Y}), true; p.Machines[m].Area > 0 {
			spots[m].Width, spots[m].Height = entry.Width, entry.Height
			continue
		}
		if spots[m], err = turned(spots[m], &entry.Rotated, entry.Angle); err != nil {
			return nil, &MismatchError{fmt.Errorf("machines[%d]: %q: %w", i, entry.Name, err)}
		}
		size := p.Machines[m].Footprint(spots[m])
		if !size.Same(layout.Rect{
			X: size.X, Y: size.Y, Width: cmp.Or(entry.Width, size.Width), Height: cmp.Or(entry.Height, size.Height),
		}) {
			return nil, &MismatchError{
				fmt.Errorf("machines[%d]: %q is %g × %g there, and cannot take another shape", i, entry.Name, size.Width, size.Height),
			}
		}
	}
	for m, name := range machines.names {
		if !placed[m] {
			return nil, &MismatchError{fmt.Errorf("machines: %q is not placed", name)}
		}
	}
	return spots, nil
}

// WriteLayout writes l as a layout file, with its costs computed from p. The run may be nil.
func WriteLayout(w io.Writer, p *layout.Problem, l *layout.Layout, run *Run) error {
	cost := p.Cost(l)
	file := layoutFile{Version: version, Cost: new(cost.Total()), Handling: cost.Handling, Rearrangement: cost.Rearrangement}
	for _, spots := range l.Periods {
		var period placedPeriod
		for m, s := range spots {
			period.Machines = append(period.Machines, placedEntry{
				Name: p.Machines[m].Name, X: &s.X, Y: &s.Y, Rotated: s.Rotated,
				Angle: angleOf(&p.Machines[m], s), Width: s.Width, Height: s.Height,
			})
		}
		file.Periods = append(file.Periods, period)
	}
	if run != nil {
		var err error
		if file.Run, err = json.Marshal(run); err != nil {
			return err
		}
	}
	return encode(w, &file)
}
