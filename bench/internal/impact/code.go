package impact

import (
	"context"
	"errors"
	"fmt"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/trace"
	"github.com/antfloor/antfloor/internal/render/display"
)

// code is one side's test binary.
type code struct {
	side    *Subject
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
	c := &code{side: side, program: program}
	q.cores.onOne(ctx, func() { c.tracer, c.untraced = side.site.Tracer(ctx, pkg, program) })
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
	other := own
	switch {
	case x.counterpart == nil || x.counterpart.Err != nil:
		return nil, fmt.Errorf("%s has no such package with benchmarks", x.other.Role)
	case x.counterpart.GODEBUG != x.pkg.GODEBUG:
		return nil, errors.New("the go or godebug lines differ, which change how the runtime and the library behave")
	case x.counterpart.Recipe() != x.pkg.Recipe():
		return nil, errors.New("the toolchain or its flags differ")
	case (x.counterpart.Unit("runtime/cgo") == nil) != (x.pkg.Unit("runtime/cgo") == nil):
		return nil, errors.New("only one side links runtime/cgo, with which the runtime itself works differently")
	case x.files.builtInto(x.pkg, x.counterpart):
		var err error
		if other, err = x.compile(ctx, x.counterpart); err != nil {
			return nil, fmt.Errorf("the code of %s cannot be read: %s", x.other.Role, display.FirstLine(err))
		}
	}
	if native := own.Native(x.own.Tree.Root); other != own && native != other.Native(x.other.Tree.Root) {
		return nil, errors.New("its C differs, in which no trap is set")
	} else if native != "" && x.files.library != "" {
		return nil, fmt.Errorf("it links C, and %s differs", x.files.library)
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
