package impact

import "github.com/antfloor/antfloor/bench/internal/object"

func (x *examination) noteCompiled() {
	for _, id := range x.code.linked {
		for f := range x.editedIn(id) {
			x.locked(func() { x.compiled[f] = x.compiled[f] || x.compiledDiff.Differs(id) })
		}
	}
}

func (x *examination) noteRan(ids []object.ID) {
	for _, id := range ids {
		if id == object.None {
			continue
		}
		for f := range x.editedIn(id) {
			x.locked(func() { x.ran[f] = true })
		}
	}
}

// coverReach takes a function that cannot be traced to run all that it may.
func (x *examination) coverReach(function string) {
	for _, id := range x.differing {
		if x.reaches.includes(function, []object.ID{id}) {
			x.noteRan([]object.ID{id})
		}
	}
}

// coverAll does the same for a package whose code is not known.
func (x *examination) coverAll() {
	for _, functions := range x.edited {
		for _, f := range functions {
			x.locked(func() { x.ran[f] = x.ran[f] || len(x.benchmarks) > 0 && x.pkg.Unit(f.Package) != nil })
		}
	}
}

// uncovered lists the symbols of edited functions that nothing has run so far, if a report is to name those.
func (x *examination) uncovered() (ids []object.ID) {
	for _, id := range x.differing {
		for f := range x.editedIn(id) {
			x.locked(func() {
				if x.Coverage && x.isUncovered(f) {
					ids = append(ids, id)
				}
			})
		}
	}
	return ids
}
