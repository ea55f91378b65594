// Package build turns a tree of sources into test binaries, in as many link layouts as are asked for.
package build

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// Settings are the go command, and its flags for one build. Each may be empty.
type Settings struct {
	Go, Tags, GOAMD64, GCFlags, LDFlags, PGO string
	Flags                                    Flags
}

// Target is one tree, built one way.
type Target struct {
	Tree      *source.Tree
	Settings  Settings
	Packages  []*Package
	GoVersion string
	cache     Cache
	scratch   string
}

// Package is a package with benchmarks.
type Package struct {
	Path, Dir string
	// Functions are its benchmarks at the top level, with "Benchmark" before their names.
	Functions []string
	// Units are all packages of its test binary.
	Units   []*Unit
	GODEBUG string
	// Err says why it cannot be listed, and WholeModule that it stands for a module that cannot.
	Err         error
	WholeModule bool

	target *Target
	module *module
	// edits are files that the build sees in place of those on disk. One without content is left out.
	edits map[string][]byte

	prepared    sync.Once
	preparation error
	overlay     string
	ungrafted   error
	// fingerprint covers the compiled code of all that is linked in, so equal commits and settings share binaries.
	fingerprint string
	archives    []object.Archive
	binaries    sync.Map // layout → func() (string, error)
	learnLinker sync.Once
	linker      *linker
}

// NewTarget lists the packages that match patterns and have benchmarks. Its files go in scratch.
func NewTarget(ctx context.Context, tree *source.Tree, settings Settings, patterns []string, cache Cache, scratch string) (*Target, error) {
	t := &Target{Tree: tree, Settings: settings, cache: cache, scratch: scratch}
	return t, t.listAll(ctx, patterns)
}

// Edited is the package as it would be with some files replaced, added or, if they have no content, removed.
func (p *Package) Edited(edits map[string][]byte) *Package {
	return &Package{
		Path: p.Path, Dir: p.Dir, Functions: p.Functions, Units: p.Units, GODEBUG: p.GODEBUG, Err: p.Err,
		target: p.target, module: p.module, edits: edits,
	}
}

// TestFiles names those in its folder, whatever their build constraints.
func (p *Package) TestFiles() []string {
	return slices.DeleteFunc(filesIn(p.Dir), func(name string) bool { return !strings.HasSuffix(name, "_test.go") })
}

// Unit is the package of its test binary that has an import path, or nil.
func (p *Package) Unit(path string) *Unit {
	if i := slices.IndexFunc(p.Units, func(u *Unit) bool { return u.Path() == path }); i >= 0 {
		return p.Units[i]
	}
	return nil
}

// TestFlags are those that the user gave for the binary.
func (p *Package) TestFlags() []string { return p.module.flags.Test }

// Env is what a benchmark needs to run the go command in the copy.
func (p *Package) Env() []string { return p.module.env[:1] }

// Recipe is all that decides the code, other than the sources.
func (p *Package) Recipe() string {
	s := p.module.settings
	return strings.Join(slices.Concat(p.target.flags(p.module),
		[]string{s.GOVERSION, s.GOFLAGS, s.GOAMD64, s.GOARM64, s.GOEXPERIMENT, s.GOFIPS140,
			s.CGO_ENABLED, s.CGO_LDFLAGS, s.CC, p.target.Settings.LDFlags, p.GODEBUG}), "\n")
}

// flags adds the settings to what the user gave, as a flag that is named twice counts only the last time.
func (t *Target) flags(m *module) []string {
	flags := append([]string{"-buildvcs=false"}, t.Settings.Flags.Build...)
	if given := valuesOf(m.flags.Build, "tags"); t.Settings.Tags != "" {
		flags = append(flags, "-tags="+strings.ReplaceAll(strings.Join(append(given, t.Settings.Tags), ","), " ", ","))
	}
	if t.Settings.PGO != "" {
		flags = append(flags, "-pgo="+t.Settings.PGO)
	}
	switch pattern, gcflags := cutPattern(t.Settings.GCFlags); {
	case pattern != "":
		flags = append(flags, "-gcflags="+pattern+gcflags)
	case gcflags != "":
		// Alone, the flags would reach only the package with the benchmark. They are meant for all of the repository's.
		for _, path := range t.ownModules() {
			flags = append(flags, "-gcflags="+path+"/...="+gcflags)
		}
	}
	return flags
}

func (t *Target) ownModules() (paths []string) {
	for _, p := range t.Packages {
		for _, u := range p.Units {
			relative := t.Tree.Relative(u.Dir)
			if u.Module != nil && relative != "" && !strings.Contains(relative, "vendor/") && !slices.Contains(paths, u.Module.Path) {
				paths = append(paths, u.Module.Path)
			}
		}
	}
	return paths
}

func (t *Target) goCommand(ctx context.Context, m *module, verb string, args ...string) (string, error) {
	out, err := proc.Output(ctx, m.dir, m.env, m.goCommand, slices.Concat([]string{verb}, t.flags(m), args)...)
	if err != nil && ctx.Err() == nil {
		err = t.tidy(err)
	}
	return out, err
}

// tidy takes the copy's folder out of a message.
func (t *Target) tidy(err error) error {
	return errors.New(strings.ReplaceAll(err.Error(), t.Tree.Root+string(filepath.Separator), ""))
}

// RemoveBinaries deletes all that was built.
func (t *Target) RemoveBinaries() { disk.Remove(t.scratch) }

// Untested is this tree's package in the folder where another tree has one with benchmarks, or nil if there is no such folder.
func (t *Target) Untested(other *Target, p *Package) *Package {
	here := func(dir string) string { return filepath.Join(t.Tree.Root, other.Tree.Relative(dir)) }
	if p.module == nil || !disk.Exists(here(p.Dir)) {
		return nil
	}
	m := *p.module
	m.dir, m.env = here(m.dir), slices.Clone(m.env)
	for i, setting := range m.env {
		m.env[i] = strings.Replace(setting, other.Tree.Root, t.Tree.Root, 1)
	}
	return &Package{Path: p.Path, Dir: here(p.Dir), target: t, module: &m}
}
