// Package draw turns layouts into text, pictures and reports.
package draw

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/layout"
)

// The text drawing's most columns and rows. A character is about twice as high as wide.
const (
	textCols, textRows = 72, 24
	characterAspect    = 2
)

const symbols = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

// Text writes the cost and, for each layout in the periods, a table of positions and a small drawing of the floor.
func Text(w io.Writer, p *layout.Problem, l *layout.Layout) error {
	return Summary(w, p, &solver.Result{Layout: l})
}

// Summary is Text, with the saving against the result's baseline.
func Summary(w io.Writer, p *layout.Problem, result *solver.Result) error {
	var out bytes.Buffer
	l, baseline := result.Layout, cmp.Or(result.Baseline, p.Current())
	cost := p.Cost(l)
	fmt.Fprintf(&out, "cost %s (handling %s, rearrangement %s)\n",
		display.Plain(cost.Total()), display.Plain(cost.Handling), display.Plain(cost.Rearrangement))
	for _, sentence := range []string{savingSentence(p, l, baseline), accessSentence(p, l, baseline)} {
		if sentence != "" {
			fmt.Fprintln(&out, sentence)
		}
	}
	for _, s := range stagesOf(p, l) {
		fmt.Fprintln(&out)
		if len(p.Periods) > 1 {
			fmt.Fprintf(&out, "%s: cost %s\n", display.Printable(s.title(p)), display.Plain(s.cost(p, l)))
		}
		positionTable(p, l, s.first).Write(&out)
		fmt.Fprintln(&out)
		sketch(&out, p, l.Periods[s.first])
	}
	_, err := out.WriteTo(w)
	return err
}

func positionTable(p *layout.Problem, l *layout.Layout, t int) *display.Table {
	table := display.NewTable("llrrrrl", "", "machine", "x", "y", "width", "height", "")
	for m, spot := range l.Periods[t] {
		machine := &p.Machines[m]
		var notes []string
		if machine.Sides != nil && spot.Angle() != 0 {
			notes = append(notes, fmt.Sprintf("at %d°", spot.Angle()))
		} else if spot.Rotated {
			notes = append(notes, "rotated")
		}
		if from, moved := p.Moved(l, t, m); moved {
			notes = append(notes, fmt.Sprintf("moved from %s, %s", display.Plain(from.X), display.Plain(from.Y)))
		} else if machine.Fixed {
			notes = append(notes, "fixed")
		}
		r := machine.Footprint(spot)
		table.Add(string(symbols[m%len(symbols)]), machine.Name,
			display.Plain(r.X), display.Plain(r.Y), display.Plain(r.Width), display.Plain(r.Height), strings.Join(notes, ", "))
	}
	return table
}

// sketch draws y upward, as a floor plan does.
func sketch(w io.Writer, p *layout.Problem, spots []layout.Spot) {
	narrowest := math.Inf(1)
	for _, m := range p.Machines {
		narrowest = min(narrowest, m.LeastSide())
	}
	// Two rows for the narrowest machine are plenty.
	scale := min(textCols/p.Floor.Width, characterAspect*textRows/p.Floor.Height, 2*characterAspect/narrowest)
	cols, rows := max(1, int(math.Round(p.Floor.Width*scale))), max(1, int(math.Round(p.Floor.Height*scale/characterAspect)))
	canvas := bytes.Repeat([]byte{'.'}, cols*rows)
	span := func(from, length, whole float64, cells int) (int, int) {
		first := max(0, min(int(math.Round(from/whole*float64(cells))), cells-1))
		return first, min(cells, max(first+1, int(math.Round((from+length)/whole*float64(cells)))))
	}
	paint := func(r layout.Rect, symbol byte) {
		x0, x1 := span(r.X, r.Width, p.Floor.Width, cols)
		y0, y1 := span(r.Y, r.Height, p.Floor.Height, rows)
		for y := y0; y < y1 && r.X < p.Floor.Width && r.Y < p.Floor.Height; y++ {
			copy(canvas[y*cols+x0:], bytes.Repeat([]byte{symbol}, x1-x0))
		}
	}
	for _, area := range p.Floor.Blocked {
		paint(area, '#')
	}
	for m, spot := range spots {
		paint(p.Machines[m].Footprint(spot), symbols[m%len(symbols)])
	}
	wall := "+" + strings.Repeat("-", cols) + "+\n"
	fmt.Fprint(w, wall)
	for y := rows - 1; y >= 0; y-- {
		fmt.Fprintf(w, "|%s|\n", canvas[y*cols:][:cols])
	}
	fmt.Fprintf(w, "%s%s, with 0, 0 at the bottom left\n", wall, floorSize(p))
}

func floorSize(p *layout.Problem) string {
	return strings.TrimSpace(fmt.Sprintf("%s × %s %s", display.Plain(p.Floor.Width),
		display.Plain(p.Floor.Height), display.Printable(p.Unit)))
}
