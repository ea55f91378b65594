package intake

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
	textwidth "golang.org/x/text/width"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/suggest"
)

// headerRows is how far down a header may stand, below titles.
const headerRows = 30

var (
	bracketed = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]`)
	// A rate, as in "trips per year", says nothing of the role.
	perSomething     = regexp.MustCompile(` ?(/| per | pro | par | a ) ?(year|yr|day|week|month|shift|annum|jahr|tag|an|m|metre|meter|trip|unit)$`)
	camelCase        = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
	trailingAreaUnit = regexp.MustCompile(`^(.*?)[\s_,]+(?:in )?(sq\.? ?[a-z]+\.?|[a-z]{1,2}\^?[²2])$`)
	punctuation      = regexp.MustCompile(`[\s_.:?#*,/-]+`)
)

// fold lowers the case, drops accents and narrows full-width letters.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(textwidth.Fold.String(text)))
}

// plain is a header as the vocabulary spells it, and the unit that it names. That may be one that we do not know.
func plain(header string) (word, unit string) {
	if len(header) > 200 {
		return "", ""
	}
	word = fold(camelCase.ReplaceAllString(header, "$1 $2"))
	if bare := trailingAreaUnit.FindStringSubmatch(word); bare != nil {
		word = bare[1] + " (" + bare[2] + ")"
	}
	if match := bracketed.FindStringSubmatch(word); match != nil {
		word, unit = bracketed.ReplaceAllString(word, " "), strings.TrimPrefix(strings.TrimSpace(match[1]), "in ")
	}
	parts := strings.Fields(punctuation.ReplaceAllString(word, " "))
	if last := len(parts) - 1; last > 0 && unitName(parts[last]) != "" && parts[last-1] != "per" {
		if unit, parts = parts[last], parts[:last]; last > 1 && (parts[last-1] == "in" || parts[last-1] == "en") {
			parts = parts[:last-1]
		}
		return strings.Join(parts, " "), unit
	}
	return strings.TrimSpace(punctuation.ReplaceAllString(perSomething.ReplaceAllString(strings.TrimSpace(word), ""), " ")), unit
}

// grid is a table, with a role for some of its columns.
type grid struct {
	*sheet.Table
	// header is empty if the table has none.
	header  sheet.Row
	body    []sheet.Row
	columns map[role]int
	guessed bool
	// maySum, if set, says of a row with that many above it whether it could hold their totals.
	maySum func(row sheet.Row, above int) bool
	// ignored has the columns that the user has ruled out.
	ignored []int
	// twins has a role that two columns claim by the same header.
	twins error
}

func (g *grid) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return g.col(r) < 0 })
}

func (g *grid) col(r role) int {
	if col, found := g.columns[r]; found {
		return col
	}
	return -1
}

func (g *grid) cell(row sheet.Row, r role) string { return row.At(g.col(r)) }

func (g *grid) number(row sheet.Row, r role) (float64, error) {
	return g.Number(row, g.col(r), g.cell(row, r))
}

func (g *grid) isTaken(col int) bool {
	return slices.Contains(slices.Collect(maps.Values(g.columns)), col) || slices.Contains(g.ignored, col)
}

func (im *importer) assignColumns() error {
	im.assigned, im.used = map[role]string{}, map[role]bool{}
	var known []string
	for _, r := range slices.Concat(machineRoles, flowRoles, routeRoles, []role{ignore}) {
		known = append(known, string(r))
	}
	for _, text := range im.Columns {
		word, column, _ := strings.Cut(text, "=")
		if word = strings.ReplaceAll(word, "_", "-"); !slices.Contains(known, word) || column == "" {
			return fmt.Errorf("--column %s: expected ROLE=HEADER or ROLE=LETTER, with a role among %s%s", text, strings.Join(known, ", "), suggest.Hint(word, known))
		}
		if role(word) == ignore {
			im.ignored = append(im.ignored, column)
		} else {
			im.assigned[role(word)] = column
		}
	}
	return nil
}

// gridAt takes the header-th row as the header, or none for -1, and finds the roles in it.
func (im *importer) gridAt(t *sheet.Table, header int, roles []role) *grid {
	g := &grid{Table: t, body: t.Rows[header+1:], columns: map[role]int{}}
	if header >= 0 {
		g.header = t.Rows[header]
	}
	if header >= 0 && len(g.body) > 0 && isUnitRow(g.body[0]) {
		g.header.Cells = slices.Clone(g.header.Cells)
		for col := range g.header.Cells {
			if unit := strings.Trim(g.body[0].At(col), "[]()"); !isBlank(unit) {
				g.header.Cells[col] += " (" + unit + ")"
			}
		}
		g.body = g.body[1:]
	}
	for _, asked := range im.ignored {
		// A letter could mean a column of either file.
		if col := g.find(asked); col >= 0 && (sheet.Letter(col) != asked || len(g.header.Cells) == 0 || !g.isEssential(col)) {
			g.ignored = append(g.ignored, col)
		}
	}
	for _, r := range roles {
		if asked, found := im.assigned[r]; found && g.find(asked) >= 0 {
			g.columns[r], im.used[r] = g.find(asked), true
		}
	}
	if len(g.header.Cells) <= mostColumns {
		for _, keys := range spellings(g.header.Cells) {
			g.claim(roles, keys, im.assigned)
		}
	}
	return g
}

