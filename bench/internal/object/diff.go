package object

import (
	"bytes"
	"maps"
	"slices"
	"strings"
)

// Diff says which symbols of a program differ from another's. A symbol differs if its bytes do, if it refers to
// other symbols, or if it uses data or has inlined a function that differs. A call does not count: that shows when it runs.
type Diff struct {
	Own, Other *Program
	questions  questions
	// reflected has the types that differ only for reflection.
	reflected map[ID]bool
	// users has the symbols that refer to each piece of data.
	users     map[ID][]ID
	differing map[ID]bool
	// functions has the keys of own functions, and changed those that differ on either side.
	functions map[Key]ID
	changed   map[Key]bool
}

// Compare looks at the symbols of own that are linked.
func Compare(own, other *Program, linked []ID) *Diff {
	d := &Diff{
		Own: own, Other: other, questions: questions{}, reflected: map[ID]bool{},
		users: map[ID][]ID{}, differing: map[ID]bool{}, functions: map[Key]ID{}, changed: map[Key]bool{},
	}
	for _, id := range linked {
		d.questions.learn(own, id)
	}
	for _, id := range linked {
		if own.IsFunction(id) {
			d.functions[own.Key(id)] = id
		}
		for _, r := range d.contentOf(own, id).relocs {
			if !own.IsFunction(r.Target) {
				d.users[r.Target] = append(d.users[r.Target], id)
			}
		}
	}
	literals := map[Key]bool{}
	for id := range other.Symbols() {
		if other.IsFunction(id) && other.IsAnonymous(id) {
			literals[other.Key(id)] = true
		}
	}
	for _, id := range linked {
		switch counterpart := other.Counterpart(own, id); {
		case own.symbols[id].file == nil || IsTestTable(own.Name(id)):
		case own.IsAnonymous(id):
			// Anonymous data is part of what refers to it.
			if own.IsFunction(id) && !literals[own.Key(id)] {
				d.Mark(id)
			}
		case counterpart != None && own.symbols[id].symbol == other.symbols[counterpart].symbol:
		case counterpart == None || !d.match(id, counterpart):
			d.Mark(id)
		case isType(own.Name(id)):
			d.noteReflected(id, counterpart)
		}
	}
	d.markInliners(linked)
	return d
}

// markInliners looks at each inlined function's own code, as the part that changed may be folded away in a caller.
func (d *Diff) markInliners(linked []ID) {
	inliners := map[ID][]ID{}
	for _, id := range linked {
		for _, inlined := range d.Own.inlinedIn(id) {
			inliners[inlined] = append(inliners[inlined], id)
		}
	}
	for inlined, callers := range inliners {
		counterpart := d.Other.Counterpart(d.Own, inlined)
		if counterpart != None && d.Own.IsFunction(inlined) && !d.sameContent(inlined, counterpart, new([][2]ID), 0) {
			for _, id := range callers {
				d.Mark(id)
			}
		}
	}
}

// IsTestTable knows the lists of tests and benchmarks, which only package testing reads.
func IsTestTable(name string) bool {
	return name == "main.tests" || name == "main.benchmarks" || name == "main.fuzzTargets" || name == "main.examples"
}

// IsInitTask knows a package's list of the functions that initialise it.
func IsInitTask(name string) bool { return strings.HasSuffix(name, "..inittask") }

// Mark has a symbol differ, and all that use it.
func (d *Diff) Mark(id ID) {
	if d.differing[id] || IsTestTable(d.Own.Name(id)) {
		return
	}
	if d.differing[id] = true; d.Own.IsFunction(id) {
		d.changed[d.Own.Key(id)] = true
	}
	for _, user := range d.users[id] {
		d.Mark(user)
	}
}

// With is a copy in which some more symbols are marked.
func (d *Diff) With(ids ...ID) *Diff {
	clone := *d
	clone.differing, clone.changed = maps.Clone(d.differing), maps.Clone(d.changed)
	for _, id := range ids {
		clone.Mark(id)
	}
	return &clone
}

// Differs is about a symbol of the own program.
func (d *Diff) Differs(id ID) bool { return d.differing[id] }

// Differing lists the symbols that differ, in their order.
func (d *Diff) Differing() []ID { return slices.Sorted(maps.Keys(d.differing)) }

