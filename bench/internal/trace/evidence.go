package trace

import (
	"cmp"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/object"
)

// Evidence is what a process was seen to use, for a while. A path is Relative if it is in the tree, and absolute if not.
type Evidence struct {
	Functions []object.Key
	// Opened has what any process opened in the tree. Named has what this one gave to package os, which need not exist.
	Opened, Named []string
	// Programs says that it started one.
	Programs bool
	// Door is a function through which it can have left something outside its memory, or "".
	Door string
}

// Trace is the evidence on one benchmark.
type Trace struct {
	// Own has that of TestMain and of each benchmark around it, until it starts, and then its own.
	Own []Evidence
	// Before is all that its top-level function had used when it started.
	Before Evidence
	// Skipped says that it called b.Skip.
	Skipped bool
}

// Run is the evidence from one process.
type Run struct {
	// Init has the functions that ran while packages were initialised. The files of that time count as TestMain's.
	Init Evidence
	All  Evidence
	// Traces has each benchmark that ended well, by its name.
	Traces map[string]*Trace
	// Failure is the first thing that went wrong, or nil.
	Failure error
}

// collection only grows, so a copy of its Evidence stays as it is.
type collection struct {
	Evidence
	functions     map[object.Key]bool
	opened, named map[string]bool
}

func newCollection() *collection {
	return &collection{functions: map[object.Key]bool{}, opened: map[string]bool{}, named: map[string]bool{}}
}

func (c *collection) add(e Evidence) {
	c.Functions = appendNew(c.Functions, c.functions, e.Functions)
	c.Opened, c.Named = appendNew(c.Opened, c.opened, e.Opened), appendNew(c.Named, c.named, e.Named)
	c.Programs, c.Door = c.Programs || e.Programs, cmp.Or(c.Door, e.Door)
}

func appendNew[T comparable](list []T, known map[T]bool, items []T) []T {
	for _, item := range items {
		if !known[item] {
			known[item], list = true, append(list, item)
		}
	}
	return list
}

// ledger gives each stretch of a process to the benchmark that it was in.
type ledger struct {
	// open starts with TestMain, and has each benchmark that was entered and not left.
	open []*collection
	// before has, for each of those benchmarks, what function held when it was entered.
	before        []Evidence
	function, all *collection
}

func newLedger() *ledger {
	return &ledger{open: []*collection{newCollection()}, function: newCollection(), all: newCollection()}
}

func (l *ledger) add(e Evidence) {
	for _, c := range []*collection{l.open[len(l.open)-1], l.function, l.all} {
		c.add(e)
	}
}

func (l *ledger) enter() {
	if len(l.before) == 0 {
		l.function = newCollection()
	}
	l.open, l.before = append(l.open, newCollection()), append(l.before, l.function.Evidence)
}

func (l *ledger) leave() *Trace {
	depth := len(l.before)
	if depth == 0 {
		return nil
	}
	t := &Trace{Before: l.before[depth-1]}
	for _, c := range l.open {
		t.Own = append(t.Own, c.Evidence)
	}
	l.open, l.before = slices.Delete(l.open, depth, depth+1), l.before[:depth-1]
	return t
}
