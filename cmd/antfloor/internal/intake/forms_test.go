package intake

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/solver/layout"
)

var seed = flag.Uint64("seed", 1, "of the random shops")

// shop is a random problem, which the forms below write as tables.
type shop struct {
	names  []string
	sides  [][2]int
	routes []demand
}

type demand struct {
	stops    []int
	quantity int
}

type table [][]string

var namings = map[string]func(i int) string{
	"words": func(i int) string {
		return words(`Saw, Mill, Goods in, Lathe 2, Oven, Wash, Press, Paint shop, Drill, Dock, Stores, QC`)[i]
	},
	"letters": func(i int) string { return string(rune('A' + i)) },
	"numbers": func(i int) string { return strconv.Itoa(i + 1) },
	"tens":    func(i int) string { return strconv.Itoa(10 * (i + 1)) },
	"codes":   func(i int) string { return fmt.Sprintf("M-%d", i+1) },
}

func randomShop(rng *rand.Rand, naming func(int) string) (s shop) {
	n, largest := 4+rng.IntN(9), []int{9, 900}[rng.IntN(2)]
	for i := range n {
		s.names, s.sides = append(s.names, naming(i)), append(s.sides, [2]int{1 + rng.IntN(9), 1 + rng.IntN(9)})
	}
	s.routes = []demand{{rng.Perm(n), 1 + rng.IntN(largest)}}
	for range 2 + rng.IntN(3) {
		s.routes = append(s.routes, demand{rng.Perm(n)[:3+rng.IntN(2)], 1 + rng.IntN(largest)})
	}
	return s
}

func (s shop) chart() [][]int {
	amounts := slices.Collect(slices.Chunk(make([]int, len(s.names)*len(s.names)), len(s.names)))
	for _, r := range s.routes {
		for i, to := range r.stops[1:] {
			amounts[r.stops[i]][to] += r.quantity
		}
	}
	return amounts
}

func (s shop) numbers() (labels []string) {
	for i := range s.names {
		labels = append(labels, strconv.Itoa(i+1))
	}
	return labels
}

func cells(text string) []string { return strings.Split(text, ";") }

// machineRows fills a pattern for each machine: with its name, sides, area and number.
func (s shop) machineRows(header, pattern string) (t table) {
	if header != "" {
		t = table{cells(header)}
	}
	for i, side := range s.sides {
		fill := strings.NewReplacer("$name", s.names[i], "$w", strconv.Itoa(side[0]), "$l", strconv.Itoa(side[1]),
			"$area", strconv.Itoa(side[0]*side[1]), "$no", strconv.Itoa(i+1), "$crew", []string{"Early", "Late"}[i%2])
		t = append(t, cells(fill.Replace(pattern)))
	}
	return t
}

func (s shop) linkRows(header string, labels []string) (t table) {
	if header != "" {
		t = table{cells(header)}
	}
	for from, row := range s.chart() {
		for to, amount := range row {
			if amount > 0 {
				t = append(t, []string{labels[from], labels[to], strconv.Itoa(amount)})
			}
		}
	}
	return t
}

// chartRows leaves out an edge that has no labels.
func (s shop) chartRows(corner string, across, down []string, nothing string) (t table) {
	if across != nil && down != nil {
		t = table{append([]string{corner}, across...)}
	} else if across != nil {
		t = table{slices.Clone(across)}
	}
	for from, amounts := range s.chart() {
		var row []string
		if down != nil {
			row = []string{down[from]}
		}
		for _, amount := range amounts {
			row = append(row, regexp.MustCompile(`^0$`).ReplaceAllString(strconv.Itoa(amount), nothing))
		}
		t = append(t, row)
	}
	return t
}

// triangle has each pair once, above the diagonal or below it.
func (s shop) triangle(isUpper, isAligned bool) (t table) {
	amounts := s.chart()
	for a := range amounts {
		var row []string
		for b := range amounts {
			if b > a == isUpper && a != b {
				row = append(row, strconv.Itoa(amounts[a][b]+amounts[b][a]))
			} else if isAligned && b > 0 {
				row = append(row, "")
			}
		}
		t = append(t, row)
	}
	return t
}

