package format

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/antfloor/antfloor/solver/layout"
)

// WriteProblem writes a valid problem as a problem file. It writes nothing if ReadProblem would refuse that for its size.
func WriteProblem(w io.Writer, p *layout.Problem) error {
	var head bytes.Buffer
	if err := encode(&head, headOf(p)); err != nil {
		return err
	}
	head.Truncate(head.Len() - len("\n}\n"))
	size := counter(head.Len())
	if writeFlows(bufio.NewWriter(&size), p); size > maxProblemSize {
		return fmt.Errorf("the problem file would be over the limit of %d MB; shorten "+
			"the names, merge periods, or give the spreadsheets to solve", maxProblemSize>>20)
	}
	out := bufio.NewWriter(w)
	_, _ = head.WriteTo(out) // Flush tells of a failure
	writeFlows(out, p)
	return out.Flush()
}

type counter int

func (c *counter) Write(data []byte) (int, error) {
	*c += counter(len(data))
	return len(data), nil
}

func quoted(text string) []byte {
	data, _ := jsontext.AppendQuote(nil, text) // it replaces what is not UTF-8
	return data
}

// writeFlows gives each flow one line, and ends the file.
func writeFlows(out *bufio.Writer, p *layout.Problem) {
	var names [][]byte
	for _, m := range p.Machines {
		names = append(names, quoted(m.Name))
	}
	list := func(flows []layout.Flow) {
		fmt.Fprint(out, `"flows": [`)
		for i, f := range flows {
			line := out.AvailableBuffer()
			if i > 0 {
				line = append(line, ',')
			}
			line = append(append(line, "\n    {\"from\": "...), names[f.From]...)
			line = append(append(line, `, "to": `...), names[f.To]...)
			if line = strconv.AppendFloat(append(line, `, "amount": `...), f.Amount, 'f', -1, 64); f.Cost != 1 {
				line = strconv.AppendFloat(append(line, `, "cost": `...), f.Cost, 'f', -1, 64)
			}
			if f.Rating {
				line = append(line, `, "rating": true`...)
			}
			_, _ = out.Write(append(line, '}'))
		}
		fmt.Fprint(out, "\n  ]")
	}
	if fmt.Fprint(out, ",\n  "); len(p.Periods) == 1 && p.Periods[0].Name == "" {
		list(p.Periods[0].Flows)
	} else {
		separator := `"periods": [{`
		for _, period := range p.Periods {
			if fmt.Fprint(out, separator); period.Name != "" {
				fmt.Fprintf(out, `"name": %s, `, quoted(period.Name))
			}
			list(period.Flows)
			separator = "}, {"
		}
		fmt.Fprint(out, "}]")
	}
	fmt.Fprint(out, "\n}\n")
	_ = out.Flush()
}

func unlessZero(v float64) *float64 {
	if v == 0 {
		return nil
	}
	return &v
}

// falseIf is for a field that is true by default.
func falseIf(condition bool) *bool {
	if condition {
		return new(false)
	}
	return nil
}

// headOf is the file without its flows.
func headOf(p *layout.Problem) *problemFile {
	f := &p.Floor
	file := &problemFile{
		Version: version, Name: p.Name, Unit: p.Unit, Distance: string(p.Distance),
		Floor: floorEntry{Width: f.Width, Height: f.Height, Cell: unlessZero(f.Cell), Aisle: f.Aisle},
	}
	for i, r := range f.Blocked {
		file.Floor.Blocked = append(file.Floor.Blocked, areaEntry{X: &r.X, Y: &r.Y, Width: r.Width, Height: r.Height})
		if i < len(f.BlockedNames) {
			file.Floor.Blocked[i].Name = f.BlockedNames[i]
		}
	}
	for _, door := range f.Doors {
		file.Floor.Doors = append(file.Floor.Doors, pointEntry{&door.X, &door.Y})
	}
	for _, z := range f.Zones {
		file.Floor.Zones = append(file.Floor.Zones, areaEntry{z.Name, &z.X, &z.Y, z.Width, z.Height})
	}
	for _, m := range p.Machines {
		entry := machineEntry{
			Name: m.Name, Width: m.Width, Height: m.Height, Area: m.Area, MaxRatio: unlessZero(m.MaxRatio), MinSide: unlessZero(m.MinSide),
			Clearance: m.Clearance, Fixed: m.Fixed, MoveCost: m.MoveCost,
			Rotate: falseIf(m.NoRotate), Access: falseIf(m.NoAccess), Zone: m.Zone,
		}
		if entry.setSides(m.Sides); m.At != nil {
			entry.At = &spotEntry{X: &m.At.X, Y: &m.At.Y, Angle: angleOf(&m, *m.At), Width: m.At.Width, Height: m.At.Height}
			if m.At.Rotated {
				entry.At.Rotated = new(true)
			}
		}
		file.Machines = append(file.Machines, entry)
	}
	for _, rule := range p.Apart {
		file.Apart = append(file.Apart, apartEntry{p.Machines[rule.A].Name, p.Machines[rule.B].Name, &rule.Gap})
	}
	return file
}
