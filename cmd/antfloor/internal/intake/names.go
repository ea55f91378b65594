package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// names finds machines by their labels: exactly, or else but for case and spaces.
type names struct {
	all          []string
	exact, loose map[string]int
	// how is set if the labels only stand in for the list's own, and says how. score is the worth of that.
	how   string
	score float64
	// needed is a label without which they are not meant.
	needed string
}

// loosely is the same for names that differ only in case, spaces and the width of letters. No two machines may.
func loosely(text string) string {
	if sheet.IsNumber(text) {
		text = whole(text)
	}
	return cases.Fold().String(strings.Join(strings.Fields(norm.NFKC.String(text)), " "))
}

func newNames(all []string) *names {
	n := &names{all: all, exact: map[string]int{}, loose: map[string]int{}}
	for i, text := range all {
		n.exact[text], n.loose[loosely(text)] = i, i
	}
	return n
}

// addCodes passes over a code that is a name, or that two machines share.
func (n *names) addCodes(codes []string) {
	uses := map[string]int{}
	for _, text := range codes {
		uses[loosely(text)]++
	}
	for i, text := range codes {
		if _, isName := n.loose[loosely(text)]; !isName && uses[loosely(text)] == 1 {
			n.loose[loosely(text)] = i
		}
	}
}

// "3 = Saw", "3 Saw" and "C. Saw".
var numberedName = regexp.MustCompile(`^(?:(\d+)\s*[-=.:)–]?|([A-Z])\s*(?:[=.:)]|[-–] ))\s*([^\d\s].*)$`)

// "To Saw", "flow_to_Saw" and "Saw (3)".
var decoration = regexp.MustCompile(`^(?i:(flows?[ _])?to[ _:]+)| ?\([\d.]+\)$`)

// index is -1 for no machine. It remembers what it has worked out, as the same cells come again and again.
func (n *names) index(text string) int {
	if i, found := n.exact[text]; found {
		return i
	}
	i, found := n.loose[loosely(text)]
	if match := numberedName.FindStringSubmatch(text); !found && match != nil {
		if _, isRoute := n.loose[loosely(match[1]+match[2])]; !isRoute || !strings.ContainsAny(text, "-–") {
			i, found = n.loose[loosely(match[3])]
		}
	}
	if !found {
		i, found = n.loose[loosely(strings.ReplaceAll(decoration.ReplaceAllString(text, ""), "_", " "))]
	}
	if !found {
		i = -1
	}
	n.exact[text] = i
	return i
}

func (n *names) has(text string) bool { return n != nil && text != "" && n.index(text) >= 0 }

// among lists the machines of some labels that others name too.
func (n *names) among(labels, others []string) (machines []int) {
	isNamed := map[int]bool{}
	for _, label := range others {
		isNamed[n.index(label)] = n.has(label)
	}
	for _, label := range labels {
		if isNamed[n.index(label)] {
			machines = append(machines, n.index(label))
		}
	}
	return machines
}

// agreement scores the labels that a reading takes for machines.
func (n *names) agreement(labels []string) float64 {
	share := float64(count(labels, n.has)) / float64(max(1, len(labels)))
	lacksNeeded := n.needed != "" && !slices.ContainsFunc(labels, func(label string) bool { return loosely(label) == loosely(n.needed) })
	if n.how != "" && share < 0.5 || lacksNeeded {
		return 0
	}
	return noAgreement + (fullAgreement-noAgreement)*share + n.score
}

func (n *names) standIns(labels map[string]int, how string, score float64) *names {
	return &names{all: n.all, exact: map[string]int{}, loose: labels, how: how, score: score}
}

// "D3", "Dept 3" and "M-03".
var wordAndNumber = regexp.MustCompile(`^(\pL+\.?[ _-]?)0*(\d+)$`)

// byOrder numbers the machines, each after a prefix.
func (n *names) byOrder(prefix string, first int) *names {
	labels := map[string]int{}
	for i := range n.all {
		labels[loosely(prefix+strconv.Itoa(first+i))] = i
	}
	standIns := n.standIns(labels, fmt.Sprintf("from %s%d, in the order of the machine list", prefix, first), inOrder)
	if first == 0 {
		standIns.needed = prefix + "0"
	}
	return standIns
}

// byNumber puts a prefix in place of the word that their own labels have before their numbers. It is nil if those have none.
func (n *names) byNumber(prefix string) *names {
	labels := map[string]int{}
	for label, i := range n.loose {
		if number := wordAndNumber.ReplaceAllString(label, "$2"); sheet.IsNumber(number) {
			labels[loosely(prefix+number)] = i
		}
	}
	if len(labels) != len(n.all) {
		return nil
	}
	return n.standIns(labels, "that have their numbers", inOrder+margin)
}

// prefixIn is the word before the number in a table's last label, or "".
func prefixIn(b block) string {
	for _, row := range slices.Backward(b.Rows[max(0, len(b.Rows)-3):]) {
		if match := wordAndNumber.FindStringSubmatch(cmp.Or(row.Cells...)); match != nil {
			return match[1]
		}
	}
	return ""
}

// legendIn finds labels for the machines: before their names, or after them in a table of two columns.
func (n *names) legendIn(b block, inCellsOnly bool) *names {
	labels, isSound := map[string]int{}, true
	add := func(label, text string) {
		earlier, twice := labels[loosely(label)]
		isSound = isSound && (!twice || earlier == n.index(text))
		labels[loosely(label)] = n.index(text)
	}
	isName := func(cell string) bool { return isText(cell) && n.has(cell) }
	left := leftEdge(b.Rows)
	for _, row := range b.Rows[:min(len(b.Rows), 2*len(n.all)+headerRows)] {
		first, second := row.At(left), row.At(left+1)
		switch match := numberedName.FindStringSubmatch(row.Cells[len(row.Cells)-1]); {
		case match != nil && isName(match[3]):
			add(match[1]+match[2], match[3])
		case inCellsOnly || first == "" || isName(first) == isName(second):
		case isName(second):
			add(first, second)
		case row.Filled() == 2:
			add(second, first)
		}
	}
	if !isSound || len(labels) < 2 {
		return nil
	}
	return n.standIns(labels, "as the legend in "+b.source()+" says", stated)
}
