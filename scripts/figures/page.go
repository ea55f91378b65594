package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/internal/render/display"
)

// filling goes between the lines <!-- figure: name --> and <!-- end -->.
type filling struct{ name, markdown string }

// fillPage only checks the page's marks, unless it writes.
func fillPage(path string, fillings []filling, writes bool) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	const start, end = "<!-- figure: ", "<!-- end -->\n"
	text := string(content)
	for _, f := range fillings {
		mark := start + f.name + " -->\n"
		before, rest, _ := strings.Cut(text, mark)
		old, after, found := strings.Cut(rest, end)
		if !found || strings.Contains(old, start) {
			return fmt.Errorf("%s has no %q followed by %q", path, strings.TrimSpace(mark), strings.TrimSpace(end))
		}
		text = before + mark + "\n" + f.markdown + "\n" + end + after
	}
	if !writes {
		return nil
	}
	return atomicfile.Write(path, []byte(text))
}

func markdown(t *display.Table) string {
	var text strings.Builder
	for i, row := range t.Rows {
		for _, cell := range row {
			text.WriteString("| " + strings.ReplaceAll(display.Printable(cell), "|", `\|`) + " ")
		}
		if text.WriteString("|\n"); i == 0 {
			text.WriteString("|" + strings.NewReplacer("l", "---|", "r", "--:|").Replace(t.Align) + "\n")
		}
	}
	return text.String()
}

// digits writes a positive number to three digits, or whole.
func digits(v float64) string {
	places := 0
	for scaled := v; scaled < 99.95 && places < 4; scaled *= 10 {
		places++
	}
	return fmt.Sprintf("%.*f", places, v)
}
