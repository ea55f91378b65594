// Package suite builds the sides of a measurement, finds their benchmarks, and runs them in turns.
package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/sync/errgroup"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/internal/render/display"
)

// Config selects benchmarks, and says how to build and run them.
type Config struct {
	// Patterns is empty for every package of every module below the folder.
	Patterns []string
	Bench    string
	Tags     string
	Flags    build.Flags
	// BenchmarksFrom is the revision whose test files every side gets, or "".
	BenchmarksFrom string
	// Timeout is how long one run may take before it counts as hung.
	Timeout  time.Duration
	Cache    build.Cache
	Progress *display.Progress
}

// Session is one command's scratch folder and repository. Close removes the folder.
type Session struct {
	Config
	Repo    *source.Repo
	Scratch *disk.Scratch
	tests   *source.Tree
}

// Open starts a session for the module around dir.
func Open(ctx context.Context, dir string, config Config) (*Session, error) {
	repo, err := source.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	scratch, err := disk.NewScratch()
	return &Session{Config: config, Repo: repo, Scratch: scratch}, err
}

// Close cleans up, and keeps the cache within its bound.
func (s *Session) Close() {
	s.Progress.Clear()
	s.Cache.Trim()
	s.Scratch.Close()
}

// newFolder names are equally long, so that no side has a larger environment than another. They are used again
// once they are free, as Go's cache then has most packages compiled.
func (s *Session) newFolder(kind string) (string, error) {
	for number := 1; ; number++ {
		folder := filepath.Join(s.Scratch.Dir, fmt.Sprintf("%s%03d", kind, number))
		if err := os.Mkdir(folder, 0o755); !os.IsExist(err) {
			return folder, err
		}
	}
}

func (s *Session) copy(ctx context.Context, revision string) (*source.Tree, error) {
	folder, err := s.newFolder("tree")
	if err != nil {
		return nil, err
	}
	if revision == "" {
		return s.Repo.WorkTree(ctx, folder)
	}
	commit, err := s.Repo.Resolve(ctx, revision)
	if err != nil {
		return nil, err
	}
	return s.Repo.Checkout(ctx, commit, folder)
}

// List copies a revision, or the work tree for "", and lists its packages. It builds nothing yet.
func (s *Session) List(ctx context.Context, role, revision string) (*Side, error) {
	tree, err := s.copy(ctx, revision)
	if err == nil && s.BenchmarksFrom != "" && s.tests == nil {
		s.tests, err = s.copy(ctx, s.BenchmarksFrom)
	}
	if err == nil && s.tests != nil {
		err = tree.TakeTests(s.tests)
	}
	if err != nil {
		return nil, err
	}
	label := tree.Commit.Short()
	if revision == "" {
		label = "work tree"
	}
	return s.ListTree(ctx, role, fmt.Sprintf("%s (%s)", role, label), tree, build.Settings{})
}

// ListTree is List for a tree that is copied already.
func (s *Session) ListTree(ctx context.Context, role, name string, tree *source.Tree, settings build.Settings) (*Side, error) {
	s.Progress.Say("reading " + name)
	folder, err := s.newFolder("built")
	if err != nil {
		return nil, err
	}
	side := &Side{Role: role, Name: name, session: s, units: benchfmt.UnitMetadataMap{}}
	settings.Tags, settings.Flags = strings.Trim(s.Tags+","+settings.Tags, ","), s.Flags
	if side.Target, err = build.NewTarget(ctx, tree, settings, s.Patterns, s.Cache, folder); err != nil {
		return nil, err
	}
	mayMatch, err := record.FunctionMatcher(s.Bench)
	side.Keep(func(_ *build.Package, function string) bool { return mayMatch(function) })
	side.isPart = false
	return side, err
}

// Discard frees the disk of a side that is no longer needed.
func (s *Session) Discard(side *Side) {
	side.Tree.Remove()
	side.RemoveBinaries()
}

// Discover builds some of a side's packages, and runs each matching benchmark briefly to learn its name and speed.
// What fails is noted in the side.
func (s *Session) Discover(ctx context.Context, side *Side, packages ...*build.Package) error {
	// Whatever does not link is reported when it is run.
	_ = s.link(ctx, "building "+side.Name, 1, packages)
	for i, pkg := range packages {
		s.Progress.Bar(float64(i)/float64(len(packages)), "finding the benchmarks of "+side.Name)
		d := &discovery{side: side, pkg: pkg, done: map[string]bool{}}
		if err := d.run(ctx); err != nil {
			return err
		}
		side.Benchmarks = append(side.Benchmarks, d.benchmarks...)
		side.Failures = append(side.Failures, d.failures...)
		side.Skips = append(side.Skips, d.skips...)
	}
	return ctx.Err()
}

// Link makes the first layouts of some packages, on all cores. Nothing may be timed meanwhile.
func (s *Session) Link(ctx context.Context, layouts int, packages ...*build.Package) error {
	return s.link(ctx, "linking", layouts, packages)
}

func (s *Session) link(ctx context.Context, what string, layouts int, packages []*build.Package) error {
	var linked atomic.Int64
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for layout := range layouts {
		for i, pkg := range packages {
			group.Go(func() error {
				s.Progress.Bar(float64(linked.Load())/float64(len(packages)*layouts), what)
				defer linked.Add(1)
				_, err := pkg.Binary(ctx, layout)
				return err
			})
			if layout == 0 && i == 0 {
				// The first compiles most of what the others need, which they would otherwise compile beside it.
				_ = group.Wait()
			}
		}
	}
	return group.Wait()
}

// RequireBenchmarks fails if no side has any, and says why.
func (s *Session) RequireBenchmarks(sides ...*Side) error {
	var causes []error
	for _, side := range sides {
		if len(side.Benchmarks) > 0 {
			return nil
		}
		for _, failure := range side.Failures {
			causes = append(causes, failure)
		}
		for _, skip := range side.Skips {
			causes = append(causes, errors.New(display.Printable(skip.String())))
		}
	}
	return cmp.Or(errors.Join(causes...),
		fmt.Errorf("no benchmark matches --bench %q in %s", s.Bench, cmp.Or(strings.Join(s.Patterns, " "), "./...")))
}
