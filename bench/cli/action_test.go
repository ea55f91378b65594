package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/internal/browser"
)

// standIn for gh keeps one comment in a file, and refuses to write with a fork's token.
const standIn = `#!/bin/sh
case "$GH_TOKEN $*" in
*--paginate*) [ ! -f "$COMMENTS" ] || echo 7 ;;
fork*) echo "HTTP 403" >&2; exit 1 ;;
*) for last; do :; done; echo "$4 $5" >>"$COMMENTS.log"; cp "${last#body=@}" "$COMMENTS" ;;
esac
`

// script runs one of the project's scripts in dir, with this test binary as antbench.
func script(t *testing.T, dir string, env []string, path string, args ...string) outcome {
	t.Helper()
	self, err := os.Executable()
	tools := t.TempDir()
	path, pathErr := filepath.Abs(filepath.Join("../..", path))
	if err := errors.Join(err, pathErr, os.Symlink(self, filepath.Join(tools, "antbench")),
		os.WriteFile(filepath.Join(tools, "gh"), []byte(standIn), 0o700)); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(path, args...)
	cmd.Dir, cmd.Env = dir, slices.Concat(os.Environ(), []string{"ANTBENCH=antbench", "PATH=" + tools + ":" + os.Getenv("PATH")}, env)
	out, _ := cmd.CombinedOutput()
	return outcome{t: t, code: cmd.ProcessState.ExitCode(), stdout: string(out)}
}

func TestActionBlamesAPullRequestForItsOwnCommitsOnly(t *testing.T) {
	t.Parallel()
	browser.NeedTool(t, "bash")
	timed := func(a, b string) fixture.Files {
		files := module(`func BenchmarkA(b *testing.B) { takes(b, a) }` + "\n" +
			`func BenchmarkB(b *testing.B) { b.Run("$(id)<i>", func(b *testing.B) { takes(b, other) }) }`)
		files["a.go"], files["b.go"] = "package m\n\nconst a = "+a+"\n", "package m\n\nconst other = "+b+"\n"
		return files
	}
	origin := newRepo(t, timed("1e6", "1e6"))
	stale := origin.Git("rev-parse", "HEAD")
	origin.Commit("someone else's slowdown", timed("3e6", "1e6"))
	origin.Git("checkout", "--quiet", "-b", "pr", stale)
	head := origin.Commit("ours", timed("1e6", "2e6"))
	origin.Git("checkout", "--quiet", "-b", "merged", "main")
	origin.Git("merge", "--quiet", "--no-ff", "--no-edit", "pr")
	clone, out := &fixture.Repo{Dir: t.TempDir()}, t.TempDir()
	clone.Git("clone", "--quiet", "--depth=1", "file://"+origin.Dir, ".")
	run := func(env ...string) outcome {
		return script(t, clone.Dir, append([]string{
			"PR_NUMBER=5", "PR_COMMITS=1", "PR_HEAD=" + head, "PR_BASE=" + stale,
			"BASE=", "GITHUB_REPOSITORY=o/r", "GITHUB_JOB=j", "RUNNER_TEMP=" + out,
			"GITHUB_STEP_SUMMARY=" + out + "/summary", "COMMENTS=" + out + "/comment", "ARGS=--time=100ms\n--explain=false", "TOKEN=own",
		}, env...), "scripts/action")
	}
	run().want(1, "2 benchmarks: 1 worse", "1 same")
	if comment := readFile(t, out, "comment"); !strings.Contains(comment, "&lt;i&gt;") ||
		!strings.HasSuffix(comment, readFile(t, out, "summary")) {
		t.Errorf("the comment is\n%s", comment)
	}
	run("ARGS=--bench=Absent").want(2)
	if log := readFile(t, out, "comment.log"); log != "POST repos/o/r/issues/5/comments\nPATCH repos/o/r/issues/comments/7\n" {
		t.Errorf("gh did\n%s", log)
	}
	run("TOKEN=fork", "ARGS=--bench=A$", "BASE=main").want(0, "may not comment", "1 same")
}

func TestShardsOnSlurm(t *testing.T) {
	if os.Getenv("ANTFLOOR_TEST_SLURM") == "" {
		t.Skip("run by make test-slurm")
	}
	repo := newRepo(t, twoBenchmarks("1e6"))
	repo.Commit("slower", twoBenchmarks("2e6"))
	script(t, repo.Dir, nil, "docs/examples/shards.sh", "2", t.TempDir(), "HEAD~1", "HEAD", "--time=100ms", "--explain=false").
		want(1, "2 benchmarks: 1 worse", "1 same")
}
