package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/fixture"
)

var slower = map[string]string{"m A sec/op": "worse"}

func TestWorkTreeIsMeasuredAndLeftAlone(t *testing.T) {
	t.Parallel()
	const body = `func BenchmarkA(b *testing.B) { os.WriteFile("litter", nil, 0o600); takes(b, ns) }`
	files := module(body, "os")
	files["ns.go"] = "package m\n\nconst ns = 1e6\n"
	repo := newRepo(t, files)
	repo.Git("rm", "--quiet", "ns.go")
	repo.Write(fixture.Files{"untracked.go": "package m\n\nconst ns = 2e6\n"})
	state := func() string {
		return repo.Git("status", "--porcelain=v2", "--ignored") + repo.Git("stash", "list") + repo.Git("worktree", "list")
	}
	before := state()
	antbench(t, repo.Dir, "compare", "--json").want(1, `-dirty"`).verdicts(slower)
	if after := state(); after != before {
		t.Errorf("the status was\n%s\nand is\n%s", before, after)
	}
}

// hanging starts a child, and leaves its number in the file that PID_FILE names.
var hanging = module(`func BenchmarkA(b *testing.B) {
	child := exec.Command("sleep", "600")
	child.Start()
	os.WriteFile(os.Getenv("PID_FILE"), []byte(strconv.Itoa(child.Process.Pid)), 0o600)
	child.Wait()
}`, "os", "os/exec", "strconv")

func requireGone(t *testing.T, pidFile string) {
	t.Helper()
	pid, err := strconv.Atoi(readFile(t, pidFile))
	if err != nil {
		t.Fatal(err)
	}
	for range 100 {
		if stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat"); err != nil || strings.Contains(string(stat), ") Z ") {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	t.Errorf("process %d was left behind", pid)
}

func TestHangAndInterruptLeaveNothingBehind(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("looks for processes in /proc")
	}
	repo := newRepo(t, taking("1e6"))
	repo.Write(hanging)
	pidFile, scratch, before := filepath.Join(t.TempDir(), "pid"), t.TempDir(), repo.Git("status", "--porcelain=v2")
	t.Setenv("PID_FILE", pidFile)
	t.Setenv("TMPDIR", scratch)
	antbench(t, repo.Dir, "compare", "--timeout", "2s").want(2, "head (work tree): BenchmarkA", "hangs")
	requireGone(t, pidFile)

	pidFile += "2"
	t.Setenv("PID_FILE", pidFile)
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		for ctx.Err() == nil && !disk.Exists(pidFile) {
			time.Sleep(20 * time.Millisecond)
		}
		time.Sleep(100 * time.Millisecond)
		interrupt()
	}()
	antbenchUntil(ctx, t, repo.Dir, "compare").want(2, "interrupted")
	requireGone(t, pidFile)
	if left, _ := os.ReadDir(scratch); len(left) > 0 || repo.Git("status", "--porcelain=v2") != before {
		t.Errorf("files were left behind or changed: %v", left)
	}
}

func TestWhatCannotBeMeasuredIsNamed(t *testing.T) {
	t.Parallel()
	repo := newRepo(t, taking("1e6"))
	antbench(t, repo.Dir, "compare", "--bench", "Absent").want(2, `no benchmark matches --bench "Absent"`)
	antbench(t, repo.Dir, "compare", "nowhere").want(2, `"nowhere" is not a commit`)
	antbench(t, repo.Dir, "compare", "--out", "/absent/report.html").want(2, "cannot write")
	repo.Write(module(`func BenchmarkA(b *testing.B) { b.Run("inner", func(*testing.B) { panic("boom") }) }`))
	antbench(t, repo.Dir, "compare").want(2, "head (work tree): BenchmarkA/inner", "panic: boom")
	repo.Write(module(`func BenchmarkA(b *testing.B) { b.Fatal("no good") }; func BenchmarkB(b *testing.B) { takes(b, 1e6) }`))
	antbench(t, repo.Dir, "compare").want(2, "head (work tree): BenchmarkA in", "no good")
	repo.Commit("broken", taking("undefined"))
	repo.Write(taking("1e6"))
	antbench(t, repo.Dir, "compare").want(2, "base (", "does not compile", "undefined")
}

