package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/antfloor/antfloor/internal/files/textfile"
)

// Separators maps each separator's name, as --separator takes it, to its character.
var Separators = map[string]rune{"tab": '\t', "semicolon": ';', "bar": '|', "comma": ',', "space": ' '}

// Where two separators fit equally, the one that is rarer inside a cell wins.
var separatorOrder = []string{"tab", "semicolon", "bar", "comma", "space"}

var declaredSeparator = regexp.MustCompile(`^"?sep=(.)"?\n`)

func parseText(data []byte, options Options) (*Table, error) {
	text, encoding, guessed, err := textfile.DecodeAny(data, options.Encoding)
	if err != nil {
		return nil, err
	}
	if guessed {
		encoding += " (a guess: --encoding overrules it)"
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("this is neither text nor an .xlsx workbook")
	}
	separator := options.Separator
	if declared := declaredSeparator.FindSubmatch(text); declared != nil {
		if text = text[len(declared[0])-1:]; separator == 0 {
			separator, _ = utf8.DecodeRune(declared[1])
		}
	}
	if separator == 0 {
		separator = detectSeparator(text)
	}
	name := fmt.Sprintf("%q", separator)
	for word, r := range Separators {
		if r == separator {
			name = word + "s"
		}
	}
	table := &Table{Format: encoding + ", separated by " + name, separator: separator}
	return table, table.split(text)
}

// detectSeparator takes the one that parts the most rows, and the most of them alike.
func detectSeparator(text []byte) rune {
	const sampleBytes = 1 << 16
	sample := text
	if end := bytes.LastIndexByte(text[:min(len(text), sampleBytes)], '\n'); len(text) > sampleBytes && end > 0 {
		sample = text[:end]
	}
	best, most := ',', 0
	for _, name := range separatorOrder {
		parted, alike := 0, map[int]int{0: 0}
		_ = eachRecord(sample, Separators[name], func(_ int, cells []string) error {
			if len(cells) > 1 {
				parted++
				alike[len(cells)]++
			}
			return nil
		})
		// Spaces are in most cells, so they must do clearly better.
		score := 2*parted + slices.Max(slices.Collect(maps.Values(alike)))
		if name == "space" {
			score = score * 7 / 8
		}
		if score > most {
			best, most = Separators[name], score
		}
	}
	return best
}

// guarded matches text that a program kept from being taken for a formula or a number.
var guarded = regexp.MustCompile(`^(?:'(['=+\-@\t].*)|="(.*)")$`)

func (t *Table) split(text []byte) error {
	count := 0
	return eachRecord(text, t.separator, func(line int, cells []string) error {
		if count += len(cells); count > mostCells {
			return errTooManyCells
		}
		for i, cell := range cells {
			// Were the quote closed by a later one, whole rows would vanish into this cell.
			if strings.Count(cell, "\n") > 0 &&
				(strings.Count(cell, string(t.separator)) > 1 && t.separator != ' ' || strings.HasSuffix(cell, "\n")) && !quotesPair(text) {
				return fmt.Errorf("row %d: a quotation mark is opened and not closed", line)
			}
			if cell != "" && (cell[0] == '\'' || cell[0] == '=') {
				cells[i] = guarded.ReplaceAllString(cell, "$1$2")
			}
		}
		t.addRow(line, cells)
		return nil
	})
}

// quotesPair reports whether the text is strictly quoted, whatever its separator.
func quotesPair(text []byte) bool { return strictQuoting.Match(text) }

var (
	strictQuoting   = regexp.MustCompile(`^(?:[^"]|"(?:[^"]|"")*" *(?:[,;|\t\n]|$))*$`)
	spaceAfterQuote = regexp.MustCompile(`(?m)" +([,;|\t]|$)`)
	columnGap       = regexp.MustCompile(`  +|\t`)
)

func eachRecord(text []byte, separator rune, visit func(line int, cells []string) error) error {
	if separator == ' ' {
		text, separator = spacesToTabs(text), '\t'
	} else if bytes.Contains(text, []byte(`" `)) {
		text = spaceAfterQuote.ReplaceAll(text, []byte(`"$1`))
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		line, _ := reader.FieldPos(0)
		if err := visit(line, cells); err != nil {
			return err
		}
	}
}

var (
	letter       = regexp.MustCompile(`\pL`)
	wordOrQuoted = regexp.MustCompile(`"[^"]*"|\S+`)
)

// spacesToTabs parts a line at each space, unless it has words in columns that wider gaps set apart. Even then it
// does so if that makes as many cells as the next line has numbers.
func spacesToTabs(text []byte) []byte {
	var out bytes.Buffer
	lines := append(strings.Split(string(text), "\n"), "")
	for i, next := range lines[1:] {
		line := strings.TrimSpace(lines[i])
		cells := wordOrQuoted.FindAllString(line, -1)
		headsNumbers := len(cells) == len(strings.Fields(next)) && !letter.MatchString(next)
		if columnGap.MatchString(line) && letter.MatchString(line) && !headsNumbers {
			cells = columnGap.Split(line, -1)
		}
		out.WriteString(strings.Join(cells, "\t") + "\n")
	}
	return out.Bytes()
}
