package profiles

import (
	"fmt"
	"maps"
	"slices"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// A profile keeps the compiler's names, which pprof and PGO need. Reports use those of the source.

// literals are by their symbols.
type literals map[string]edits.Literal

func findLiterals(p *profile.Profile, sources *Sources) literals {
	found := literals{}
	for _, location := range p.Location {
		for _, line := range location.Line {
			if line.Function == nil || symbol.IsStandard(line.Function.Name) {
				continue
			}
			if literal, isNamed := sources.literal(line.Function.Name, line.Function.Filename, int(line.Line)); isNamed {
				found[line.Function.Name] = literal
			}
		}
	}
	return found
}

// nameOf is what a report calls a function.
func (p *Profile) nameOf(f *profile.Function) string {
	if literal, isNamed := p.literals[f.Name]; isNamed {
		return literal.Name
	}
	return symbol.Placed(f.Name, f.Filename, int(f.StartLine))
}

// renamedAfter gives each literal the name that it has in a later commit, where it may be on another line.
func (ls literals) renamedAfter(later literals) literals {
	names, taken := map[edits.Literal]string{}, map[string]bool{}
	for _, isSame := range []func(a, b edits.Literal) bool{
		func(a, b edits.Literal) bool { return a.Digest == b.Digest && a.Ordinal == b.Ordinal },
		func(a, b edits.Literal) bool { return a.Digest == b.Digest },
		func(a, b edits.Literal) bool { return a.Ordinal == b.Ordinal },
	} {
		for _, before := range ls.sorted() {
			for _, after := range later.sorted() {
				if names[before] == "" && !taken[after.Name] && before.Owner() == after.Owner() && isSame(before, after) {
					names[before], taken[after.Name] = after.Name, true
				}
			}
		}
	}
	renamed := literals{}
	for compiled, literal := range ls {
		if name := names[literal]; name != "" {
			literal.Name = name
		} else if taken[literal.Name] {
			literal.Name += " of the base"
		}
		renamed[compiled] = literal
	}
	return renamed
}

func (ls literals) sorted() (sorted []edits.Literal) {
	for _, compiled := range slices.Sorted(maps.Keys(ls)) {
		sorted = append(sorted, ls[compiled])
	}
	return sorted
}

const literalFormat = "literal: %q %q %s %d"

func (ls literals) comments() (comments []string) {
	for _, compiled := range slices.Sorted(maps.Keys(ls)) {
		comments = append(comments, fmt.Sprintf(literalFormat, compiled, ls[compiled].Name, ls[compiled].Digest, ls[compiled].Ordinal))
	}
	return comments
}

// read reports whether a comment of a saved profile is about a literal.
func (ls literals) read(comment string) bool {
	var compiled string
	var l edits.Literal
	_, err := fmt.Sscanf(comment, literalFormat, &compiled, &l.Name, &l.Digest, &l.Ordinal)
	if err == nil {
		ls[compiled] = l
	}
	return err == nil
}
