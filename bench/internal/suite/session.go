// Package suite builds the sides of a measurement, finds their benchmarks, and runs one at a time.
package suite

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/sync/errgroup"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/internal/display"
)

// Config selects benchmarks, and says how to build and run them.
type Config struct {
	Patterns []string
	Bench    string
	Tags     string
	// Timeout is how long one benchmark may run before it counts as hung.
	Timeout  time.Duration
	Cache    build.Cache
	Progress *display.Progress
}

// Session is one command's scratch folder and repository. Close removes the folder.
type Session struct {
	Config
	Repo    *source.Repo
	Scratch string
	folders int
}

// Open starts a session for the module around dir.
func Open(ctx context.Context, dir string, config Config) (*Session, error) {
	repo, err := source.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "antbench")
	if err == nil {
		scratch, err = filepath.EvalSymlinks(scratch)
	}
	return &Session{Config: config, Repo: repo, Scratch: scratch}, err
}

// Close cleans up, and keeps the cache within its bound.
func (s *Session) Close() {
	s.Progress.Clear()
	s.Cache.Trim()
	if os.RemoveAll(s.Scratch) != nil {
		// A benchmark made a folder read-only.
		_ = filepath.WalkDir(s.Scratch, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() {
				return os.Chmod(path, 0o700)
			}
			return nil
		})
		_ = os.RemoveAll(s.Scratch)
	}
}

// newFolder names are equally long, so that no side has a larger environment than another.
func (s *Session) newFolder() string {
	s.folders++
	return filepath.Join(s.Scratch, fmt.Sprintf("%04d", s.folders))
}

// Tree copies a revision or, for "", the work tree.
func (s *Session) Tree(ctx context.Context, revision string) (*source.Tree, error) {
	if revision == "" {
		return s.Repo.WorkTree(ctx, s.newFolder())
	}
	commit, err := s.Repo.Resolve(ctx, revision)
	if err != nil {
		return nil, err
	}
	return s.Repo.Checkout(ctx, commit, s.newFolder())
}

// Side builds a revision, or the work tree for "", and names it after its role.
func (s *Session) Side(ctx context.Context, role, revision string) (*Side, error) {
	tree, err := s.Tree(ctx, revision)
	if err != nil {
		return nil, err
	}
	label := tree.Commit.Short()
	if revision == "" {
		label = "work tree"
	}
	return s.Build(ctx, fmt.Sprintf("%s (%s)", role, label), tree, build.Settings{})
}

// Build compiles a tree, and runs each matching benchmark briefly to learn its name and speed.
func (s *Session) Build(ctx context.Context, name string, tree *source.Tree, settings build.Settings) (*Side, error) {
	s.Progress.Say("building " + name)
	side, folder := &Side{Name: name, timeout: s.Timeout, units: benchfmt.UnitMetadataMap{}}, s.newFolder()
	if err := os.Mkdir(folder, 0o755); err != nil {
		return nil, err
	}
	settings.Tags = strings.Trim(strings.ReplaceAll(s.Tags, " ", ",")+","+settings.Tags, ",")
	var err error
	if side.Target, err = build.NewTarget(ctx, tree, settings, s.Patterns, s.Cache, folder); err != nil {
		return nil, side.compileError(ctx, err)
	}
	var packages []string
	for _, pkg := range side.Packages {
		packages = append(packages, pkg.Path)
	}
	if err := s.Link(ctx, 1, packages, side); err != nil {
		return nil, err
	}
	for _, pkg := range packages {
		s.Progress.Say("finding the benchmarks of " + pkg + " in " + name)
		samples, _, err := side.execute(ctx, Job{ID: record.ID{Package: pkg}}, s.Bench, "5ms")
		if err != nil {
			return nil, err
		}
		side.Benchmarks = append(side.Benchmarks, slices.CompactFunc(samples, func(a, b record.Sample) bool { return a.ID == b.ID })...)
	}
	return side, nil
}

// Link makes the first layouts of some packages on each side, on all cores. Nothing may be timed meanwhile.
func (s *Session) Link(ctx context.Context, layouts int, packages []string, sides ...*Side) error {
	var linked atomic.Int64
	// One side after the other, so that sides with equal code find each other's binaries in the cache.
	for _, side := range sides {
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for _, path := range packages {
			for layout := range layouts {
				group.Go(func() error {
					_, err := side.packageOf(path).Binary(ctx, layout)
					s.Progress.Bar(float64(linked.Add(1))/float64(len(sides)*len(packages)*layouts), "linking "+path)
					return err
				})
			}
		}
		if err := group.Wait(); err != nil {
			return side.compileError(ctx, err)
		}
	}
	return nil
}

// RequireBenchmarks fails if no side has any.
func (s *Session) RequireBenchmarks(sides ...*Side) error {
	for _, side := range sides {
		if len(side.Benchmarks) > 0 {
			return nil
		}
	}
	return fmt.Errorf("no benchmark matches --bench %q in %s", s.Bench, cmp.Or(strings.Join(s.Patterns, " "), "./..."))
}
