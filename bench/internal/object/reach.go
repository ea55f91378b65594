package object

import (
	"maps"
	"slices"
)

// Reach is all that some symbols refer to, directly or not.
type Reach struct {
	program *Program
	// follows says which symbols exist, or are of interest.
	follows func(ID) bool
	symbols map[ID]bool
	// asked is nil if a type leads to all its methods. Otherwise it leads to those that an interface has.
	asked questions
}

// NewReach is empty.
func (p *Program) NewReach(follows func(ID) bool) *Reach {
	return &Reach{p, follows, map[ID]bool{}, nil}
}

// NewReach is in the own program. Until it has a function that reflects, it leaves out the methods that nothing can ask for.
func (d *Diff) NewReach(follows func(ID) bool) *Reach {
	return &Reach{d.Own, follows, map[ID]bool{}, d.questions}
}

// Clone can grow without harm to the original.
func (r *Reach) Clone() *Reach { return &Reach{r.program, r.follows, maps.Clone(r.symbols), r.asked} }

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
		if r.symbols[id] = true; r.asked != nil && r.program.symbols[id].reflects {
			r.asked = nil
			for known := range r.symbols {
				pending = r.appendTargets(pending, known)
			}
		}
		pending = r.appendTargets(pending, id)
	}
}

func (r *Reach) appendTargets(ids []ID, id ID) []ID {
	relocs := r.program.Relocs(id)
	if s := &r.program.symbols[id]; r.asked != nil && isType(s.name) {
		relocs = slices.Values(r.asked.withoutIdleMethods(r.program, content{data: s.data, relocs: slices.Collect(relocs)}).relocs)
	}
	for reloc := range relocs {
		ids = append(ids, reloc.Target)
	}
	return ids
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
