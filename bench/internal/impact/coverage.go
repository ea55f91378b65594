package impact

import (
	"maps"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/trace"
)

// The same evidence says which edited functions each benchmark runs, and which none does.

// editedBodies has the edited functions that a symbol is, or has inlined, with their names in a report.
type editedBodies map[edits.Function]string

func (x *examination) findEdited() {
	program := x.code.program
	for _, id := range x.code.linked {
		if !program.IsFunction(id) || program.Origin(id).Standard {
			continue
		}
		found := editedBodies{}
		for _, body := range program.Bodies(id) {
			for _, f := range x.edited.Find(body) {
				found[f] = f.Symbol(body)
			}
		}
		if len(found) > 0 {
			x.editedIn[id] = found
		}
	}
}

// editedOnly stands in where nothing can be compared, so that a report can still tell what ran.
func (x *examination) editedOnly() *object.Diff {
	return object.Compare(x.code.program, x.code.program, x.code.linked).With(slices.Collect(maps.Keys(x.editedIn))...)
}

// runsOf names the edited functions that ran, and then those that differ only by a constant, a type or the like.
func (x *examination) runsOf(evidence []trace.Evidence) []string {
	edited, others, library := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, e := range evidence {
		for _, key := range e.Functions {
			id, differs := x.compiledDiff.Function(key)
			for _, name := range x.editedIn[id] {
				edited[name] = true
			}
			switch {
			case !differs || id == object.None || x.editedIn[id] != nil:
			case x.code.program.Origin(id).Standard:
				library[symbol.Declared(x.code.program.Name(id))] = true
			default:
				others[x.provisionalName(id)] = true
			}
		}
	}
	// Much of the standard library can be new to a binary through one call, which is then the cause.
	if len(edited)+len(others) == 0 {
		others = library
	}
	maps.DeleteFunc(others, func(name string, _ bool) bool { return edited[name] })
	return slices.Concat(slices.Sorted(maps.Keys(edited)), slices.Sorted(maps.Keys(others)))
}

func (x *examination) noteCompiled() {
	x.locked(func() {
		for id, bodies := range x.editedIn {
			for f := range bodies {
				x.compiled[f] = x.compiled[f] || x.compiledDiff.Differs(id)
			}
		}
	})
}

func (x *examination) noteRan(ids ...object.ID) {
	x.locked(func() {
		for _, id := range ids {
			for f := range x.editedIn[id] {
				x.ran[f] = true
			}
		}
	})
}

// coverReach takes a function that cannot be traced to run all that it may.
func (x *examination) coverReach(function string) {
	for id := range x.editedIn {
		if x.reaches.includes(function, []object.ID{id}) {
			x.noteRan(id)
		}
	}
}

// coverAll does the same for a package whose code is not known.
func (x *examination) coverAll() {
	x.locked(func() {
		for _, f := range slices.Concat(slices.Collect(maps.Values(x.edited))...) {
			x.ran[f] = x.ran[f] || len(x.benchmarks) > 0 && x.pkg.Unit(f.Package) != nil
		}
	})
}

// uncovered lists the symbols of edited functions that nothing has run so far, if a report is to name those.
func (x *examination) uncovered() (ids []object.ID) {
	x.locked(func() {
		for id, bodies := range x.editedIn {
			if x.Coverage && x.compiledDiff.Differs(id) && slices.ContainsFunc(slices.Collect(maps.Keys(bodies)), x.isUncovered) {
				ids = append(ids, id)
			}
		}
	})
	return ids
}
