package impact

import (
	"maps"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// findFolded credits an edited function that the compiler worked out in place, such as one that returns a constant.
// Its callers differ, but no instruction is its own, so only their source can name it. What is timed stays as it is.
func (x *examination) findFolded() {
	if len(x.edited) == 0 || len(x.plainDiff.Differing()) == 0 {
		return
	}
	program, foldable := x.code.program, x.foldable()
	for _, id := range x.plainDiff.Differing() {
		if !program.IsFunction(id) || program.Origin(id).Standard {
			continue
		}
		found, seen := editedBodies{}, map[string]bool{}
		for pending := bareNames(program.Bodies(id)); len(pending) > 0; pending = pending[1:] {
			for _, name := range x.calls[pending[0]] {
				if edited, folds := foldable[name]; folds && !seen[name] && name != pending[0] {
					seen[name], pending = true, append(pending, name)
					maps.Copy(found, edited)
				}
			}
		}
		if len(found) > 0 {
			maps.Copy(found, x.editedIn[id])
			x.editedIn[id] = found
		}
	}
}

// foldable has each function that calls no other under its bare name, with those of them that are edited.
func (x *examination) foldable() map[string]editedBodies {
	program, found := x.code.program, map[string]editedBodies{}
	callsAnother := func(r object.Reloc) bool { return r.Size > 0 && program.IsFunction(r.Target) }
	for id := range program.Symbols() {
		if !program.IsFunction(id) || program.Origin(id).Standard || slices.ContainsFunc(slices.Collect(program.Relocs(id)), callsAnother) {
			continue
		}
		name := program.Name(id)
		bare := symbol.Bare(symbol.Declared(name))
		if found[bare] == nil {
			found[bare] = editedBodies{}
		}
		for _, f := range x.edited.Find(name) {
			// A method's wrapper for pointers must not give it its name.
			if known := found[bare][f]; known == "" || len(f.Symbol(name)) < len(known) {
				found[bare][f] = f.Symbol(name)
			}
		}
	}
	return found
}

func bareNames(symbols []string) (names []string) {
	for _, name := range symbols {
		names = append(names, symbol.Bare(symbol.Declared(name)))
	}
	return names
}
