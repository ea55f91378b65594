package source

import (
	"slices"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

func TestWorkTreesDifferByTheirSources(t *testing.T) {
	git := fixture.New(t.TempDir())
	git.Commit("root", fixture.Files{"go.mod": fixture.GoMod, "m.go": "package m\n"})
	read := func(written fixture.Files) Files {
		git.Write(written)
		repo, err := Open(t.Context(), git.Dir)
		if err != nil || git.Err != nil {
			t.Fatal(err, git.Err)
		}
		tree, err := repo.WorkTree(t.Context(), t.TempDir())
		if err != nil {
			t.Fatal(err)
		}
		files, err := tree.Files()
		if err != nil || tree.Commit.Dirty != (written != nil) {
			t.Fatalf("%+v, %v", tree.Commit, err)
		}
		return files
	}
	clean := read(nil)
	reported := read(fixture.Files{"part1/report.json": "{}"})
	edited := read(fixture.Files{"m.go": "package m // edited\n"})
	if clean.Sources() != reported.Sources() || reported.Sources() == edited.Sources() {
		t.Errorf("clean %s, with a report %s, edited %s", clean.Sources(), reported.Sources(), edited.Sources())
	}
	if differing := reported.Differing(edited); !slices.Contains(differing, "m.go") || slices.Contains(differing, "go.mod") {
		t.Errorf("%q differ", differing)
	}
}
