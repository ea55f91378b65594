package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/engines"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// A search that has found nothing tries easier problems, so that what it advises is known to work.

// easing is one change to a problem.
type easing struct {
	// text completes "a layout exists …".
	text  string
	apply func(*layout.Problem)
}

// remedy is a kind of easing. Either all that are needed are made, or they are ever greater and only one is.
type remedy struct {
	easings   []easing
	areDegree bool
}

func remediesFor(p *layout.Problem) []remedy {
	var gaps, zones, strips, sides, clearances, narrower, larger []easing
	for i, rule := range p.Apart {
		text := fmt.Sprintf("without the gap of %g between %q and %q", rule.Gap, p.Machines[rule.A].Name, p.Machines[rule.B].Name)
		gaps = append(gaps, easing{text, func(p *layout.Problem) { p.Apart[i].Gap = 0 }})
	}
	for i, m := range p.Machines {
		if m.Zone != "" && !m.Fixed {
			zones = append(zones, easing{
				fmt.Sprintf("with %q outside the zone %q", m.Name, m.Zone), func(p *layout.Problem) { p.Machines[i].Zone = "" },
			})
		}
		if m.Clearance > 0 {
			clearances = append(clearances, easing{
				fmt.Sprintf("without the clearance of %g round %q", m.Clearance, m.Name),
				func(p *layout.Problem) { p.Machines[i].Clearance = 0 },
			})
		}
		if model.HasStrips(m) {
			strips = append(strips, easing{
				fmt.Sprintf("without the free strips of %q", m.Name),
				func(p *layout.Problem) { p.Machines[i].Sides.KeepFree = [4]float64{} },
			})
		}
		if model.HasAccessSides(m) && p.Floor.Aisle > 0 {
			sides = append(sides, easing{
				fmt.Sprintf("with %q reached from any side", m.Name), func(p *layout.Problem) { p.Machines[i].Sides.Access = [4]bool{} },
			})
		}
	}
	for _, share := range []float64{0.8, 0.5, 0.2} {
		if aisle := roundedUp(share*p.Floor.Aisle, 2); aisle > 0 {
			narrower = append(narrower, easing{
				fmt.Sprintf("with an aisle of %g in place of %g", aisle, p.Floor.Aisle), func(p *layout.Problem) { p.Floor.Aisle = aisle },
			})
		}
	}
	for _, factor := range []float64{1.04, 1.12, 1.3, 2} {
		width, height := roundedUp(factor*p.Floor.Width, 3), roundedUp(factor*p.Floor.Height, 3)
		text := fmt.Sprintf("on a floor of %s × %s", display.Plain(width), display.Plain(height))
		larger = append(larger, easing{text, func(p *layout.Problem) { p.Floor.Width, p.Floor.Height = width, height }})
	}
	all := []remedy{{gaps, false}, {zones, false}, {strips, false}, {sides, false}, {clearances, false}, {narrower, true}, {larger, true}}
	return slices.DeleteFunc(all, func(r remedy) bool { return len(r.easings) == 0 })
}

func roundedUp(length float64, digits int) float64 {
	if length == 0 {
		return 0
	}
	grain := math.Pow10(int(math.Floor(math.Log10(length))) + 1 - digits)
	return model.Tidy(math.Ceil(length/grain-1e-9) * grain)
}

func eased(p *layout.Problem, easings []easing) *layout.Problem {
	changed := *p
	changed.Machines, changed.Apart = slices.Clone(p.Machines), slices.Clone(p.Apart)
	for i, m := range changed.Machines {
		if m.Sides != nil {
			changed.Machines[i].Sides = new(*m.Sides)
		}
	}
	for _, e := range easings {
		e.apply(&changed)
	}
	return &changed
}

// probeTime is for one easier problem.
const probeTime = 300 * time.Millisecond

// adviceTime is for all of them. Only tests change it.
var adviceTime = 4 * time.Second

// anyLayout returns the first that it finds in probeTime, or nil. Start may be nil.
func (s *search) anyLayout(ctx context.Context, p *layout.Problem, start *layout.Layout) *layout.Layout {
	if start != nil && len(p.Faults(start)) == 0 {
		return start
	} else if ctx.Err() != nil || p.Validate() != nil || p.CheckRoom() != nil {
		return nil
	}
	engine, fallback := engines.For(p, s.kernels.Moves())
	config := anneal.Config{Seed: s.options.Seed, Workers: s.options.Threads, Deadline: time.Now().Add(probeTime), Fallback: fallback}
	if start != nil {
		config.Starts = []*layout.Layout{start}
	}
	return anneal.First(ctx, p, engine, config)
}

// workingEasings finds few of a remedy's easings with which there is a layout, or none.
func (s *search) workingEasings(ctx context.Context, r remedy) []easing {
	p := s.problem.Problem
	if r.areDegree {
		for i := range r.easings {
			if s.anyLayout(ctx, eased(p, r.easings[i:i+1]), nil) != nil {
				return r.easings[i : i+1]
			}
		}
		return nil
	}
	needed, found := r.easings, s.anyLayout(ctx, eased(p, r.easings), nil)
	if found == nil {
		return nil
	}
	for i := len(needed) - 1; i >= 0 && len(needed) > 1 && ctx.Err() == nil; i-- {
		fewer := slices.Delete(slices.Clone(needed), i, i+1)
		if l := s.anyLayout(ctx, eased(p, fewer), found); l != nil {
			needed, found = fewer, l
		}
	}
	return needed
}

// failure says that no layout was found, and what would help.
func (s *search) failure(ctx context.Context) error {
	const mostNamed = 4
	remedies, deadline := remediesFor(s.problem.Problem), time.Now().Add(adviceTime)
	var advice strings.Builder
	for i, r := range remedies {
		// Each may take twice its share of what is left, as most end early.
		share, cancel := context.WithTimeout(ctx, min(2*time.Until(deadline)/time.Duration(len(remedies)-i), time.Until(deadline)))
		easings := s.workingEasings(share, r)
		cancel()
		var texts []string
		for _, e := range easings[:min(len(easings), mostNamed)] {
			texts = append(texts, e.text)
		}
		if len(easings) > mostNamed {
			texts = append(texts, fmt.Sprintf("with %d more such changes", len(easings)-mostNamed))
		}
		if len(texts) > 0 {
			fmt.Fprintf(&advice, "\n  - %s", strings.Join(texts, ", and "))
		}
	}
	if advice.Len() == 0 {
		return fmt.Errorf("%w was found: the machines may not fit on this floor together, "+
			"with their rules; a longer search might still find a way", layout.ErrNoLayout)
	}
	return fmt.Errorf("%w was found, though a longer search might still find one. There is one with any of these changes:%s",
		layout.ErrNoLayout, advice.String())
}
