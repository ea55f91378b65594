// Package format reads and writes problem and layout files, and reads QAPLIB and single-row instances.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/antfloor/antfloor/internal/files/textfile"
	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver/layout"
)

// maxProblemSize holds a full chart of the most machines, with names of 40 bytes.
const maxProblemSize = 512 << 20

// ReadProblem reads and validates a problem file, a QAPLIB instance or a single-row instance.
// The content tells which it is. The path "-" is standard input.
func ReadProblem(path string) (*layout.Problem, error) {
	text, err := textfile.ReadUpTo(path, maxProblemSize)
	if err != nil {
		return nil, err
	}
	problem, err := parseProblem(text, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return problem, nil
}

// parseProblem gives an instance, which has no name of its own, the name instanceName.
func parseProblem(text []byte, instanceName string) (problem *layout.Problem, err error) {
	switch start := bytes.TrimSpace(text); {
	case len(start) == 0:
		return nil, errors.New("the file is empty")
	case start[0] >= '0' && start[0] <= '9':
		problem, err = parseInstance(text, instanceName)
	case start[0] == '{' || start[0] == '[' || start[0] == '/':
		problem, err = parseProblemFile(text)
	default:
		return nil, fmt.Errorf(
			"%s: not a problem file (JSON), nor a QAPLIB or single-row instance; a spreadsheet goes to --machines and --flows",
			textfile.Place(text, bytes.Index(text, start[:1])))
	}
	if err != nil {
		return nil, err
	}
	return problem, problem.Validate()
}

// machineIndex finds machines by name.
type machineIndex struct {
	names  []string
	number map[string]int
}

func indexMachines(machines []layout.Machine) machineIndex {
	index := machineIndex{number: make(map[string]int, len(machines))}
	for i, m := range machines {
		index.names = append(index.names, m.Name)
		index.number[m.Name] = i
	}
	return index
}

func (x machineIndex) find(name string) (int, error) {
	i, known := x.number[name]
	if !known {
		return 0, fmt.Errorf("unknown machine %q%s", name, suggest.Hint(name, x.names))
	}
	return i, nil
}
