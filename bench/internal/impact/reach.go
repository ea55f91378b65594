package impact

import (
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// reaches bounds what each benchmark function can execute, by what its machine code refers to, as the linker does
// when it drops dead code. That never finds a benchmark changed. It spares the run of one that no run could find so.
type reaches struct {
	program *object.Program
	// common is open to every benchmark: TestMain, and what initialisation leaves behind. init is what that may run.
	common, init *object.Reach
	declared     map[string][]object.ID
	functions    map[string]*object.Reach
	// openers can open a file, and starters start a program.
	openers, starters []object.ID
}

// The ways to a file that all others in the standard library take.
var (
	startsProgram = []string{"os.StartProcess", "syscall.StartProcess", "syscall.ForkExec", "syscall.Exec"}
	opensFile     = []string{
		"os.OpenFile", "os.Stat", "os.Lstat", "os.ReadDir", "os.Readlink", "os.OpenRoot", "plugin.Open", "time.LoadLocation",
	}
)

func newReaches(c *code, diff *object.Diff, pkg string) *reaches {
	p := c.program
	follows := func(id object.ID) bool {
		// A file's methods open no other.
		return !isClosed(p, id) && !strings.HasPrefix(p.Name(id), "os.(*File).") && !object.IsTestTable(p.Name(id)) && c.has(id)
	}
	r := &reaches{
		program: p, common: diff.NewReach(follows), init: diff.NewReach(follows),
		declared: map[string][]object.ID{}, functions: map[string]*object.Reach{},
	}
	for _, id := range c.linked {
		if p.IsFunction(id) {
			r.note(id, pkg)
		}
	}
	tasks := p.InitTasks()
	r.init.Add(tasks...)
	r.common.AddLeftBy(tasks, c.isCall)
	r.common.Add(r.declared["TestMain"]...)
	return r
}

// isClosed knows the packages that call back only what they are given, and open nothing in the tree.
func isClosed(p *object.Program, id object.ID) bool {
	return slices.Contains([]string{"runtime", "testing", "internal/sysinfo"}, p.Origin(id).Package)
}

func (r *reaches) note(id object.ID, pkg string) {
	p := r.program
	if origin := p.Origin(id).Package; origin == pkg || origin == pkg+"_test" {
		r.declared[symbol.Bare(p.Name(id))] = append(r.declared[symbol.Bare(p.Name(id))], id)
	}
	has := func(names []string) bool {
		return slices.ContainsFunc(p.Bodies(id), func(body string) bool { return slices.Contains(names, body) })
	}
	if has(startsProgram) {
		r.starters = append(r.starters, id)
	}
	if has(startsProgram) || has(opensFile) || r.callsSystem(id) {
		r.openers = append(r.openers, id)
	}
}

// callsSystem finds code that goes round package os.
func (r *reaches) callsSystem(id object.ID) bool {
	if r.program.Origin(id).Standard {
		return false
	}
	for reloc := range r.program.Relocs(id) {
		name := r.program.Name(reloc.Target)
		isSystem := strings.HasPrefix(name, "syscall.") && !strings.Contains(name, "Errno") && !strings.Contains(name, "Signal")
		if r.program.IsFunction(reloc.Target) && (isSystem || name == "runtime.cgocall") {
			return true
		}
	}
	return false
}

// includes reports whether a benchmark function may get to one of some symbols.
func (r *reaches) includes(function string, ids []object.ID) bool {
	if len(ids) == 0 {
		return false
	}
	if r.functions[function] == nil {
		r.functions[function] = r.common.Clone()
		r.functions[function].Add(r.declared[function]...)
	}
	return slices.ContainsFunc(ids, r.functions[function].Has)
}

func (r *reaches) initIncludes(ids []object.ID) bool { return slices.ContainsFunc(ids, r.init.Has) }
