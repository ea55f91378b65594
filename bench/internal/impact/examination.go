package impact

import (
	"cmp"
	"context"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/trace"
	"github.com/antfloor/antfloor/internal/render/display"
)

// examination is a question about one package.
type examination struct {
	*question
	pkg, counterpart *build.Package
	// functions and benchmarks are those that count.
	functions  []string
	benchmarks []*suite.Benchmark
	evidence   *evidence

	code, otherCode *code
	reaches         *reaches
	editedIn        map[object.ID]editedBodies
	// plainDiff is the compiler's doing, and compiledDiff adds what reflection can tell. diff also has the variables
	// that initialisation leaves different, and their users.
	plainDiff, compiledDiff, diff *object.Diff
	differing                     []object.ID
	// filesMatter says that a long run may yet open a file that differs.
	filesMatter bool
	// traces has the fullest one of each benchmark.
	traces map[string]*trace.Trace
	timed  map[string]Effect
}

func newExamination(q *question, pkg *build.Package) *examination {
	x := &examination{
		question: q, pkg: pkg, counterpart: q.other.PackageAt(q.own, pkg), functions: slices.Clone(pkg.Functions),
		evidence: q.own.evidence[q.own.Tree.Relative(pkg.Dir)], traces: map[string]*trace.Trace{}, timed: map[string]Effect{},
		editedIn: map[object.ID]editedBodies{},
	}
	for _, b := range q.own.Benchmarks {
		if b.Package == pkg.Path && (q.only == "" || b.Function() == q.only) {
			x.benchmarks, x.functions = append(x.benchmarks, b), append(x.functions, b.Function())
		}
	}
	slices.Sort(x.functions)
	x.functions = slices.DeleteFunc(slices.Compact(x.functions), func(function string) bool { return q.only != "" && function != q.only })
	return x
}

// run goes from the cheapest evidence to the dearest. A benchmark that no step has timed is unchanged.
func (x *examination) run(ctx context.Context) {
	if x.All {
		x.timeAll("")
	}
	for _, step := range []func(context.Context){x.readCode, x.runOnce, x.weighInit, x.runAtLength, x.weighSiblings} {
		if len(x.functions) == 0 || x.isSettled() || ctx.Err() != nil {
			break
		}
		if step(ctx); x.code == nil {
			break
		}
	}
	differing := x.differingNames()
	x.locked(func() {
		x.answer.Differing[x.pkg.Path] = differing
		for name, effect := range x.timed {
			x.answer.Timed[record.ID{Package: x.pkg.Path, Name: name}] = effect
		}
	})
}

func (x *examination) readCode(ctx context.Context) {
	program, err := x.compile(ctx, x.pkg)
	if err != nil {
		x.timeAll("its code cannot be read: " + display.FirstLine(err))
		x.coverAll()
		return
	}
	x.code = x.link(ctx, x.own, x.pkg, program)
	x.findEdited()
	if x.plainDiff, err = x.compare(ctx, program); err != nil {
		x.timeAll(err.Error())
		x.plainDiff = x.editedOnly()
	}
	x.findFolded()
	x.compiledDiff = x.plainDiff.With(x.plainDiff.Reflectors()...)
	x.reaches, x.filesMatter = newReaches(x.code, x.plainDiff, x.pkg.Path), x.files.hasData()
	x.setDiff(x.compiledDiff)
	x.noteCompiled()
}

func (x *examination) setDiff(diff *object.Diff) {
	x.diff = diff
	x.differing = slices.DeleteFunc(diff.Differing(), func(id object.ID) bool { return !x.code.program.IsFunction(id) })
}

// mayMeetChange is false for a function of which no run could execute or open what differs.
func (x *examination) mayMeetChange(function string) bool {
	r := x.reaches
	// A program that it starts may be this binary, with another entry.
	return r.includes(function, x.differing) || len(x.differing) > 0 && r.includes(function, r.starters) ||
		x.filesMatter && r.includes(function, r.openers)
}

// runOnce runs every benchmark for one operation, which is enough for most that meet the change.
func (x *examination) runOnce(ctx context.Context) {
	r := x.reaches
	mayOpen := r.initIncludes(r.openers) || slices.ContainsFunc(x.functions, func(f string) bool { return r.includes(f, r.openers) })
	if len(x.differing) == 0 && !mayOpen {
		return
	}
	if x.evidence.first == nil && x.code.tracer != nil {
		x.evidence.first = x.trace(ctx, x.code, trace.Job{Visit: x.once})
	}
	first := cmp.Or(x.evidence.first, &trace.Run{Failure: x.code.untraced})
	x.filesMatter = x.filesMatter || x.files.comesNear(first.All) || len(x.files.names) > 0 && first.Failure != nil
	x.weighReflection(first)
	x.weighRun(first)
	for _, function := range x.functions {
		// It may have other benchmarks on the other side.
		if first.Traces[nameOf(function)] == nil && x.mayMeetChange(function) {
			x.touch()
		}
	}
	if len(first.Traces) == 0 && (r.initIncludes(x.differing) || x.filesMatter && r.initIncludes(r.openers)) {
		x.timeAll("initialisation may differ, and cannot be traced" + causeOf(first))
	}
}

