package intake

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	textwidth "golang.org/x/text/width"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

var (
	bracketed = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]`)
	// A rate, as in "trips per year", says nothing of the role.
	perSomething = regexp.MustCompile(
		` ?(/| per | pro | par | a ) ?` +
			`(year|yr|day|week|month|shift|hour|hr|annum|jahr|tag|an|m|metre|meter|trip|unit)$`)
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
	if sideUnit(word) != "" {
		return "area", word
	} else if bare := trailingAreaUnit.FindStringSubmatch(word); bare != nil {
		word = bare[1] + " (" + bare[2] + ")"
	}
	if match := bracketed.FindStringSubmatch(word); match != nil {
		word, unit = bracketed.ReplaceAllString(word, " "), strings.TrimPrefix(strings.TrimSpace(match[1]), "in ")
	}
	parts := strings.Fields(punctuation.ReplaceAllString(word, " "))
	if last := len(parts) - 1; last > 0 && UnitName(parts[last]) != "" && parts[last-1] != "per" {
		unit, parts = parts[last], parts[:last]
		if last > 1 && (parts[last-1] == "in" || parts[last-1] == "en") {
			parts = parts[:last-1]
		}
		return strings.Join(parts, " "), unit
	}
	word = perSomething.ReplaceAllString(strings.TrimSpace(strings.ReplaceAll(word, "_", " ")), "")
	return strings.TrimSpace(punctuation.ReplaceAllString(word, " ")), unit
}

func tokens(text string) []string {
	isBreak := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.FieldsFunc(fold(camelCase.ReplaceAllString(text, "$1 $2")), isBreak)
}

func without(words, dropped []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(dropped, word) })
}

func hasAny(text string, words []string) bool {
	return slices.ContainsFunc(tokens(text), func(word string) bool { return slices.Contains(words, word) })
}

// keyOf is the same for the same words in any order.
func keyOf(words []string) string { return strings.Join(slices.Sorted(slices.Values(words)), " ") }

// heading is a header's words: with what its brackets say, if that is more than a unit, and without.
type heading struct {
	full, bare []string
	unit       string
}

func headingOf(header string) heading {
	if !isText(header) {
		return heading{}
	} else if perLoad.MatchString(fold(strings.ReplaceAll(header, "_", " "))) {
		return heading{full: []string{"batch"}}
	}
	word, unit := plain(header)
	h := heading{bare: tokens(word), unit: unit}
	if full := slices.DeleteFunc(tokens(header), func(word string) bool { return UnitName(word) != "" }); len(full) > len(h.bare) {
		h.full = full
	}
	return h
}

func (h heading) has(words []string) bool { return len(without(words, h.bare)) == 0 }

// keys runs from the strictest reading to the loosest. A qualifier is what a group of headers adds to their roles'
// words, such as the "ws" of ws_name and ws_width. Those headers come first.
func (h heading) keys(qualifier []string) (keys [4]string) {
	if len(qualifier) > 0 && h.has(qualifier) {
		keys[0] = keyOf(without(h.bare, qualifier))
	}
	keys[1], keys[2], keys[3] = keyOf(h.full), keyOf(h.bare), keyOf(without(h.bare, fillers))
	return keys
}

func (h heading) is(roles ...role) bool {
	keys := h.keys(nil)
	return slices.ContainsFunc(roles, func(r role) bool {
		return slices.ContainsFunc(keys[1:], func(key string) bool { return slices.Contains(r.headerKeys(), key) })
	})
}

// qualifier is its other words, if it has one that names a role on its own.
func (h heading) qualifier(roles ...role) []string {
	for i, word := range h.bare {
		if len(word) > 1 && (heading{bare: h.bare[i : i+1]}).is(roles...) {
			return without(h.bare, h.bare[i:i+1])
		}
	}
	return nil
}

// isEnd reports whether it heads one end of a flow. A lone letter more likely heads something else.
func (h heading) isEnd() bool {
	return slices.ContainsFunc(h.bare, func(word string) bool { return len(word) > 1 && heading{bare: []string{word}}.is(from, to) })
}

// knownWords counts a row's cells that could head one of the roles.
func knownWords(row sheet.Row, roles []role) int {
	isWords := !hasMeasure(row)
	return count(distinct(row.Cells[:min(len(row.Cells), mostColumns)]), func(cell string) bool {
		h := headingOf(cell)
		return h.bare != nil && (h.is(roles...) || isWords && h.qualifier(roles...) != nil)
	})
}
