// Package suggest finds the word that a misspelt one was meant to be.
package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longestWord keeps the quadratic edit distance cheap on hostile input.
const longestWord = 200

// Hint is `; did you mean "…"?` with the known word nearest to word, or "" if none is near.
func Hint(word string, known []string) string {
	length := utf8.RuneCountInString(word)
	best, least := "", max(2, length/2)+1
	for _, candidate := range known {
		if length > longestWord || len(candidate) > 4*longestWord {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}