// weighReflection blames the types whose methods differ, in place of the functions that reflect, if those are in use.
func (x *examination) weighReflection(first *trace.Run) {
	reflectors := x.plainDiff.Reflectors()
	isReflector := func(id object.ID) bool { return slices.Contains(reflectors, id) }
	if len(first.Traces) == 0 || slices.ContainsFunc(executed(x.compiledDiff, first.Init, first.All), isReflector) {
		x.compiledDiff = x.plainDiff.With(x.plainDiff.Reflected()...)
		x.setDiff(x.compiledDiff)
	}
}

func nameOf(function string) string { return function[len("Benchmark"):] }

func causeOf(run *trace.Run) string {
	if run.Failure == nil {
		return ""
	}
	return ": " + display.FirstLine(run.Failure)
}

// once passes over what is known to fail.
func (x *examination) once(name string) suite.Visit {
	id := record.ID{Package: x.pkg.Path, Name: name}
	if x.own.Failed(id) || !slices.Contains(x.pkg.Functions, id.Function()) && !slices.Contains(x.functions, id.Function()) {
		return suite.Visit{}
	}
	return suite.Visit{Operations: 1}
}

// trace tries again with nothing beside it, if another run may have held a port or opened a file.
func (x *examination) trace(ctx context.Context, c *code, job trace.Job) (run *trace.Run) {
	x.cores.onOne(ctx, func() {
		if run = (&trace.Run{}); !x.isSettled() {
			run = c.tracer.Run(ctx, job)
		}
	})
	if x.cores.count > 1 && (run.Failure != nil && !suite.IsHang(run.Failure) || x.files.mayBeAnothers(run.All)) {
		x.cores.alone(ctx, func() { run = c.tracer.Run(ctx, job) })
	}
	return run
}

func (x *examination) weighRun(run *trace.Run) {
	for name, t := range run.Traces {
		if function := (record.ID{Name: name}).Function(); slices.Contains(x.functions, function) {
			x.weigh(name, t)
		}
	}
	x.noteRan(executed(x.compiledDiff, run.Init, run.All)...)
	untracked := x.files.untracked(run.All, x.session.Scratch.Dir)
	x.locked(func() {
		for _, name := range untracked {
			x.untracked[name] = true
		}
	})
}

// weigh applies the rule to one trace.
func (x *examination) weigh(name string, t *trace.Trace) {
	x.traces[name] = t
	ids := executed(x.compiledDiff, t.Own...)
	var effect Effect
	for _, e := range t.Own {
		effect.Why = cmp.Or(effect.Why, x.fileCause(name, e))
	}
	if len(ids) == 0 && effect.Why == "" && x.diff != x.compiledDiff {
		effect.Why = x.stateCause(x.diff, t, "initialisation")
	}
	if len(ids) > 0 || effect.Why != "" {
		effect.Runs = x.runsOf(t.Own)
		x.time(name, effect)
	}
}

func (x *examination) fileCause(name string, e trace.Evidence) string {
	if file := x.files.used(e); file != "" {
		return "uses " + file + ", which differs"
	}
	if e.Programs && x.files.lone != "" {
		return "starts a program, which may look for " + x.files.lone
	}
	if file := x.files.made(e); file != "" && x.mayMeetChange(record.ID{Name: name}.Function()) {
		return "uses " + file + ", which each side has made for itself"
	}
	return ""
}

func (x *examination) touch() {
	x.locked(func() {
		if !slices.Contains(x.answer.Touched, x.pkg) {
			x.answer.Touched = append(x.answer.Touched, x.pkg)
		}
	})
}

// time adds to what is known of a benchmark. The first cause stands.
func (x *examination) time(name string, effect Effect) {
	known := x.timed[name]
	for _, function := range effect.Runs {
		if !slices.Contains(known.Runs, function) {
			known.Runs = append(known.Runs, function)
		}
	}
	known.Why = cmp.Or(known.Why, effect.Why)
	x.timed[name] = known
	x.touch()
}

func (x *examination) timeAll(why string) {
	for _, b := range x.pending() {
		x.time(b.Name, Effect{Why: why})
	}
	x.touch()
}

// pending lists the benchmarks that nothing has been found against.
func (x *examination) pending() []*suite.Benchmark {
	return slices.DeleteFunc(slices.Clone(x.benchmarks), func(b *suite.Benchmark) bool { return x.isTimed(b) })
}

func (x *examination) isTimed(b *suite.Benchmark) bool {
	_, timed := x.timed[b.Name]
	return timed
}
