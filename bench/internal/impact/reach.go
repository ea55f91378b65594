package impact

import (
	"go/token"
	"go/types"
	"slices"
)

// reach is all that some nodes can lead to. A method is in it if its type is, and something may call it by its name.
type reach struct {
	program *program
	nodes   map[*node]bool
	// named has each identifier and selection in them.
	named map[string]bool
	// waiting has the methods of types in it that nothing has named yet.
	waiting    map[string][]*node
	allMethods bool
}

func (p *program) reach(allMethods bool, from ...[]*node) *reach {
	r := &reach{program: p, nodes: map[*node]bool{}, named: map[string]bool{}, waiting: map[string][]*node{}, allMethods: allMethods}
	for _, n := range slices.Concat(from...) {
		r.visit(n)
	}
	if !allMethods && (r.named["MethodByName"] || r.named["NumMethod"]) {
		return p.reach(true, from...)
	}
	return r
}

func (r *reach) visit(n *node) {
	if n == nil || r.nodes[n] {
		return
	}
	r.nodes[n] = true
	for _, name := range n.mentions {
		r.named[name] = true
	}
	for _, selection := range n.selections {
		name := selection[1]
		waiting := r.waiting["."+name]
		r.named[name], r.named["."+name], r.waiting["."+name] = true, true, nil
		for _, m := range waiting {
			r.visit(m)
		}
	}
	for _, used := range n.uses {
		r.visit(used)
	}
	for _, m := range n.methods {
		if r.mayCall(m.names[0]) {
			r.visit(m)
		} else {
			r.waiting["."+m.names[0]] = append(r.waiting["."+m.names[0]], m)
		}
	}
}

func (r *reach) mayCall(method string) bool {
	return r.allMethods || r.named["."+method] || token.IsExported(method) && (r.program.reflects || r.program.called[method])
}

// wouldUse reports whether the code in reach would mean something else if it had a declaration that it lacks.
func (r *reach) wouldUse(n *node) bool {
	if n.kind == method {
		return r.mayCall(n.names[0])
	}
	return n.runsAnyway || slices.ContainsFunc(n.names, func(name string) bool { return r.named[name] && types.Universe.Lookup(name) != nil })
}