// find takes a header or a letter.
func (g *grid) find(asked string) int {
	col := slices.IndexFunc(g.header.Cells, func(cell string) bool { return fold(cell) == fold(asked) })
	if word, _ := plain(asked); col < 0 && word != "" {
		col = slices.IndexFunc(g.header.Cells, func(cell string) bool { own, _ := plain(cell); return own == word })
	}
	for i := 0; col < 0 && i < min(g.Width(), 702); i++ {
		if sheet.Letter(i) == asked {
			col = i
		}
	}
	return col
}

func (g *grid) isEssential(col int) bool {
	word, _ := plain(g.header.At(col))
	return slices.ContainsFunc([]role{name, width, height, length, from, to}, func(r role) bool { return slices.Contains(vocabulary[r], word) })
}

func tokens(text string) []string {
	return strings.FieldsFunc(fold(camelCase.ReplaceAllString(text, "$1 $2")), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// keyOf is the same for the same words in any order.
func keyOf(words []string) string { return strings.Join(slices.Sorted(slices.Values(words)), " ") }

var vocabularyKeys = sync.OnceValue(func() map[role][]string {
	keys := map[role][]string{}
	for r, phrases := range vocabulary {
		for _, phrase := range phrases {
			keys[r] = append(keys[r], keyOf(tokens(phrase)))
		}
	}
	return keys
})

// spellings has each header's key, from the strictest reading to the loosest: with what its brackets say, without
// that, without a prefix that most of them share, and without fillers.
func spellings(headers []string) (keys [4][]string) {
	prefixes := map[string]int{}
	for _, header := range headers {
		if words := tokens(header); len(words) > 1 {
			prefixes[words[0]]++
		}
	}
	for _, header := range headers {
		word, _ := plain(header)
		full := slices.DeleteFunc(tokens(header), func(t string) bool { return unitName(t) != "" })
		bare := tokens(word)
		if perLoad.MatchString(fold(strings.ReplaceAll(header, "_", " "))) {
			full, bare = []string{"batch"}, nil
		} else if len(full) <= len(bare) {
			full = nil
		}
		own := bare
		if len(own) > 1 && prefixes[own[0]] >= max(2, (len(headers)+1)/2) {
			own = own[1:]
		}
		core := slices.DeleteFunc(slices.Clone(own), func(t string) bool { return slices.Contains(fillers, t) })
		for i, words := range [...][]string{full, bare, own, core} {
			keys[i] = append(keys[i], keyOf(words))
		}
	}
	return keys
}

// claim gives each open role the free column with its likeliest header.
func (g *grid) claim(roles []role, keys []string, assigned map[role]string) {
	for _, r := range roles {
		for _, key := range vocabularyKeys()[r] {
			if col := slices.Index(keys, key); col >= 0 && !g.has(r) && !g.isTaken(col) {
				twin := col + 1 + slices.Index(keys[col+1:], key)
				if g.columns[r] = col; twin > col && !g.isTaken(twin) && assigned[r] == "" {
					g.twins = g.Fault(g.header, col, fmt.Errorf("two columns are headed %q; choose one with --column %s=LETTER", g.header.Cells[col], r))
				}
			}
		}
	}
}

// isUnitRow reports whether a row below a header holds nothing but its units.
func isUnitRow(row sheet.Row) bool {
	isUnit := func(cell string) bool { return unitName(strings.Trim(cell, "[]()")) != "" }
	return slices.ContainsFunc(row.Cells, isUnit) && !slices.ContainsFunc(row.Cells, isLength)
}

// byHeader finds the first row that holds no number, and whose headers are enough.
func (im *importer) byHeader(t *sheet.Table, roles []role, enough func(*grid) bool) *grid {
	for i, row := range t.Rows[:min(len(t.Rows), headerRows)] {
		if g := im.gridAt(t, i, roles); row.Filled() > 1 && enough(g) && (len(im.assigned) == 0 || !slices.ContainsFunc(row.Cells, sheet.IsNumber)) {
			return g
		}
	}
	return nil
}

func (g *grid) label(col int) string {
	if header := g.header.At(col); header != "" {
		return fmt.Sprintf("%s %q", g.Line(col), header)
	}
	return g.Line(col)
}

// describe says what each column is taken for.
func (g *grid) describe(alsoUsed ...int) string {
	var used, unused []string
	for _, r := range slices.SortedFunc(maps.Keys(g.columns), func(a, b role) int { return g.columns[a] - g.columns[b] }) {
		used = append(used, fmt.Sprintf("%s = %s", r, g.label(g.columns[r])))
	}
	for col := range min(g.Width(), mostColumns) {
		if (!g.isTaken(col) || slices.Contains(g.ignored, col)) && !slices.Contains(alsoUsed, col) && (g.header.At(col) != "" || len(g.values(col)) > 0) {
			unused = append(unused, g.label(col))
		}
	}
	if len(unused) > 0 {
		return strings.Join(used, ", ") + "; not used: " + strings.Join(unused, ", ")
	}
	return strings.Join(used, ", ")
}