func TestShallowCloneSaysHowToFetch(t *testing.T) {
	t.Parallel()
	origin := newRepo(t, taking("1e6"))
	origin.Commit("second", nil)
	clone := &fixture.Repo{Dir: t.TempDir()}
	clone.Git("clone", "--quiet", "--depth=1", "file://"+origin.Dir, ".")
	for _, base := range []string{origin.Git("rev-parse", "HEAD~1"), "HEAD~1"} {
		_, fetch, _ := strings.Cut(antbench(t, clone.Dir, "compare", base).want(2, "shallow").stderr, ": git ")
		clone.Git(strings.Fields(fetch)...)
		if clone.Git("rev-parse", "--verify", base+"^{commit}"); clone.Err != nil {
			t.Fatalf("after git %s: %v", fetch, clone.Err)
		}
	}
}

func TestModuleArrangements(t *testing.T) {
	t.Parallel()
	const requires = fixture.GoMod + "require example.com/lib v0.0.0\n"
	user := testFile("func BenchmarkA(b *testing.B) { takes(b, lib.NS) }", "example.com/lib")
	lib := func(dir, ns string) fixture.Files {
		return fixture.Files{
			dir + "/go.mod": "module example.com/lib\n\ngo 1.26\n", dir + "/lib.go": "package lib\n\nconst NS = " + ns + "\n",
		}
	}
	t.Run("subfolder and relative replace", func(t *testing.T) {
		repo := newRepo(t, lib("lib", "1e6"))
		repo.Commit("user", fixture.Files{"app/go.mod": requires + "replace example.com/lib => ../lib\n", "app/m_test.go": user})
		repo.Write(lib("lib", "2e6"))
		for _, dir := range []string{filepath.Join(repo.Dir, "app"), repo.Dir} {
			antbench(t, dir, "compare", "--json").want(1).verdicts(slower)
		}
	})
	t.Run("replace outside the repository", func(t *testing.T) {
		repo := newRepo(t, fixture.Files{"go.mod": requires + "replace example.com/lib => ../lib\n", "m_test.go": user})
		repo.Write(lib("../lib", "1e6"))
		antbench(t, repo.Dir, "compare").want(0, "1 same")
	})
	t.Run("ignored go.work with an absolute path", func(t *testing.T) {
		repo := newRepo(t, lib("lib", "1e6"))
		repo.Commit("user", fixture.Files{"app/go.mod": fixture.GoMod, "app/m_test.go": user, ".gitignore": "go.work\n"})
		repo.Write(fixture.Files{"go.work": "go 1.26\n\nuse ./app\nuse " + strconv.Quote(filepath.Join(repo.Dir, "lib")) + "\n"})
		repo.Write(lib("lib", "2e6"))
		antbench(t, repo.Dir, "compare", "--json").want(1).verdicts(slower)
	})
	t.Run("vendor", func(t *testing.T) {
		repo := newRepo(t, lib("lib", "1e6"))
		repo.Write(fixture.Files{"go.mod": requires + "replace example.com/lib => ./lib\n", "m_test.go": user})
		if out, err := exec.Command("go", "-C", repo.Dir, "mod", "vendor").CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		repo.Commit("vendored", nil)
		repo.Write(fixture.Files{"vendor/example.com/lib/lib.go": "package lib\n\nconst NS = 2e6\n"})
		antbench(t, repo.Dir, "compare", "--json").want(1).verdicts(slower)
	})
}

func TestCacheKeepsItsBound(t *testing.T) {
	repo, cache := newRepo(t, taking("1e6")), t.TempDir()
	t.Setenv("ANTBENCH_CACHE", cache)
	antbench(t, repo.Dir, "compare", "--cache-size", "9MB").want(0)
	entries, _ := os.ReadDir(cache)
	var size int64
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			size += info.Size()
		}
	}
	if size == 0 || size > 9e6 {
		t.Errorf("the cache holds %d bytes", size)
	}
}