func (s shop) partRows(header []string, rows func(part, quantity string, stops []string) table) table {
	t := table{header}
	for i, r := range s.routes {
		var stops []string
		for _, stop := range r.stops {
			stops = append(stops, s.names[stop])
		}
		t = append(t, rows(fmt.Sprint("Part ", i+101), strconv.Itoa(r.quantity), stops)...)
	}
	return t
}

func (t table) turned() (other table) {
	for col := range t[0] {
		var row []string
		for _, cells := range t {
			row = append(row, cells[col])
		}
		other = append(other, row)
	}
	return other
}

// beside puts another table to the right, past some empty columns.
func (t table) beside(other table, gap int) (both table) {
	widest := len(slices.MaxFunc(t, func(a, b []string) int { return len(a) - len(b) }))
	for i := range max(len(t), len(other)) {
		row := make([]string, widest+gap)
		if i < len(t) {
			copy(row, t[i])
		}
		if i < len(other) {
			row = append(row, other[i]...)
		}
		both = append(both, row)
	}
	return both
}

func (t table) String() (text string) {
	for _, row := range t {
		text += strings.Join(row, ";") + "\n"
	}
	return text
}

var machineForms = map[string]func(shop) table{
	"plain":    func(s shop) table { return s.machineRows("Name;Width;Length", "$name;$w;$l") },
	"areas":    func(s shop) table { return s.machineRows("Department;Area", "$name;$area") },
	"numbered": func(s shop) table { return s.machineRows("No.;Machine;Maker;Width;Depth", "$no;$name;Firm $no;$w;$l") },
	"foreign":  func(s shop) table { return s.machineRows("Kone;Vuoro;Leveys (m);Pituus (m)", "$name;$crew;$w;$l") },
	"prefixed": func(s shop) table {
		return s.machineRows("hall_width;hall_length;ws_id;ws_width;ws_length", "90;60;$name;$w;$l")
	},
	"names last": func(s shop) table { return s.machineRows("Width;Length;Area;Machine", "$w;$l;$area;$name") },
	"turned":     func(s shop) table { return s.machineRows("Name;Width;Length", "$name;$w;$l").turned() },
	"with titles": func(s shop) table {
		return append(table{{"Hall 2"}, {"Floor", "90"}, {}}, s.machineRows("Name;Size", "$name;$w x $l")...)
	},
}

var flowForms = map[string]func(shop) table{
	"list":           func(s shop) table { return s.linkRows("From;To;Trips", s.names) },
	"foreign list":   func(s shop) table { return s.linkRows("Mistä;Mihin;Määrä", s.names) },
	"bare list":      func(s shop) table { return s.linkRows("", s.names) },
	"numbered list":  func(s shop) table { return s.linkRows("Source;Target;Flow", s.numbers()) },
	"chart":          func(s shop) table { return s.chartRows("", s.names, s.names, "0") },
	"sparse chart":   func(s shop) table { return s.chartRows("From / To", s.names, s.names, "") },
	"numbered chart": func(s shop) table { return s.chartRows("Dept", s.numbers(), s.numbers(), "-") },
	"numbered top":   func(s shop) table { return s.chartRows("", s.numbers(), s.names, "0") },
	"top only":       func(s shop) table { return s.chartRows("", s.names, nil, "0") },
	"side only":      func(s shop) table { return s.chartRows("", nil, s.names, "0") },
	"bare chart":     func(s shop) table { return s.chartRows("", nil, nil, "0") },
	"bare upper":     func(s shop) table { return s.triangle(true, false) },
	"bare aligned":   func(s shop) table { return s.triangle(true, true) },
	"bare lower":     func(s shop) table { return s.triangle(false, false) },
	"route in a cell": func(s shop) table {
		return s.partRows(cells("Part;Demand;Route"), func(part, quantity string, stops []string) table {
			return table{{part, quantity, strings.Join(stops, " - ")}}
		})
	},
	"step columns": func(s shop) table {
		header := cells("Product;Volume")
		for _, number := range s.numbers() {
			header = append(header, "Op "+number)
		}
		return s.partRows(header, func(part, quantity string, stops []string) table {
			return table{append([]string{part, quantity}, stops...)}
		})
	},
	"operations": func(s shop) table {
		return s.partRows(cells("Part;Seq;Work center;Qty"), func(part, quantity string, stops []string) (t table) {
			for i, stop := range stops {
				t = append(t, []string{part, strconv.Itoa(i + 1), stop, quantity})
			}
			return t
		})
	},
	"matrix": func(s shop) table {
		return s.partRows(append(cells("Part;Quantity"), s.names...), func(part, quantity string, stops []string) table {
			row := []string{part, quantity}
			for _, name := range s.names {
				row = append(row, strings.TrimLeft(strconv.Itoa(slices.Index(stops, name)+1), "0"))
			}
			return table{row}
		})
	},
	"pair columns": func(s shop) table {
		t := table{{"Product"}, {"Hinge"}}
		for _, link := range s.linkRows("", s.names) {
			t[0], t[1] = append(t[0], link[0]+" > "+link[1]), append(t[1], link[2])
		}
		return t
	},
}

