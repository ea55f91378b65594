package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/antfloor/antfloor/internal/render/display"
)

func TestAPageIsWrittenWholeOrNotAtAll(t *testing.T) {
	const before = "Text.\n<!-- figure: a -->\nold\n<!-- end -->\nMore.\n<!-- figure: b -->\n<!-- end -->\n"
	const after = "Text.\n<!-- figure: a -->\n\n| x | y |\n|---|--:|\n| 1\\|2 " +
		"| 0.500 |\n\n<!-- end -->\nMore.\n<!-- figure: b -->\n\nB\n\n<!-- end -->\n"
	table := display.NewTable("lr", "x", "y")
	table.Add("1|2", digits(0.5))
	for _, c := range []struct {
		second string
		err    error
		writes bool
		want   string
	}{{"b", nil, true, after}, {"b", nil, false, before}, {"b", errors.New("failed"), true, before}, {"unmarked", nil, true, before}} {
		path := filepath.Join(t.TempDir(), "page.md")
		if err := os.WriteFile(path, []byte(before), 0o600); err != nil {
			t.Fatal(err)
		}
		err := run([]figure{
			{path, "a", func() (string, error) { return markdown(table), nil }},
			{path, c.second, func() (string, error) { return "B\n", c.err }},
		}, c.writes)
		if got, _ := os.ReadFile(path); string(got) != c.want || (err == nil) != (c.err == nil && c.second == "b") {
			t.Errorf("%+v: %v, and the page is\n%s", c, err, got)
		}
	}
}

func TestEveryFigureHasItsPlaceInTheDocs(t *testing.T) {
	t.Chdir("../..")
	for _, f := range append(speedFigures(), qualityFigures("")...) {
		if err := fillPage(f.page, []filling{{name: f.name}}, false); err != nil {
			t.Error(err)
		}
	}
}
