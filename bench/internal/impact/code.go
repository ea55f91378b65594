package impact

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/trace"
)

// code is one side's test binary.
type code struct {
	program *object.Program
	linked  []object.ID
	// tracer is nil if the binary cannot be traced, and untraced then says why.
	tracer   *trace.Tracer
	untraced error
}

func (q *question) compile(ctx context.Context, pkg *build.Package) (program *object.Program, err error) {
	q.cores.onOne(ctx, func() {
		var archives []object.Archive
		if archives, err = pkg.Archives(ctx); err == nil {
			program, err = q.library.Link(archives)
		}
	})
	return program, err
}

func (q *question) link(ctx context.Context, side *Subject, pkg *build.Package, program *object.Program) *code {
	c := &code{program: program}
	q.cores.onOne(ctx, func() { c.tracer, c.untraced = trace.New(ctx, side.Side, pkg, program, q.session.Scratch.Dir) })
	if c.untraced == nil {
		c.linked = c.tracer.Image.Linked
		return c
	}
	all := program.NewReach(func(object.ID) bool { return true })
	all.Add(append(program.InitTasks(), program.Find("main.main"))...)
	c.tracer, c.linked = nil, all.Symbols()
	return c
}

func (c *code) has(id object.ID) bool { return c.tracer == nil || c.tracer.Image.Has(id) }

func (c *code) isCall(id object.ID, r object.Reloc) bool {
	return c.tracer != nil && c.tracer.Image.IsCall(id, r)
}

// compare finds the symbols that differ. It fails if something differs that no trap can show.
func (x *examination) compare(ctx context.Context, own *object.Program) (*object.Diff, error) {
	other, err := own, error(nil)
	switch {
	case x.counterpart == nil || x.counterpart.Err != nil:
		return nil, fmt.Errorf("%s has no such package with benchmarks", x.other.Role)
	case x.counterpart.GODEBUG != x.pkg.GODEBUG:
		return nil, errors.New("the go or godebug lines differ, which change how the runtime and the library behave")
	case x.counterpart.Recipe() != x.pkg.Recipe():
		return nil, errors.New("the toolchain or its flags differ")
	case x.files.builtInto(x.pkg, x.counterpart):
		if other, err = x.compile(ctx, x.counterpart); err != nil {
			return nil, fmt.Errorf("the code of %s cannot be read: %s", x.other.Role, firstLine(err))
		}
	}
	if native := own.Native(x.own.Tree.Root); other != own && native != other.Native(x.other.Tree.Root) {
		return nil, errors.New("its C differs, in which no trap is set")
	} else if native != "" && x.files.library() != "" {
		return nil, fmt.Errorf("it links C, and %s differs", x.files.library())
	}
	diff := object.Compare(own, other, x.code.linked)
	return diff, unseen(diff)
}

// unseen names a function that differs and has no trap. One that is new is reached only through others that differ.
func unseen(diff *object.Diff) error {
	for _, id := range diff.Differing() {
		if diff.Own.IsFunction(id) && !trace.Sees(diff.Own, id) && diff.Other.Counterpart(diff.Own, id) != object.None {
			return fmt.Errorf("%s differs, in which no trap is set", diff.Own.Name(id))
		}
	}
	return nil
}

// editedOnly stands in where nothing can be compared, so that a report can still tell what ran.
func (x *examination) editedOnly() *object.Diff {
	diff := object.Compare(x.code.program, x.code.program, x.code.linked)
	for _, id := range x.code.linked {
		if len(x.editedIn(id)) > 0 {
			diff.Mark(id)
		}
	}
	return diff
}

// editedIn has the edited functions that a symbol is, or has inlined, with their names.
func (x *examination) editedIn(id object.ID) map[edits.Function]string {
	if len(x.edited) == 0 || !x.code.program.IsFunction(id) || x.code.program.Origin(id).Standard {
		return nil
	}
	found := map[edits.Function]string{}
	for _, body := range x.code.program.Bodies(id) {
		for _, f := range x.edited.Find(body) {
			found[f] = f.Symbol(body)
		}
	}
	return found
}

// executed lists the functions in the evidence that differ. It has None for one that only the other side has.
func executed(diff *object.Diff, evidence ...trace.Evidence) (ids []object.ID) {
	for _, e := range evidence {
		for _, key := range e.Functions {
			if id, differs := diff.Function(key); differs {
				ids = append(ids, id)
			}
		}
	}
	return ids
}

// namesOf gives the edited functions in some symbols, and then those that differ only by a constant or a type.
func (x *examination) namesOf(ids []object.ID) []string {
	var edited, others []string
	for _, id := range ids {
		if id == object.None {
			continue
		}
		inside := x.editedIn(id)
		for _, name := range inside {
			edited = append(edited, name)
		}
		if len(inside) == 0 {
			others = append(others, symbol.Declared(x.code.program.Name(id)))
		}
	}
	slices.Sort(others)
	slices.Sort(edited)
	return slices.Compact(slices.Concat(edited, slices.DeleteFunc(others, func(name string) bool { return slices.Contains(edited, name) })))
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return strings.TrimSuffix(line, ":")
}

// withoutLibrary keeps a report to the cause: much of the standard library can be new to a binary through one call.
func (x *examination) withoutLibrary(ids []object.ID) []object.ID {
	own := slices.DeleteFunc(slices.Clone(ids), func(id object.ID) bool { return id == object.None || x.code.program.Origin(id).Standard })
	if len(own) == 0 {
		return ids
	}
	return own
}