func (s shop) isIn(p *layout.Problem) bool {
	want := map[[2]int]float64{}
	for from, row := range s.chart() {
		for to, amount := range row {
			if amount > 0 {
				want[pairOf(from, to)] += float64(amount)
			}
		}
	}
	isAlike := slices.EqualFunc(p.Machines, s.sides, func(m layout.Machine, sides [2]int) bool {
		return m.Area+m.Width*m.Height == float64(sides[0]*sides[1])
	})
	return isAlike && p.Machines[1].Name == s.names[1] && len(p.Periods) == 1 && maps.Equal(byPair(p.Periods[0].Flows), want)
}

// cannotTell says where a form has no one reading: bare numbers beside machines that have other numbers, or none that mark a table off.
func cannotTell(naming, machines, flows, arrangement string) bool {
	hasNumbers := naming == "numbers" || naming == "tens"
	isBare := strings.HasPrefix(flows, "bare") || flows == "side only"
	hasTwoNumbers := naming == "tens" && (strings.HasPrefix(flows, "numbered") || machines == "numbered")
	return hasTwoNumbers || hasNumbers && flows == "side only" || arrangement != "apart" && isBare
}

func TestEveryFormWithEveryOther(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(*seed, 1))
	for _, naming := range slices.Sorted(maps.Keys(namings)) {
		for _, machines := range slices.Sorted(maps.Keys(machineForms)) {
			for _, flows := range slices.Sorted(maps.Keys(flowForms)) {
				s, arrangement := randomShop(rng, namings[naming]), words("apart, apart, below, beside")[rng.IntN(4)]
				m, f := machineForms[machines](s), flowForms[flows](s)
				request := requestFor(t, m.String(), f.String())
				switch arrangement {
				case "below":
					request = requestFor(t, slices.Concat(m, table{{}, {"Flows"}}, f).String(), "")
				case "beside":
					request = requestFor(t, m.beside(f, 1).String(), "")
				}
				p, notes, err := Import(request)
				if err == nil && !s.isIn(p) || err != nil && !cannotTell(naming, machines, flows, arrangement) {
					t.Errorf("%s, %s, %s, %s: %v\n%s%s%s", naming, machines,
						flows, arrangement, shown(err), m, f, strings.Join(notes, "\n"))
				}
			}
		}
	}
}

func TestAChartBesideItsMachines(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(*seed, 2))
	for _, naming := range slices.Sorted(maps.Keys(namings)) {
		for range 6 {
			s := randomShop(rng, namings[naming])
			chart, bare := s.chartRows("Dept", s.names, s.names, "0"), s.chartRows("", s.names, nil, "")
			for form, both := range map[string]table{
				"areas after":  chart.beside(s.machineRows("Area;Staff", "$area;$w"), 0),
				"sides before": s.machineRows("Name;Width;Length", "$name;$w;$l").beside(bare, 0),
				"numbered":     s.machineRows("No;Name;Area", "$no;$name;$area").beside(s.chartRows("", s.numbers(), nil, "0"), 0),
				"areas below":  append(chart, s.machineRows("Area", "$area").turned()...),
			} {
				if p, notes, err := Import(requestFor(t, both.String(), "")); err != nil || !s.isIn(p) {
					t.Errorf("%s, %s: %v\n%s%s", naming, form, shown(err), both, strings.Join(notes, "\n"))
				}
			}
		}
	}
}

