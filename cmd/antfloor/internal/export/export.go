// Package export writes tables that package intake reads back: a layout, and a workbook to fill in.
package export

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/intake"
	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// value is one cell to write: a number, or else text.
type value struct {
	text     string
	number   float64
	isNumber bool
}

func text(s string) value    { return value{text: s} }
func number(v float64) value { return value{number: v, isNumber: true} }

func yesNo(b bool) value {
	if b {
		return text("yes")
	}
	return text("no")
}

func positive(v float64) value { return value{number: v, isNumber: v > 0} }

// headers gives the unit to each title that ends in a star.
func headers(p *layout.Problem, titles ...string) (row []value) {
	suffix := ""
	if unit := intake.UnitName(p.Unit); unit != "" {
		suffix = " (" + unit + ")"
	}
	for _, title := range titles {
		if length, isLength := strings.CutSuffix(title, "*"); isLength {
			title = length + suffix
		}
		row = append(row, text(title))
	}
	return row
}

// positions is a machine list that Import reads back, with the layout's first period as the current one.
func positions(p *layout.Problem, l *layout.Layout) [][]value {
	turnTitle, turn := "rotated", func(spot layout.Spot) value { return yesNo(spot.Rotated) }
	if hasSides(p) {
		turnTitle, turn = "angle", func(spot layout.Spot) value { return number(float64(spot.Angle())) }
	}
	header := headers(p, "name", "width*", "height*", "x*", "y*", turnTitle, "may rotate",
		"fixed", "clearance*", "move cost", "blocked", "moved", "old x*", "old y*")
	for t := 2; t <= len(p.Periods); t++ {
		in := fmt.Sprint(" in period ", t)
		header = append(header, headers(p, "x"+in+"*", "y"+in+"*", turnTitle+in, "moved"+in)...)
	}
	hasMore := slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Area > 0 || m.NoAccess })
	if hasMore {
		header = append(header, headers(p, "access", "area", "max ratio", "min side*")...)
		for t := 2; t <= len(p.Periods); t++ {
			header = append(header, headers(p, fmt.Sprint("width in period ", t, "*"), fmt.Sprint("height in period ", t, "*"))...)
		}
	}
	sidesFrom := len(header)
	if hasSides(p) {
		header = append(header, headers(p, "keep free front*", "keep free right*", "keep free back*", "keep free left*",
			"input x*", "input y*", "output x*", "output y*", "access sides")...)
	}
	if len(p.Floor.Zones) > 0 {
		header = append(header, headers(p, "zone", "type")...)
	}
	rows := [][]value{header}
	for i, m := range p.Machines {
		spot := l.Periods[0][i]
		old, moved := p.Moved(l, 0, i)
		row := []value{
			text(m.Name), number(m.Width + spot.Width), number(m.Height + spot.Height),
			number(spot.X), number(spot.Y), turn(spot), yesNo(!m.NoRotate),
			yesNo(m.Fixed), number(m.Clearance), number(m.MoveCost), yesNo(false), yesNo(moved), {}, {},
		}
		if moved {
			copy(row[len(row)-2:], []value{number(old.X), number(old.Y)})
		}
		for t := 1; t < len(p.Periods); t++ {
			_, moved := p.Moved(l, t, i)
			row = append(row, number(l.Periods[t][i].X), number(l.Periods[t][i].Y), turn(l.Periods[t][i]), yesNo(moved))
		}
		if hasMore {
			row = append(row, yesNo(!m.NoAccess), positive(m.Area), positive(m.MaxRatio), positive(m.MinSide))
			if m.Area > 0 && m.MaxRatio+m.MinSide == 0 {
				ratio, _ := strconv.ParseFloat(display.Plain(m.Area/m.LeastSide()/m.LeastSide()), 64)
				row[len(row)-2] = number(ratio)
			}
			for _, spots := range l.Periods[1:] {
				row = append(row, number(m.Width+spots[i].Width), number(m.Height+spots[i].Height))
			}
		}
		row = append(row, make([]value, len(header)-len(row))...)
		if copy(row[sidesFrom:], sideValues(m.Sides)); m.Zone != "" {
			row[len(row)-2] = text(m.Zone)
		}
		rows = append(rows, row)
	}
	for _, z := range p.Floor.Zones {
		row := make([]value, len(header))
		copy(row, []value{text(z.Name), number(z.Width), number(z.Height), number(z.X), number(z.Y)})
		row[len(row)-1], rows = text("zone"), append(rows, row)
	}
	for i, r := range p.Floor.Blocked {
		row := make([]value, len(header))
		copy(row, []value{
			text(cmp.Or(sheet.Row{Cells: p.Floor.BlockedNames}.At(i), fmt.Sprint("Blocked area ", i+1))),
			number(r.Width), number(r.Height), number(r.X), number(r.Y), {}, {}, {}, {}, {}, yesNo(true),
		})
		rows = append(rows, row)
	}
	return rows
}

func hasSides(p *layout.Problem) bool {
	return slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Sides != nil })
}

func sideValues(sides *layout.Sides) (row []value) {
	if sides == nil {
		return nil
	}
	var open []string
	for side, depth := range sides.KeepFree {
		if row = append(row, number(depth)); sides.Access[side] {
			open = append(open, layout.Side(side).String())
		}
	}
	for _, port := range []*layout.Point{sides.Input, sides.Output} {
		if port == nil {
			row = append(row, value{}, value{})
		} else {
			row = append(row, number(port.X), number(port.Y))
		}
	}
	return append(row, text(strings.Join(open, ", ")))
}

func moves(p *layout.Problem, l *layout.Layout) [][]value {
	rows := [][]value{headers(p, "period", "machine", "old x*", "old y*", "new x*", "new y*", "turned", "move cost")}
	for t, spots := range l.Periods {
		for i, spot := range spots {
			if old, moved := p.Moved(l, t, i); moved {
				rows = append(rows, []value{
					text(cmp.Or(p.Periods[t].Name, fmt.Sprint(t+1))), text(p.Machines[i].Name), number(old.X), number(old.Y),
					number(spot.X), number(spot.Y), yesNo(old.Rotated != spot.Rotated ||
						p.Machines[i].Sides != nil && old.Angle() != spot.Angle()), number(p.Machines[i].MoveCost),
				})
			}
		}
	}
	return rows
}

// WriteCSV writes the positions and the moves as one machine list.
func WriteCSV(w io.Writer, p *layout.Problem, l *layout.Layout) error {
	var records [][]string
	for _, row := range positions(p, l) {
		var record []string
		for _, v := range row {
			if v.isNumber {
				record = append(record, strconv.FormatFloat(v.number, 'f', -1, 64))
			} else {
				record = append(record, sheet.Guard(v.text))
			}
		}
		records = append(records, record)
	}
	return sheet.WriteCSV(w, records)
}
