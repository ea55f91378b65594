package report

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"golang.org/x/term"

	"github.com/antfloor/antfloor/internal/render/display"
)

// WriteText prints the document, in colour if w is a terminal.
func (d *Document) WriteText(w io.Writer) error {
	file, isFile := w.(*os.File)
	coloured := isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("NO_COLOR") == ""
	var out bytes.Buffer
	fmt.Fprintln(&out, display.Printable(d.Title))
	previous := block{Paragraph: d.Title}
	for _, b := range d.blocks {
		if b.Figures != nil || b.Gallery != nil {
			continue
		}
		if b.Heading != "" || previous.Heading == "" && (b.Table != nil || previous.Table != nil) {
			fmt.Fprintln(&out)
		}
		switch previous = b; {
		case b.Table != nil:
			b.Table.writeText(&out, coloured)
		case b.Warning != "":
			fmt.Fprintln(&out, "warning:", display.Printable(b.Warning))
		default:
			fmt.Fprintln(&out, display.Printable(b.Heading+b.Paragraph))
		}
	}
	_, err := out.WriteTo(w)
	return err
}

func (t *Table) writeText(w io.Writer, coloured bool) {
	var plain strings.Builder
	t.Write(&plain)
	for i, line := range strings.Split(strings.TrimSuffix(plain.String(), "\n"), "\n") {
		if code := map[Tone]int{Bad: 31, Good: 34}[t.Tones[i]]; coloured && code != 0 {
			line = fmt.Sprintf("\x1b[1;%dm%s\x1b[0m", code, line)
		}
		fmt.Fprintln(w, line)
	}
}

// markup matches what Markdown, or GitHub on top of it, would act on.
var markup = regexp.MustCompile("[\\\\`*_\\[\\]|~#@!$]|://")

func escapeMarkdown(text string) string {
	text = markup.ReplaceAllString(display.Printable(text), `\$0`)
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(text)
}

// Markdown suits a comment on a pull request.
func (d *Document) Markdown() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "## %s\n", escapeMarkdown(d.Title))
	for _, s := range d.Lead {
		fmt.Fprintf(&out, "\n%s\n", escapeMarkdown(s.Text))
	}
	for _, b := range d.blocks {
		switch {
		case b.Table != nil:
			b.Table.writeMarkdown(&out)
		case b.Heading != "":
			fmt.Fprintf(&out, "\n### %s\n", escapeMarkdown(b.Heading))
		case b.Warning != "":
			fmt.Fprintf(&out, "\n> **Warning:** %s\n", escapeMarkdown(b.Warning))
		case b.Paragraph != "":
			fmt.Fprintf(&out, "\n%s\n", escapeMarkdown(b.Paragraph))
		}
	}
	return out.Bytes()
}

func (t *Table) writeMarkdown(w io.Writer) {
	fmt.Fprintln(w)
	for i, row := range t.Rows {
		for _, cell := range row {
			if cell = escapeMarkdown(strings.TrimSpace(cell)); t.Tones[i] == Bad && cell != "" {
				cell = "**" + cell + "**"
			}
			fmt.Fprintf(w, "| %s ", cell)
		}
		fmt.Fprintln(w, "|")
		if i == 0 {
			fmt.Fprintln(w, strings.NewReplacer("l", "|---", "r", "|--:").Replace(t.Align)+"|")
		}
	}
}
