package record

import (
	"regexp"
	"slices"
	"strings"
)

// Matcher selects names as "go test -bench" does: the pattern is split at each | and / outside brackets, and
// each part must match its level of the name.
func Matcher(pattern string) (func(name string) bool, error) {
	alternatives, err := compileLevels(pattern)
	return func(name string) bool {
		parts := strings.Split("Benchmark"+name, "/")
		return slices.ContainsFunc(alternatives, func(levels []*regexp.Regexp) bool {
			return len(levels) <= len(parts) && slices.EqualFunc(levels, parts[:len(levels)], (*regexp.Regexp).MatchString)
		})
	}, err
}

// FunctionMatcher selects the top-level functions in which Matcher may find something.
func FunctionMatcher(pattern string) (func(function string) bool, error) {
	alternatives, err := compileLevels(pattern)
	return func(function string) bool {
		return slices.ContainsFunc(alternatives, func(levels []*regexp.Regexp) bool { return levels[0].MatchString(function) })
	}, err
}

// Narrow is a pattern that selects what another does, but only in one top-level function.
func Narrow(pattern, function string) string {
	var kept []string
	for _, alternative := range splitOutsideBrackets(pattern, '|') {
		levels := splitOutsideBrackets(alternative, '/')
		if matches, _ := regexp.MatchString(levels[0], function); matches {
			levels[0] = "^" + function + "$"
			kept = append(kept, strings.Join(levels, "/"))
		}
	}
	return strings.Join(kept, "|")
}

func compileLevels(pattern string) (alternatives [][]*regexp.Regexp, err error) {
	for _, alternative := range splitOutsideBrackets(pattern, '|') {
		var levels []*regexp.Regexp
		for _, level := range splitOutsideBrackets(alternative, '/') {
			compiled, err := regexp.Compile(strings.ReplaceAll(level, " ", "_"))
			if err != nil {
				return nil, err
			}
			levels = append(levels, compiled)
		}
		alternatives = append(alternatives, levels)
	}
	return alternatives, nil
}

func splitOutsideBrackets(pattern string, separator byte) []string {
	var parts []string
	start, depth := 0, 0
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth = max(0, depth-1)
		case c == separator && depth == 0:
			parts, start = append(parts, pattern[start:i]), i+1
		}
	}
	return append(parts, pattern[start:])
}
