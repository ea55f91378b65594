package object

import (
	"maps"
	"slices"
)

// Reach is all that some symbols refer to, directly or not. It has every method of each type, as the linker may.
type Reach struct {
	program *Program
	// follows says which symbols exist, or are of interest.
	follows func(ID) bool
	symbols map[ID]bool
}

// NewReach is empty.
func (p *Program) NewReach(follows func(ID) bool) *Reach { return &Reach{p, follows, map[ID]bool{}} }

// Clone can grow without harm to the original.
func (r *Reach) Clone() *Reach { return &Reach{r.program, r.follows, maps.Clone(r.symbols)} }

// Symbols lists them in their order.
func (r *Reach) Symbols() []ID { return slices.Sorted(maps.Keys(r.symbols)) }

// Has reports whether a symbol is in it.
func (r *Reach) Has(id ID) bool { return r.symbols[id] }

// Add takes in symbols, and what they lead to.
func (r *Reach) Add(ids ...ID) {
	for pending := slices.Clone(ids); len(pending) > 0; {
		id := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; id == None || r.symbols[id] || !r.follows(id) {
			continue
		}
		r.symbols[id] = true
		for reloc := range r.program.Relocs(id) {
			pending = append(pending, reloc.Target)
		}
	}
}

// AddLeftBy takes in what init tasks can leave behind: their data, and the functions whose address they take.
// Those that they only call have ended by then.
func (r *Reach) AddLeftBy(tasks []ID, isCall func(ID, Reloc) bool) {
	p, called := r.program, map[ID]bool{}
	var visit func(id ID)
	visit = func(id ID) {
		if called[id] || !r.follows(id) {
			return
		}
		called[id] = true
		for reloc := range p.Relocs(id) {
			if !p.IsFunction(id) || p.IsFunction(reloc.Target) && isCall(id, reloc) {
				visit(reloc.Target)
			} else {
				r.Add(reloc.Target)
			}
		}
	}
	for _, task := range tasks {
		visit(task)
	}
}

// InitTasks lists those of all packages.
func (p *Program) InitTasks() (tasks []ID) {
	for id := range p.Symbols() {
		if IsInitTask(p.Name(id)) {
			tasks = append(tasks, id)
		}
	}
	return tasks
}
