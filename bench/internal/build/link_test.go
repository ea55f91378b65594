package build

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/source"
)

func newPackage(t *testing.T, cache Cache) *Package {
	t.Helper()
	ctx, repo, scratch := t.Context(), fixture.New(t.TempDir()), filepath.Join(t.TempDir(), `it's "a" folder`)
	repo.Commit("base", fixture.Micro([4]int{}))
	opened, err := source.Open(ctx, repo.Dir)
	if err = cmp.Or(repo.Err, err, os.Mkdir(scratch, 0o700)); err != nil {
		t.Fatal(err)
	}
	tree, err := opened.WorkTree(ctx, filepath.Join(scratch, "tree"))
	if err != nil {
		t.Fatal(err)
	}
	// Build IDs are all that may differ, so there are none.
	target, err := NewTarget(ctx, tree, Settings{LDFlags: "-buildid= -X 'example.com/m.note=two words'"}, []string{"."}, cache, scratch)
	if err != nil {
		t.Fatal(err)
	}
	return target.Packages[0]
}

func TestAForgottenBinaryLeavesTheDiskAndCanBeLinkedAgain(t *testing.T) {
	cache := Cache{Dir: t.TempDir(), MaxBytes: 1 << 30}
	p := newPackage(t, cache)
	for range 2 {
		path, err := p.Binary(t.Context(), 50)
		isOnDisk := func() [2]bool {
			cached, _ := os.ReadDir(cache.Dir)
			return [2]bool{disk.Exists(path), len(cached) > 0}
		}
		if got := isOnDisk(); err != nil || got != [2]bool{true, true} {
			t.Fatalf("linked and cached: %v, with %v", got, err)
		}
		if p.Forget(50); isOnDisk() != [2]bool{} {
			t.Fatalf("still linked and cached: %v", isOnDisk())
		}
	}
}

func TestLinkerAloneGivesTheGoCommandsBinary(t *testing.T) {
	ctx, p := t.Context(), newPackage(t, Cache{})
	path := func(name string) string { return filepath.Join(p.target.scratch, name) }
	if err := cmp.Or(p.compile(ctx), p.link(ctx, 0, path("first"))); err != nil || p.linker == nil {
		t.Fatalf("learnt %v, with %v", p.linker, err)
	}
	if err := cmp.Or(p.linker.run(ctx, p.Dir, p.module.env, 1, path("alone")), p.linkWithGo(ctx, 1, path("go"))); err != nil {
		t.Fatal(err)
	}
	p.linker.args[0] = path("no such linker")
	if err := p.link(ctx, 1, path("fallen back")); err != nil {
		t.Fatal(err)
	}
	// A binary also notes the flags with which the go command was run.
	read := func(name string) ([]byte, error) {
		data, err := os.ReadFile(path(name))
		return bytes.ReplaceAll(data, []byte(layoutFlag(0)), []byte(layoutFlag(1))), err
	}
	want, err := read("go")
	for name, equal := range map[string]bool{"first": false, "alone": true, "fallen back": true} {
		if got, readErr := read(name); cmp.Or(err, readErr) != nil || bytes.Equal(got, want) != equal {
			t.Errorf("%s: equal to the go command's binary of layout 1 should be %t (%v)", name, equal, cmp.Or(err, readErr))
		}
	}
}
