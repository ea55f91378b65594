package source

import (
	"slices"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// pulled is a line on which a merge has brought in the branch "ours": root, theirs, merge, last.
func pulled(t *testing.T) *Repo {
	t.Helper()
	git := fixture.New(t.TempDir())
	git.Commit("root", nil)
	git.Git("checkout", "--quiet", "-b", "ours")
	git.Commit("ours\n\nAntbench-Accept: ^Parse", nil)
	git.Git("checkout", "--quiet", "main")
	git.Commit("theirs", nil)
	git.Git("merge", "--quiet", "--message=merge", "ours")
	git.Commit("last\n\nAntbench-Accept: ^Print:20%", nil)
	repo, err := Open(t.Context(), git.Dir)
	if err != nil || git.Err != nil {
		t.Fatal(err, git.Err)
	}
	return repo
}

func subjects(commits []Commit, err error) string {
	if err != nil {
		return err.Error()
	}
	var names []string
	for _, c := range commits {
		names = append(names, c.Subject)
	}
	return strings.Join(names, " ")
}

func TestLinesFollowFirstParents(t *testing.T) {
	repo := pulled(t)
	for first, want := range map[string][2]string{
		"main~3": {"root theirs merge last", "root theirs merge last"},
		"main~2": {"theirs merge last", "theirs merge last"},
		"ours":   {"root theirs merge last", "ours merge last"},
		"main":   {"main does not come before main in this clone's history", "main does not come before main in this clone's history"},
	} {
		got := [2]string{subjects(repo.Line(t.Context(), first, "main")), subjects(repo.Heirs(t.Context(), first, "main"))}
		if got != want {
			t.Errorf("from %s: line and heirs are %q, want %q", first, got, want)
		}
	}
}

func TestAStepHasTheTrailersOfWhatItBringsIn(t *testing.T) {
	repo := pulled(t)
	for step, want := range map[string][]string{"main": {"^Print:20%"}, "main~1": {"^Parse"}, "main~2": {}} {
		if got, err := repo.Trailers(t.Context(), step+"^", step, "Antbench-Accept"); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", step, got, err)
		}
	}
}
