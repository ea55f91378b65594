// Package gate decides what a comparison has to measure: nothing that is provably the same, little of what only
// seems untouched, and the rest in full.
package gate

import (
	"context"
	"errors"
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
	// All times every benchmark in full.
	All    bool
	parser *impact.Parser
}

// New has read no source yet.
func New(session *suite.Session, all bool) *Gate { return &Gate{session, all, impact.NewParser()} }

// Side is a side whose sources are known, and whose packages are built as they are needed.
type Side struct {
	*suite.Side
	snapshot   *impact.Snapshot
	discovered []*build.Package
}

// Open copies and reads a revision, or the work tree for "".
func (g *Gate) Open(ctx context.Context, role, revision string) (*Side, error) {
	side, err := g.List(ctx, role, revision)
	if err != nil {
		return nil, err
	}
	snapshot, err := g.parser.Take(side.Target)
	return &Side{Side: side, snapshot: snapshot}, err
}

// Discover finds the benchmarks of those packages that have not been run yet.
func (g *Gate) Discover(ctx context.Context, side *Side, packages ...*build.Package) error {
	packages = slices.DeleteFunc(slices.Clone(packages), func(p *build.Package) bool { return slices.Contains(side.discovered, p) })
	side.discovered = append(side.discovered, packages...)
	return g.Session.Discover(ctx, side.Side, packages...)
}

func (s *Side) packageAt(other *Side, p *build.Package) *build.Package {
	dir := other.Tree.Relative(p.Dir)
	if i := slices.IndexFunc(s.Packages, func(own *build.Package) bool { return s.Tree.Relative(own.Dir) == dir }); i >= 0 {
		return s.Packages[i]
	}
	return nil
}

// Alike reports, without building the head, whether it has the benchmarks of a base that was discovered, all unchanged.
// If function is not empty, only that one counts.
func (g *Gate) Alike(base, head *Side, function string) bool {
	change := impact.Between(base.snapshot, head.snapshot)
	return !g.All && len(base.Packages) == len(head.Packages) && !slices.ContainsFunc(head.Packages, func(p *build.Package) bool {
		former := base.packageAt(head, p)
		return former == nil || former.Path != p.Path || !slices.Contains(base.discovered, former) || p.Err != nil ||
			function == "" && !slices.Equal(former.Functions, p.Functions) || slices.ContainsFunc(p.Functions, func(f string) bool {
			return (function == "" || f == function) && change.On(p, f, base.Opened[former.Path]).Level != impact.Unchanged
		})
	})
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
	return []string{fmt.Sprintf("git ignores %s, so %s is built with today's copy, and a change there is not measured; commit what is generated", Some(slices.Compact(names)), side.Name)}
}

// Some lists the first few names, and counts the rest.
func Some(names []string) (text string) {
	const most = 5
	for i, name := range names[:min(most, len(names))] {
		text += map[bool]string{true: ", "}[i > 0] + name
	}
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}

// isFailure tells a benchmark's own failure from one that ends the command.
func isFailure(err error) bool {
	_, failed := errors.AsType[*suite.Failure](err)
	return failed
}

// FirstLine is an error without its details.
func FirstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return strings.TrimSuffix(line, ":")
}

// Holding lists the packages that have a benchmark's top-level function.
func (s *Side) Holding(id record.ID) []*build.Package {
	return slices.DeleteFunc(slices.Clone(s.Packages), func(p *build.Package) bool { return !slices.Contains(p.Functions, id.Function()) })
}
