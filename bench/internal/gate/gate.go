// Package gate plans a comparison: which sides are built, and which benchmarks are timed.
package gate

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Gate plans the comparisons of one session.
type Gate struct {
	*suite.Session
	*impact.Examiner
}

// New has read no source yet. With all, every benchmark is timed.
func New(session *suite.Session, all bool) *Gate {
	g := &Gate{session, impact.NewExaminer(session)}
	g.All = all
	return g
}

// Side is a side whose files are known, and whose packages are built as they are needed.
type Side struct {
	*impact.Subject
	// discovered has the folders of the packages whose benchmarks are known.
	discovered map[string]bool
}

// Open copies and reads a revision, or the work tree for "".
func (g *Gate) Open(ctx context.Context, role, revision string) (*Side, error) {
	side, err := g.List(ctx, role, revision)
	if err != nil {
		return nil, err
	}
	subject, err := g.NewSubject(side)
	return &Side{Subject: subject, discovered: map[string]bool{}}, err
}

// Discover finds the benchmarks of those packages that have not been run yet.
func (g *Gate) Discover(ctx context.Context, side *Side, packages ...*build.Package) error {
	packages = slices.DeleteFunc(slices.Clone(packages), func(p *build.Package) bool { return side.discovered[p.Dir] })
	for _, p := range packages {
		side.discovered[p.Dir] = true
	}
	return g.Session.Discover(ctx, side.Side, packages...)
}

// Alike reports whether the head has the benchmarks of the base, all unchanged. It runs none of the head's.
// If function is not empty, only that one counts.
func (g *Gate) Alike(ctx context.Context, base, head *Side, function string) (bool, error) {
	counts := func(p *build.Package) bool { return function == "" || slices.Contains(p.Functions, function) }
	differs := func(p *build.Package) bool {
		former := base.PackageAt(head.Subject, p)
		return former == nil || former.Path != p.Path || p.Err != nil || counts(former) != counts(p) ||
			function == "" && !slices.Equal(former.Functions, p.Functions)
	}
	if g.All || len(base.Packages) != len(head.Packages) || slices.ContainsFunc(head.Packages, differs) {
		return false, nil
	}
	err := g.Discover(ctx, base, slices.DeleteFunc(slices.Clone(base.Packages), func(p *build.Package) bool { return !counts(p) })...)
	if err != nil {
		return false, err
	}
	return g.Examiner.Alike(ctx, base.Subject, head.Subject, function)
}

// ignoredCode warns of generated files that git does not hold, as each side then has today's.
func ignoredCode(side *Side) []string {
	var names []string
	for _, p := range side.Packages {
		for _, u := range p.Units {
			for _, name := range slices.Concat(u.GoFiles, u.CgoFiles, u.SFiles, u.EmbedFiles) {
				if path := filepath.Join(u.Dir, name); !u.Standard && side.Tree.IsIgnored(path) {
					names = append(names, side.Tree.Relative(path))
				}
			}
		}
	}
	if slices.Sort(names); len(names) == 0 {
		return nil
	}
	return []string{
		fmt.Sprintf("git ignores %s, so %s is built with today's copy, and a change there is not measured; commit what is generated",
			Some(slices.Compact(names)), side.Name),
	}
}

// Some lists the first few names, and counts the rest.
func Some(names []string) (text string) {
	const most = 5
	text = strings.Join(names[:min(most, len(names))], ", ")
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}

// Holding lists the packages that have a benchmark's top-level function.
func (s *Side) Holding(id record.ID) []*build.Package {
	return slices.DeleteFunc(slices.Clone(s.Packages), func(p *build.Package) bool { return !slices.Contains(p.Functions, id.Function()) })
}