func TestASlipInOneCellIsNeverMisread(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(*seed, 4))
	for _, flows := range slices.Sorted(maps.Keys(flowForms)) {
		for range 20 {
			s := randomShop(rng, namings[words("words, letters, numbers, codes")[rng.IntN(4)]])
			m, f := machineForms[words("plain, areas, numbered")[rng.IntN(3)]](s), flowForms[flows](s)
			row := f[rng.IntN(len(f))]
			// A part of another name is no slip that could be seen.
			if col := rng.IntN(len(row) + 1); col < len(row) && !strings.HasPrefix(row[col], "Part 1") {
				row[col] += "qz"
			}
			if p, notes, err := Import(requestFor(t, m.String(), f.String())); err == nil && !s.isIn(p) {
				t.Errorf("%s: misread\n%s%s%s", flows, m, f, strings.Join(notes, "\n"))
			}
		}
	}
}

func TestScrambledTablesGiveAValidProblemOrAnError(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(*seed, 5))
	strays := cells(";;;0;1;2;-1;A;X;Total;From;Next;Area;Qty;W;m;Part;Year;Saw;1-2;2 x 3;Distance;Floor;1,5")
	for range 200 {
		s := randomShop(rng, namings[words("words, letters, numbers")[rng.IntN(3)]])
		pick := func(forms map[string]func(shop) table) table {
			t := forms[slices.Sorted(maps.Keys(forms))[rng.IntN(len(forms))]](s)
			for range rng.IntN(6) {
				i := rng.IntN(len(t))
				switch t[i] = append(t[i], ""); rng.IntN(5) {
				case 0:
					t = t[:i+1]
				case 1:
					t[i] = t[i][:rng.IntN(len(t[i]))]
				default:
					t[i][rng.IntN(len(t[i]))] = strays[rng.IntN(len(strays))]
				}
			}
			return t
		}
		m, f := pick(machineForms), pick(flowForms)
		request := requestFor(t, m.String(), f.String())
		if rng.IntN(2) == 0 {
			request = requestFor(t, []table{slices.Concat(m, table{{}}, f), m.beside(f, rng.IntN(2))}[rng.IntN(2)].String(), "")
		}
		if p, _, err := Import(request); err == nil && p.Validate() != nil {
			t.Errorf("%v from\n%s%s", p.Validate(), m, f)
		}
	}
}

var toldColumn = regexp.MustCompile(`([a-z-]+) = ([A-Z]) "([^"]*)"`)

func TestAColumnFlagThatSaysWhatWasTakenChangesNothing(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(*seed, 3))
	for _, machines := range slices.Sorted(maps.Keys(machineForms)) {
		for _, flows := range slices.Sorted(maps.Keys(flowForms)) {
			s := randomShop(rng, namings[words("words, letters, numbers")[rng.IntN(3)]])
			m, f := machineForms[machines](s), flowForms[flows](s)
			request := requestFor(t, m.String(), f.String())
			if rng.IntN(3) == 0 {
				request = requestFor(t, slices.Concat(m, table{{}, {"Flows"}}, f).String(), "")
			}
			_, notes, err := Import(request)
			for _, told := range toldColumn.FindAllStringSubmatch(strings.Join(notes, "\n"), -1) {
				if request.Columns = append(request.Columns, told[1]+"="+told[2+rng.IntN(2)]); err != nil {
					break
				}
				if p, _, err := Import(request); err != nil || !s.isIn(p) {
					t.Errorf("%s, %s, %q: %v\n%s%s", machines, flows, request.Columns, shown(err), m, f)
				}
			}
		}
	}
}

// requestFor has one file for both if flows is empty.
func requestFor(t testing.TB, machines, flows string) Request {
	t.Helper()
	request := Request{Machines: save(t, "m.csv", machines), Floor: "90x60"}
	request.Periods = []Source{{"flows", request.Machines}}
	if flows != "" {
		request.Periods[0].Path = save(t, "f.csv", flows)
	}
	return request
}

// shown has a refusal's ways too.
func shown(err error) string {
	if refusal, hasWays := errors.AsType[*Refusal](err); hasWays {
		return fmt.Sprint(refusal, refusal.Ways)
	} else if err == nil {
		return "misread"
	}
	return err.Error()
}
