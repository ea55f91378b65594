package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/antfloor/antfloor/internal/browser"
)

func studyArgs(dir string, more ...string) []string {
	return append([]string{
		"study", workshop, "../../bench/testdata/shop12.json", "--vary", "alpha=0.01,0.1", "--vary", "beta=0,3",
		"--iterations", "12", "--ants", "100", "--seeds", "6", "--json", "--dir", dir,
	}, more...)
}

func runFiles(dir string) []string {
	entries, _ := os.ReadDir(filepath.Join(dir, "runs"))
	var names []string
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".json" {
			names = append(names, filepath.Join(dir, "runs", entry.Name()))
		}
	}
	return names
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("timed out waiting for", what)
		}
	}
}

func kill(t *testing.T, cmd *exec.Cmd, when func() bool) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	await(t, "the moment to kill", when)
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
}

func TestStudyResumesAndExtends(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	want, dir := antfloor(t, studyArgs(t.TempDir())...).want(t, 0, `"alpha": 0.01`, `"ranking"`).stdout, t.TempDir()
	kill(t, process(t, studyArgs(dir, "--seeds", "4")...), func() bool { return len(runFiles(dir)) >= 5 })
	kept := runFiles(dir)
	before := readFile(t, kept[0])
	if err := os.Truncate(kept[1], 0); err != nil {
		t.Fatal(err)
	}
	page, list := filepath.Join(t.TempDir(), "study.html"), filepath.Join(t.TempDir(), "runs.csv")
	if got := antfloor(t, studyArgs(dir, "--out", page, "--out", list)...).want(t, 0).stdout; got != want {
		t.Errorf("after a kill:\n%s\nwant:\n%s", got, want)
	}
	// A run's file holds its time, which a second run would not repeat.
	if readFile(t, kept[0]) != before || strings.Count(readFile(t, list), "\n") != 1+48 {
		t.Error("a finished run was repeated, or the list is incomplete")
	}
	antfloor(t, studyArgs(dir, "--json=false")...).want(t, 0, "beta=3 leads, but cannot be told apart from alpha=")

	manifest := readFile(t, filepath.Join(dir, "study.json"))
	antfloor(t, studyArgs(dir, "--ants", "99")...).want(t, 2, "other fixed settings")
	antfloor(t, studyArgs(dir, "../../bench/testdata/shop6.json")...).want(t, 2, "other problems")
	antfloor(t, studyArgs(dir, "--vary", "gamma=1")...).want(t, 2, `no parameter "gamma"`)
	antfloor(t, studyArgs(dir, "--vary", "r0-place=0.5,7")...).want(t, 2, "r0-place is 7")
	antfloor(t, studyArgs(filepath.Dir(page))...).want(t, 2, "holds other files")
	if readFile(t, filepath.Join(dir, "study.json")) != manifest || len(runFiles(dir)) != 48 {
		t.Error("a refused study touched the folder")
	}
	browser.Check(t, page, `document.querySelectorAll("svg circle").length == 8`)
}

// TestStudyOnSlurm needs the cluster that "make test-slurm" starts, whose MaxArraySize is 3.
func TestStudyOnSlurm(t *testing.T) {
	if os.Getenv("ANTFLOOR_TEST_SLURM") == "" {
		t.Skip("run by make test-slurm")
	}
	slurm := func(name string, args ...string) []string {
		out, err := exec.Command(name, args...).Output()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		return strings.Fields(string(out))
	}
	longer := []string{"--iterations", "240"}
	want, dir := antfloor(t, studyArgs(t.TempDir(), longer...)...).want(t, 0).stdout, filepath.Join(t.TempDir(), `it's "a" $(study) 100%j`)
	args := studyArgs(dir,
		append(longer, "--slurm", "--batch", "12", "--sbatch", "--comment=it's a study", "--sbatch", "--time 5 --hold")...)

	queue := func() []string { return slurm("squeue", "--noheader", "--array", "--format=%i") }
	kill(t, process(t, args...), func() bool { return len(queue()) == 4 })
	held := queue()

	var stdout, stderr bytes.Buffer
	again := process(t, args[:len(args)-2]...)
	again.Stdout, again.Stderr = &stdout, &stderr
	if err := again.Start(); err != nil {
		t.Fatal(err)
	}
	time.Sleep(2 * time.Second)
	if now := queue(); len(now) != len(held) {
		t.Errorf("the queue went from %v to %v", held, now)
	}
	slurm("scontrol", "release", held[0])
	await(t, "a task to be midway", func() bool { return len(runFiles(dir)) > 0 })
	slurm("scancel", held[0])
	slurm("scontrol", "release", strings.Join(held[1:], ","))
	if err := again.Wait(); err != nil || stdout.String() != want {
		t.Errorf("%v\n%s\n%s", err, &stderr, &stdout)
	}
	if said := stderr.String(); !strings.Contains(said, "attaching to 4") || strings.Count(said, "submitted again") != 1 {
		t.Errorf("it said:\n%s", said)
	}

	failing := process(t, "study", workshop, "--method", "aco", "--max-memory",
		"1kB", "--seeds", "1", "--slurm", "--retries", "1", "--dir", t.TempDir())
	if said, _ := failing.CombinedOutput(); !bytes.Contains(said, []byte("gave up after 2 tasks")) ||
		!bytes.Contains(said, []byte("--max-memory")) {
		t.Errorf("a task that always fails gave:\n%s", said)
	}
}