// Names lists the functions outside the standard library that differ, that are inlined in those and differ
// themselves, or that only the other program has.
func (d *Diff) Names() (names []string) {
	for id := range d.differing {
		if !d.Own.IsFunction(id) || d.Own.Origin(id).Standard {
			continue
		}
		names = append(names, d.Own.Name(id))
		for _, inlined := range d.Own.inlinedIn(id) {
			if d.differsUnlinked(inlined) {
				names = append(names, d.Own.Name(inlined))
			}
		}
	}
	for id := range d.Other.Symbols() {
		if d.Other.IsFunction(id) && !d.Other.IsAnonymous(id) && !d.Other.Origin(id).Standard && d.Own.Counterpart(d.Other, id) == None {
			names = append(names, d.Other.Name(id))
		}
	}
	return names
}

// differsUnlinked is for a function that may be inlined everywhere, and so not among those that were compared.
func (d *Diff) differsUnlinked(id ID) bool {
	counterpart := d.Other.Counterpart(d.Own, id)
	return counterpart == None || !d.sameContent(id, counterpart, new([][2]ID), 0) ||
		slices.ContainsFunc(d.contentOf(d.Own, id).relocs, func(r Reloc) bool {
			return !d.Own.IsFunction(r.Target) && d.differing[r.Target]
		})
}

// Function looks up one that ran in either program. It is None, and differs, if the own program lacks it.
func (d *Diff) Function(key Key) (id ID, differs bool) {
	if id, found := d.functions[key]; found {
		return id, d.changed[key]
	}
	return None, true
}

// Corresponds reports whether a pointer to a constant or a function of each program leads to the same.
// Where both lead to function literals that differ, it marks those instead.
func (d *Diff) Corresponds(own, other ID) bool {
	var literals [][2]ID
	same := d.sameTarget(own, other, &literals, 0) && (d.Own.IsFunction(own) || !d.differing[own])
	if same {
		d.markLiterals(literals)
	}
	return same
}

func (d *Diff) match(own, other ID) bool {
	var literals [][2]ID
	same := d.sameContent(own, other, &literals, 0)
	if same {
		d.markLiterals(literals)
	}
	return same
}

// markLiterals spares a table of functions when only one of them has changed.
func (d *Diff) markLiterals(pairs [][2]ID) {
	for _, pair := range pairs {
		d.Mark(pair[0])
		d.changed[d.Other.Key(pair[1])] = true
	}
}

func (d *Diff) sameContent(own, other ID, literals *[][2]ID, depth int) bool {
	a, b := d.contentOf(d.Own, own), d.contentOf(d.Other, other)
	return a.size == b.size && bytes.Equal(a.data, b.data) && slices.EqualFunc(a.relocs, b.relocs, func(x, y Reloc) bool {
		return x.Offset == y.Offset && x.Size == y.Size && x.kind == y.kind &&
			x.Addend == y.Addend && d.sameTarget(x.Target, y.Target, literals, depth)
	})
}

func (d *Diff) sameTarget(own, other ID, literals *[][2]ID, depth int) bool {
	const deepest = 64
	switch isFunction := d.Own.IsFunction(own); {
	case d.Own.Key(own) == d.Other.Key(other):
		return true
	case !d.Own.IsAnonymous(own) || !d.Other.IsAnonymous(other) || isFunction != d.Other.IsFunction(other) || depth == deepest:
		return false
	case isFunction:
		*literals = append(*literals, [2]ID{own, other})
		return true
	}
	return d.sameContent(own, other, literals, depth+1)
}

// content is what counts of a symbol. Line numbers and debugging information are elsewhere.
type content struct {
	size   int
	data   []byte
	relocs []Reloc
	// idle has the methods of a type that were left out.
	idle []method
}

func (d *Diff) contentOf(p *Program, id ID) content {
	s := &p.symbols[id]
	c := content{size: s.size, data: s.data, relocs: make([]Reloc, 0, len(s.relocs)/relocSize)}
	// An init task's notes to the linker are the order of initialisation.
	keepsNotes := IsInitTask(s.name)
	for r := range p.Relocs(id) {
		if r.Size > 0 || keepsNotes {
			c.relocs = append(c.relocs, r)
		}
	}
	if isType(s.name) {
		return d.questions.withoutIdleMethods(p, c)
	}
	return c
}
