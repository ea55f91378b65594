package impact

import (
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/trace"
)

// Memory cannot settle two things: what went through a door, as to a file or a timer, and what differs between any two
// runs, as a seed from the clock does. Those count only where the change can have had a hand in them.

// blame has, for each side, the init functions that differ or ran something that does, with all that they ran and name.
type blame struct {
	sides   [2]*code
	ran     [2]trace.Evidence
	reaches [2]*object.Reach
}

func newBlame(sides [2]*code, ran [2]trace.Evidence, diff *object.Diff) *blame {
	b, blameless := &blame{sides: sides, ran: ran}, map[object.Key]bool{}
	differing := slices.DeleteFunc(diff.Differing(), func(id object.ID) bool { return !diff.Own.IsFunction(id) })
	for side, c := range sides {
		p, follows := c.program, mayHaveRun(c.program, ran[side])
		b.reaches[side] = p.NewReach(follows)
		for _, function := range initFunctions(p) {
			if side == 0 && !diff.Differs(function) {
				reach := p.NewReach(follows)
				if !p.Origin(function).Standard {
					reach.Add(function)
				}
				blameless[p.Key(function)] = !slices.ContainsFunc(differing, reach.Has)
			}
			if !blameless[p.Key(function)] {
				b.reaches[side].Add(function)
			}
		}
	}
	return b
}

func mayHaveRun(p *object.Program, e trace.Evidence) func(object.ID) bool {
	ran := map[object.Key]bool{}
	for _, key := range e.Functions {
		ran[key] = true
	}
	return func(id object.ID) bool {
		return !isClosed(p, id) && (!p.IsFunction(id) || !trace.Sees(p, id)) || p.IsFunction(id) && ran[p.Key(id)]
	}
}

func initFunctions(p *object.Program) (functions []object.ID) {
	for _, task := range p.InitTasks() {
		for r := range p.Relocs(task) {
			if p.IsFunction(r.Target) {
				functions = append(functions, r.Target)
			}
		}
	}
	return functions
}

// names is about a variable of the own side.
func (b *blame) names(variable object.ID) bool {
	return b.reaches[0].Has(variable) || b.reaches[1].Has(b.sides[1].program.Counterpart(b.sides[0].program, variable))
}

// leftToChance lists the user's variables that the blamed code names, if a function of it that differs draws a random
// number. Two dumps can then agree by luck.
func (b *blame) leftToChance(diff *object.Diff) (variables []object.ID) {
	own := b.sides[0].program
	draws := func(side int) bool {
		p := b.sides[side].program
		return slices.ContainsFunc(b.reaches[side].Symbols(), func(id object.ID) bool {
			_, differs := diff.Function(p.Key(id))
			return differs && p.IsFunction(id) && !p.Origin(id).Standard && namesChance(p, id)
		})
	}
	if !draws(0) && !draws(1) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(b.sides[0].linked), func(id object.ID) bool {
		return !isVariable(own, id) || own.Origin(id).Standard || !b.names(id)
	})
}

// namesChance leaves out crypto/rand's Reader, which libraries often just keep. Reading it starts a timer, which is a door.
func namesChance(p *object.Program, function object.ID) bool {
	for r := range p.Relocs(function) {
		if r.Target == object.None {
			continue
		}
		from := p.Origin(r.Target).Package
		if from == "math/rand" || from == "math/rand/v2" || from == "crypto/rand" && p.IsFunction(r.Target) {
			return true
		}
	}
	return false
}

// door is the name of one, or "".
func (b *blame) door() string {
	for side, c := range b.sides {
		p, reach := c.program, b.reaches[side].Clone()
		// An older variable of the user's can hold any function that initialisation left behind.
		if slices.ContainsFunc(reach.Symbols(), func(id object.ID) bool {
			return isVariable(p, id) && !p.Origin(id).Standard && b.sides[1-side].program.Counterpart(p, id) != object.None
		}) {
			reach.AddLeftBy(p.InitTasks(), c.isCall)
		}
		for _, id := range reach.Symbols() {
			onlyPrints := p.Name(id) == trace.Writes && len(b.ran[side].Named) == 0
			if p.IsFunction(id) && trace.IsDoor(p, id) && !onlyPrints {
				return p.Name(id)
			}
		}
	}
	return ""
}

// isVariable leaves out what the compiler makes, such as type:int, go:itab.T,I and m.f·f.
func isVariable(p *object.Program, id object.ID) bool {
	return !p.IsFunction(id) && !p.IsAnonymous(id) && !strings.ContainsAny(p.Name(id), ":·") && !strings.Contains(p.Name(id), "..")
}
