package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/intake"
	"github.com/antfloor/antfloor/internal/render/display"
)

// advice is a refusal's cause, and then the whole command for each way on. Of a way that needs a cell changed too, it has that cell.
func advice(refusal *intake.Refusal, args []string) string {
	lines := []string{refusal.Error()}
	for _, way := range refusal.Ways {
		purpose := "To " + strings.Join(way.To, ", and to ")
		if way.Fault != nil {
			lines = append(lines, display.Printable(fmt.Sprintf("%s, first mend this: %s", purpose, way.Fault)))
			continue
		}
		words := append([]string{"antfloor"}, args...)
		for _, change := range way.Changes {
			words = changed(words, change)
		}
		lines = append(lines, display.Printable(purpose+", run:"), "  "+display.Printable(shellquote.Join(words...)))
	}
	return strings.Join(lines, "\n")
}

func changed(words []string, change intake.Change) []string {
	flag := "--" + change.Flag
	var added []string
	for _, value := range change.New {
		added = append(added, flag)
		if value != "" {
			added = append(added, value)
		}
	}
	for i, word := range words {
		switch {
		case change.Old == "":
		case word == flag+"="+change.Old:
			return slices.Concat(words[:i], added, words[i+1:])
		case word == flag && i+1 < len(words) && words[i+1] == change.Old:
			return slices.Concat(words[:i], added, words[i+2:])
		}
	}
	end := slices.Index(words, "--")
	if end < 0 {
		end = len(words)
	}
	return slices.Concat(words[:end], added, words[end:])
}
