package impact

import (
	"path/filepath"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// differingNames is nil if the code could not be read. Where it could not be compared, it has what was edited.
func (x *examination) differingNames() symbol.Set {
	if x.diff == nil || x.endsAtFirst {
		return nil
	}
	names := symbol.Set{}
	for _, name := range x.diff.Names() {
		names[symbol.Plain(name)] = true
	}
	return names
}

// literalSymbol has the package under test too, as each test binary can number the same literal differently.
type literalSymbol struct{ tested, name string }

// literalStart is a line in one of some files.
type literalStart struct {
	paths []string
	line  int
}

// provisionalName leaves a literal its symbol, for nameLiterals. A run that is under way would take the reading of
// source for its own doing.
func (x *examination) provisionalName(id object.ID) string {
	program := x.code.program
	name, unit := program.Name(id), x.pkg.Unit(program.Origin(id).Package)
	if !symbol.IsInInit(name) {
		return symbol.Declared(name)
	}
	line, files := program.Start(id)
	start := literalStart{line: line}
	for _, file := range files {
		if !filepath.IsAbs(file) && unit != nil {
			file = filepath.Join(unit.Dir, filepath.Base(file))
		}
		start.paths = append(start.paths, file)
	}
	x.locked(func() { x.literals[literalSymbol{x.pkg.Path, name}] = start })
	return name
}

func (q *question) nameLiterals() {
	var sources edits.Literals
	for id, effect := range q.answer.Timed {
		var names []string
		for _, name := range effect.Runs {
			if start, isLiteral := q.literals[literalSymbol{id.Package, name}]; isLiteral {
				name = start.name(name, &sources)
			}
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		q.answer.Timed[id] = Effect{Runs: names, Why: effect.Why}
	}
}

func (s literalStart) name(compiled string, sources *edits.Literals) string {
	for _, path := range s.paths {
		if literal, isNamed := sources.Find(compiled, path, s.line); isNamed {
			return literal.Name
		}
	}
	return symbol.Plain(compiled)
}
