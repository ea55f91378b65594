// Package impact decides which benchmarks a change can touch. It has one rule: a benchmark is unchanged if a run as
// long as go test's executes no machine code that differs, and opens no file that differs. What cannot be seen is timed.
//
// One side is traced. The other would have done the same up to the first difference, so it is only compiled.
package impact

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/trace"
)

// Subject is a side, with its files as they were before any benchmark ran, and the evidence on it so far.
type Subject struct {
	*suite.Side
	files source.Files
	site  *trace.Site
	// evidence is by the folder of the package.
	evidence map[string]*evidence
}

// evidence does not depend on the other side, so a line of commits can use it again.
type evidence struct {
	// first ran every benchmark for one operation. It is nil until that is needed.
	first *trace.Run
	// long has the traces of full length, by the name of the benchmark.
	long map[string]*trace.Trace
}

// NewSubject reads the side's tree.
func (e *Examiner) NewSubject(side *suite.Side) (*Subject, error) {
	files, filesErr := side.Tree.Files()
	site, siteErr := trace.NewSite(side, e.session.Scratch.Dir)
	s := &Subject{Side: side, files: files, site: site, evidence: map[string]*evidence{}}
	for _, pkg := range side.Packages {
		s.evidence[side.Tree.Relative(pkg.Dir)] = &evidence{long: map[string]*trace.Trace{}}
	}
	return s, cmp.Or(filesErr, siteErr)
}

// Sources is that of its files.
func (s *Subject) Sources() string { return s.files.Sources() }

// PackageAt is this side's package in the folder where another has one, or nil.
func (s *Subject) PackageAt(other *Subject, pkg *build.Package) *build.Package {
	dir := other.Tree.Relative(pkg.Dir)
	if i := slices.IndexFunc(s.Packages, func(own *build.Package) bool { return s.Tree.Relative(own.Dir) == dir }); i >= 0 {
		return s.Packages[i]
	}
	return nil
}

// Effect is why a benchmark is timed.
type Effect struct {
	// Runs has the changed functions that it was seen to execute.
	Runs []string `json:"runs,omitzero"`
	// Why is any other cause, in words.
	Why string `json:"why,omitzero"`
}

// Answer is what a change touches.
type Answer struct {
	// Timed lacks the benchmarks of the head that are unchanged.
	Timed map[record.ID]Effect
	// Touched has the packages of the head in which anything that ran differs, or may. Others have the base's benchmarks.
	Touched []*build.Package
	// Differing has the functions whose code differs, by the package whose test binary they are in.
	Differing map[string]symbol.Set
	// Uncovered are the changed functions that no benchmark runs.
	Uncovered []edits.Function
	// Untracked has the files that benchmarks used, and that are today's on both sides.
	Untracked []string
}

// Examiner runs on all cores, so nothing may be timed meanwhile.
type Examiner struct {
	// All has every benchmark timed.
	All bool
	// Coverage is for a report that lists what is uncovered. A benchmark that is timed anyway may then need a long run too.
	Coverage bool

	session *suite.Session
	library object.Library
	cores   *cores
}

// NewExaminer serves one session.
func NewExaminer(session *suite.Session) *Examiner {
	// Each run has a watch, of which a user gets 128.
	const mostAtOnce = 32
	return &Examiner{session: session, cores: newCores(min(runtime.GOMAXPROCS(0), mostAtOnce))}
}

// Examine needs the head to be discovered.
func (e *Examiner) Examine(ctx context.Context, base, head *Subject) (*Answer, error) {
	q := e.ask(head, base)
	functions := edits.Functions(base.Tree, head.Tree, q.files.names)
	// The source is read now, as a run that is under way would take that for its own doing.
	if q.edited = edits.NewIndex(functions); len(functions) > 0 {
		q.calls = edits.ReadCalls(head.Target)
	}
	if err := q.examineAll(ctx); err != nil {
		return nil, err
	}
	q.nameLiterals()
	q.answer.Untracked = slices.Sorted(maps.Keys(q.untracked))
	q.answer.Uncovered = slices.DeleteFunc(functions, func(f edits.Function) bool { return !q.isUncovered(f) })
	return &q.answer, nil
}

// Alike reports whether a head would do all that a discovered base does, and no more. The head is seldom linked, and
// runs no benchmark. If function is not empty, only that one counts.
func (e *Examiner) Alike(ctx context.Context, base, head *Subject, function string) (bool, error) {
	q := e.ask(base, head)
	q.only, q.endsAtFirst = function, true
	err := q.examineAll(ctx)
	return len(q.answer.Touched) == 0, err
}

// question is one side set against another.
type question struct {
	*Examiner
	own, other *Subject
	files      *fileChange
	edited     edits.Index
	calls      edits.Calls
	// only is the one function that counts, or "". With endsAtFirst, it is enough to know that something is touched.
	only        string
	endsAtFirst bool

	mutex     sync.Mutex
	answer    Answer
	untracked map[string]bool
	// compiled says of each edited function that is linked whether its machine code differs, and ran whether that ran.
	compiled, ran map[edits.Function]bool
	// literals has those that a benchmark ran.
	literals map[literalSymbol]literalStart
	// runs counts the long ones.
	runs struct{ wanted, done int }
}

func (e *Examiner) ask(own, other *Subject) *question {
	return &question{
		Examiner: e, own: own, other: other, files: newFileChange(own, other),
		answer:    Answer{Timed: map[record.ID]Effect{}, Differing: map[string]symbol.Set{}},
		literals:  map[literalSymbol]literalStart{},
		untracked: map[string]bool{}, compiled: map[edits.Function]bool{}, ran: map[edits.Function]bool{},
	}
}

func (q *question) examineAll(ctx context.Context) error {
	q.session.Progress.Say("comparing the code of " + q.own.Name + " and " + q.other.Name)
	var group errgroup.Group
	// Each package that is under way has two whole programs in memory.
	group.SetLimit(q.cores.count + 2)
	for _, pkg := range q.own.Packages {
		group.Go(func() error {
			newExamination(q, pkg).run(ctx)
			return ctx.Err()
		})
	}
	return group.Wait()
}

func (q *question) locked(do func()) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	do()
}

func (q *question) isSettled() (settled bool) {
	q.locked(func() { settled = q.endsAtFirst && len(q.answer.Touched) > 0 })
	return settled
}

// isUncovered is false for a function whose edit left its machine code as it was.
func (q *question) isUncovered(f edits.Function) bool {
	differs, isLinked := q.compiled[f]
	return !f.IsTest() && f.Name != "init" && !q.ran[f] && (differs || !isLinked)
}
