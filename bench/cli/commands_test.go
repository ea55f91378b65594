package cli

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/scale"
	"github.com/antfloor/antfloor/internal/browser"
)

func TestHistoryAndBisectPassOverBrokenCommits(t *testing.T) {
	t.Parallel()
	repo, hashes := newRepo(t, taking("1e6")), []string{""}
	for i, ns := range []string{"1e6", "broken", "1e6", "1.1e6", "1.1e6", "1.1e6"} {
		hashes = append(hashes, repo.Commit(fmt.Sprint("commit ", i+1), taking(ns)))
	}
	page := filepath.Join(t.TempDir(), "history.html")
	antbench(t, repo.Dir, "history", "HEAD~6..", "--out", page).
		want(1, "1 step for the worse", "skipped", hashes[2][:10]+") does not compile", "+10.0%")
	antbench(t, repo.Dir, "bisect", "HEAD~6", "HEAD", "--json").want(1, `"commit": "`+hashes[4]+`",`+"\n  \"candidates")
	antbench(t, repo.Dir, "bisect", "HEAD~6", "HEAD~3").want(0, "no commit to find")
	antbench(t, repo.Dir, "bisect", "HEAD", "HEAD~3").want(2, "does not come before")
	browser.Check(t, page, `[...document.querySelectorAll("svg text")].some(label => label.textContent.endsWith("+10.0%"))`)
}

func TestBisectNamesAllThatItCouldNotTellApart(t *testing.T) {
	t.Parallel()
	repo := newRepo(t, taking("1e6"))
	broken, last := repo.Commit("broken", taking("broken")), repo.Commit("mended", taking("1.1e6"))
	antbench(t, repo.Dir, "bisect", "HEAD~2", "HEAD").want(1, "one of these", broken, last)
}

func TestProfilesOpenInPprofAndDiffFindsAnAllocation(t *testing.T) {
	fixture.Long(t)
	t.Parallel()
	helpers := fixture.Helpers()
	repo, before, after := newRepo(t, fixture.Pipeline(helpers)), t.TempDir(), t.TempDir()
	helpers[1].Allocates, helpers[4].Name = true, "store"
	repo.Write(fixture.Pipeline(helpers))
	page := filepath.Join(t.TempDir(), "flame.html")
	antbench(t, repo.Dir, "profile", "HEAD", "--mutex", "--block", "--out", before, "--out", page).
		want(0, "m.write", "96B", "kept = make([]byte, 96)")
	files, _ := filepath.Glob(filepath.Join(before, "*.pprof"))
	if len(files) != 4 {
		t.Fatalf("saved %v", files)
	}
	for _, file := range files {
		if out, err := exec.Command("go", "tool", "pprof", "-top", file).CombinedOutput(); err != nil {
			t.Errorf("pprof: %v\n%s", err, out)
		}
	}
	antbench(t, repo.Dir, "profile", "--out", after).want(0)
	// On a busy machine the usual time leaves runs so short that 96 bytes an operation could be the runtime's own.
	for _, args := range [][]string{
		{"diff", "--time", "3s"}, {"diff", before, after}, {"compare", "--explain", "--threshold", "sec/op=900%", "--time", "3s"},
	} {
		text := antbench(t, repo.Dir, args...).want(1, "+96B", "m.parse").stdout
		text, _, _ = strings.Cut(text, "Why these were timed")
		if _, allocations, _ := strings.Cut(text, "+96B"); strings.Contains(allocations, "m.store") {
			t.Errorf("%v blames a function that was only renamed:\n%s", args, text)
		}
	}
	browser.Check(t, page, `(() => {
		const frame = [...document.querySelectorAll(".frame")].findLast(f => f.dataset.share < 0.9);
		frame.dispatchEvent(new Event("click"));
		return Math.abs(frame.querySelector("rect").width.baseVal.value - frame.ownerSVGElement.viewBox.baseVal.width) < 1;
	})()`)
}

func TestScaleNamesTheLineThatLocks(t *testing.T) {
	t.Parallel()
	repo := newRepo(t, fixture.Threads())
	if scale.Cores() < 2 {
		t.Skip("needs two cores")
	}
	// The verdict rests on real times, so it is left to the calibration and to package scale's tests.
	page := filepath.Join(t.TempDir(), "scale.html")
	antbench(t, repo.Dir, "scale", "--bench", "Locked", "--min-efficiency", "0.01", "--out", page).
		want(0, fmt.Sprintf("m_test.go:%d  mutex.Lock()", fixture.LockLine))
	browser.Check(t, page, `document.querySelectorAll("polyline").length >= 3`)
}

func TestScaleAsAGate(t *testing.T) {
	if scale.Cores() < 2 {
		t.Skip("needs two cores")
	}
	t.Parallel()
	repo := newRepo(t, module("func BenchmarkA(b *testing.B) { takes(b, 1e6/float64(runtime.GOMAXPROCS(0))) }", "runtime"))
	repo.Commit("serial", taking("1e6"))
	antbench(t, repo.Dir, "scale", "HEAD~1", "HEAD").want(1, "1 worse")
}

func TestProfilePlacesWaitingAndLeavesOutUntimedWork(t *testing.T) {
	t.Parallel()
	repo := newRepo(t, module(`func untimed() { time.Sleep(2 * time.Millisecond) }
func waits()   { time.Sleep(time.Millisecond) }
func TestMain(m *testing.M) {
	if self, _ := os.Executable(); os.Getenv("AGAIN") == "" {
		syscall.Exec(self, os.Args, append(os.Environ(), "AGAIN=1"))
	}
	m.Run()
}
func BenchmarkA(b *testing.B) {
	for range b.N {
		b.StopTimer()
		untimed()
		b.StartTimer()
		waits()
	}
}`, "time", "os", "syscall"))
	if text := antbench(t, repo.Dir, "profile", "--out", t.TempDir()).want(0, "m.waits").stdout; strings.Contains(text, "untimed") {
		t.Errorf("work with the timer stopped counts:\n%s", text)
	}
}

func TestScaleRefusesOneCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	antbench(t, t.TempDir(), "scale").want(2, "cannot measure")
}

func TestBuildsAreRanked(t *testing.T) {
	t.Parallel()
	files := taking("ns")
	files["fast.go"], files["slow.go"] = "//go:build fast\n\npackage m\n\nconst ns = 1e6\n",
		"//go:build !fast\n\npackage m\n\nconst ns = 2e6\n"
	repo, page := newRepo(t, files), filepath.Join(t.TempDir(), "builds.html")
	antbench(t, repo.Dir, "builds", "--build", "gcflags=-N -l", "--build", "tags=fast", "--out", page).
		want(0, "The fastest build is tags=fast, at -50.0%")
	antbench(t, repo.Dir, "builds", "--build", "speed=11").want(2, `"speed=11" is not`)
	browser.Check(t, page, `document.querySelectorAll("svg circle").length == 3`)
}
