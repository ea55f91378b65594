package format

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/internal/files/textfile"
	"github.com/antfloor/antfloor/solver/layout"
)

// parseInstance reads the two public formats, which differ in how many numbers follow n.
func parseInstance(text []byte, name string) (*layout.Problem, error) {
	n, numbers, err := scanInstance(text)
	if err != nil {
		return nil, err
	}
	var problem *layout.Problem
	switch len(numbers) {
	case n + n*n:
		problem, err = singleRow(numbers[:n], matrix{n, numbers[n:]})
	case 2 * n * n:
		problem, err = gridAssignment(matrix{n, numbers[:n*n]}, matrix{n, numbers[n*n:]})
	default:
		err = fmt.Errorf("%d numbers follow n = %d, but a QAPLIB instance has %d and a single-row instance %d",
			len(numbers), n, 2*n*n, n+n*n)
	}
	if err != nil {
		return nil, err
	}
	problem.Name = name
	return problem, nil
}

func scanInstance(text []byte) (n int, numbers []float64, err error) {
	isSeparator := func(i int) bool { return strings.IndexByte(" \t\n\f\v,;", text[i]) >= 0 }
	var end int
	for start := 0; start < len(text); start = end + 1 {
		for end = start; end < len(text) && !isSeparator(end); {
			end++
		}
		if end == start {
			continue
		}
		v, err := strconv.ParseFloat(string(text[start:end]), 64)
		cause := ""
		switch {
		case err != nil || math.IsNaN(v) || math.IsInf(v, 0):
			cause = "is not a finite number"
		case v < 0:
			cause = "is negative"
		case n == 0 && (v < 1 || v != math.Trunc(v)):
			cause = "is not a count of machines"
		case n == 0 && v > layout.MaxMachines:
			cause = fmt.Sprintf("machines are over the limit of %d", layout.MaxMachines)
		case n == 0:
			n = int(v)
		case len(numbers) == 2*n*n:
			cause = fmt.Sprintf("is past the end of an instance with n = %d", n)
		default:
			numbers = append(numbers, v)
		}
		if cause != "" {
			return 0, nil, fmt.Errorf("%s: %.40q %s", textfile.Place(text, start), text[start:end], cause)
		}
	}
	return n, numbers, nil
}

type matrix struct {
	n     int
	cells []float64
}

func (m matrix) at(i, j int) float64 { return m.cells[i*m.n+j] }

// gridWidth is the width of the grid, filled row by row, whose distances m holds, or 0.
func (m matrix) gridWidth() int {
	for width := m.n; width > 0; width-- {
		if m.isGrid(width) {
			return width
		}
	}
	return 0
}

func (m matrix) isGrid(width int) bool {
	for i := range m.n {
		for j := range m.n {
			if m.at(i, j) != math.Abs(float64(i%width-j%width))+math.Abs(float64(i/width-j/width)) {
				return false
			}
		}
	}
	return true
}

func gridAssignment(distances, amounts matrix) (*layout.Problem, error) {
	width := distances.gridWidth()
	if width == 0 {
		width, amounts = amounts.gridWidth(), distances
	}
	if width == 0 {
		return nil, errors.New(
			"this QAPLIB instance is not a floor: neither matrix holds the rectilinear distances of a grid filled row by row")
	}
	n := amounts.n
	height := (n + width - 1) / width
	problem := &layout.Problem{Floor: layout.Floor{Width: float64(width), Height: float64(height), Cell: 1}}
	if used := n % width; used > 0 {
		problem.Floor.Blocked = []layout.Rect{{X: float64(used), Y: float64(height - 1), Width: float64(width - used), Height: 1}}
	}
	var flows []layout.Flow
	for i := range n {
		problem.Machines = append(problem.Machines, layout.Machine{Name: numberedName(i), Width: 1, Height: 1})
		for j := range n {
			if i != j && amounts.at(i, j) > 0 {
				flows = append(flows, layout.Flow{From: i, To: j, Amount: amounts.at(i, j), Cost: 1})
			}
		}
	}
	problem.Periods = []layout.Period{{Flows: flows}}
	return problem, nil
}

func singleRow(lengths []float64, amounts matrix) (*layout.Problem, error) {
	problem := &layout.Problem{Floor: layout.Floor{Height: 1}}
	var flows []layout.Flow
	for i, length := range lengths {
		problem.Floor.Width += length
		problem.Machines = append(problem.Machines, layout.Machine{Name: numberedName(i), Width: length, Height: 1, NoRotate: true})
		for j := range i {
			above, below := amounts.at(j, i), amounts.at(i, j)
			if above != below && above != 0 && below != 0 {
				return nil, fmt.Errorf(
					"row %d, column %d of the matrix is %g, but its mirror is %g; each pair counts once, so they must agree",
					i+1, j+1, below, above)
			}
			if amount := max(above, below); amount > 0 {
				flows = append(flows, layout.Flow{From: j, To: i, Amount: amount, Cost: 1})
			}
		}
	}
	problem.Periods = []layout.Period{{Flows: flows}}
	return problem, nil
}

func numberedName(i int) string { return "M" + strconv.Itoa(i+1) }
