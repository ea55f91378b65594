package intake

import (
	"fmt"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver/layout"
)

// names finds machines: by their exact name, else but for case and spaces, else by their code.
type names struct {
	all                 []string
	exact, loose, codes map[string]int
	// numbers has the codes that are bare numbers.
	numbers map[string]int
}

// loosely is the same for names that differ only in case, spaces and the width of letters. No two machines may.
func loosely(text string) string {
	return cases.Fold().String(strings.Join(strings.Fields(norm.NFKC.String(text)), " "))
}

func newNames(machines []layout.Machine, codes []string) *names {
	n := &names{exact: map[string]int{}, loose: map[string]int{}, codes: map[string]int{}, numbers: map[string]int{}}
	for i, m := range machines {
		n.all, n.exact[m.Name], n.loose[loosely(m.Name)] = append(n.all, m.Name), i, i
		// A bare number could as well be an amount.
		if code := loosely(codes[i]); sheet.IsNumber(code) {
			n.numbers[code] = i
		} else if code != "" {
			if _, twice := n.codes[code]; twice {
				i = -1
			}
			n.codes[code] = i
		}
	}
	return n
}

// index is -1 for no machine.
func (n *names) index(text string) int {
	if i, found := n.exact[text]; found {
		return i
	}
	for _, known := range []map[string]int{n.loose, n.codes} {
		if i, found := known[loosely(text)]; found {
			return i
		}
	}
	if i, found := n.exact[strings.TrimSuffix(text, ".0")]; found {
		return i
	}
	if match := numberedName.FindStringSubmatch(text); match != nil {
		if i, found := n.loose[loosely(match[2])]; found {
			return i
		}
	}
	return -1
}

func (n *names) has(text string) bool { return n != nil && text != "" && n.index(text) >= 0 }

// find looks up text, which is the cell at row and col or a part of it.
func (n *names) find(t *sheet.Table, row sheet.Row, col int, text string) (int, error) {
	i := n.index(text)
	switch {
	case text == "":
		return 0, t.Fault(row, col, fmt.Errorf("the cell is empty, but needs a machine's name"))
	case i < 0:
		return 0, t.Fault(row, col, fmt.Errorf("unknown machine %.80q%s", text, suggest.Hint(text, n.all)))
	case n.all[i] != text:
		t.Note("some names match only by their code, or when case and spaces are forgiven")
	}
	return i, nil
}
