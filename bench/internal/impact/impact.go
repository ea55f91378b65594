// Package impact finds which benchmarks a change can touch, from the sources alone. When in doubt it says that it can.
package impact

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// Snapshot is one tree, as it was before any benchmark ran in it.
type Snapshot struct {
	tree     *source.Tree
	parser   *Parser
	files    source.Files
	sources  map[string]*file
	programs map[string]*program
}

// Take reads a tree, and the test binaries of its packages.
func (p *Parser) Take(target *build.Target) (*Snapshot, error) {
	files, err := target.Tree.Files()
	s := &Snapshot{tree: target.Tree, parser: p, files: files, sources: map[string]*file{}, programs: map[string]*program{}}
	for _, pkg := range target.Packages {
		s.programs[s.tree.Relative(pkg.Dir)] = s.link(pkg)
	}
	return s, err
}

func (s *Snapshot) source(name string) *file {
	if _, known := s.sources[name]; !known {
		s.sources[name] = s.parser.parse(filepath.Join(s.tree.Root, name))
	}
	return s.sources[name]
}

// Change is the step from one snapshot to another.
type Change struct {
	base, head *Snapshot
	// Files differ, or are on one side only.
	Files []string
	// Functions are those of the head that are new or differ.
	Functions []Function
}

// Between compares two snapshots.
func Between(base, head *Snapshot) *Change {
	c := &Change{base: base, head: head}
	for _, sides := range [][2]*Snapshot{{base, head}, {head, base}} {
		for name, digest := range sides[0].files {
			if sides[1].files[name] != digest {
				c.Files = append(c.Files, name)
			}
		}
	}
	slices.Sort(c.Files)
	c.Files = slices.Compact(c.Files)
	c.findFunctions()
	return c
}

// Level is how much a change can matter to a benchmark.
type Level int

// From least to most.
const (
	// Unchanged is proof that all its code and data are the same.
	Unchanged Level = iota
	// Faint is a change in its binary to what it seems not to use.
	Faint
	// IfRun is a change to functions only, which matters if one of them runs.
	IfRun
	Touched
)

// Effect is a change as one top-level benchmark function sees it.
type Effect struct {
	Level Level
	// Probes are those of the changed functions that it may run.
	Probes []string
	// OwnSource says that its own code, in the test files, differs.
	OwnSource bool
}

// On finds the effect on a function of a package of the head. Opened has the files that its benchmarks looked at.
func (c *Change) On(pkg *build.Package, function string, opened []string) Effect {
	dir := c.head.tree.Relative(pkg.Dir)
	before, after := c.base.programs[dir], c.head.programs[dir]
	if after == nil {
		return Effect{Level: Touched}
	}
	own := after.benchmarks[function]
	now := after.reach(false, own, after.roots)
	e := Effect{Level: Touched}
	for n := range now.nodes {
		if probe := c.probeOf(n); probe != "" {
			e.Probes = append(e.Probes, probe)
		}
	}
	if before == nil || before.opaque || after.opaque || len(own) == 0 || len(before.benchmarks[function]) == 0 {
		return e
	}
	for n := range after.reach(false, own).nodes {
		e.OwnSource = e.OwnSource || strings.HasSuffix(n.file, "_test.go") && before.nodes[n.key] != nil && before.nodes[n.key].digest != n.digest
	}
	if e.OwnSource {
		// It gets the full budget whatever runs, so only what may be uncovered is worth a probe.
		e.Probes = slices.DeleteFunc(e.Probes, func(probe string) bool { return strings.Contains(probe, "_test.go:") })
	}
	if e.OwnSource || before.pkg.Recipe() != pkg.Recipe() || c.guidesCompiler(before, after) || c.touchesData(dir, now, opened) {
		return e
	}
	e.Level = c.levelOf(before.reach(false, before.benchmarks[function], before.roots), now)
	if e.Level == Unchanged && c.levelOf(before.reach(false, before.roots, before.background), after.reach(false, after.roots, after.background)) != Unchanged {
		e.Level = Faint
	}
	return e
}

func (c *Change) levelOf(before, after *reach) (level Level) {
	for n := range after.nodes {
		switch former := before.program.nodes[n.key]; {
		case former != nil && former.version == n.version && before.nodes[former]:
		case former != nil && former.version == n.version:
			level = max(level, Faint) // whatever uses it now has changed, and says how much
		case c.probeOf(n) != "":
			level = max(level, IfRun)
		case former != nil || before.wouldUse(n):
			return Touched
		default:
			level = max(level, Faint)
		}
	}
	for n := range before.nodes {
		if current := after.program.nodes[n.key]; current == nil && after.wouldUse(n) {
			return Touched
		} else if !after.nodes[current] {
			level = max(level, Faint)
		}
	}
	return level
}

// guidesCompiler covers a profile, which ties the code to the numbers of its lines.
func (c *Change) guidesCompiler(before, after *program) bool {
	return (before.pkg.UsesPGO() || after.pkg.UsesPGO()) && slices.ContainsFunc(c.Files, func(name string) bool { return !isProse(name) })
}

func isProse(name string) bool { return strings.EqualFold(path.Ext(name), ".md") }

// touchesData reports whether a file that differs may be read while the benchmark runs.
func (c *Change) touchesData(dir string, r *reach, opened []string) bool {
	var looked, spelt []string
	for _, name := range opened {
		looked = append(looked, c.base.tree.Relative(name), c.head.tree.Relative(name))
	}
	runsPrograms := false
	for n := range r.nodes {
		spelt, runsPrograms = append(spelt, n.literals...), runsPrograms || slices.Contains(n.imports, "os/exec")
	}
	return slices.ContainsFunc(c.Files, func(name string) bool {
		_, inBase := c.base.files[name]
		_, inHead := c.head.files[name]
		isBelow := func(folder string) bool { return folder == "." || folder != "" && strings.HasPrefix(name, folder+"/") }
		return runsPrograms && !isProse(name) || isBelow(path.Join(dir, "testdata")) || slices.Contains(looked, name) ||
			inBase != inHead && slices.ContainsFunc(looked, isBelow) ||
			slices.ContainsFunc(spelt, func(text string) bool { return path.Base(text) == path.Base(name) })
	})
}
