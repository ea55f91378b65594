package scale

import (
	"math"
	"math/rand/v2"
	"testing"
	"testing/fstest"

	"github.com/antfloor/antfloor/bench/internal/timeline"
)

func TestVerdictIsAgainstTheCeiling(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		speedup, ceiling float64
		want             Verdict
	}{{1.95, 2, Linear}, {1.4, 1.4, Linear}, {1, 1.9, Sublinear}, {1.7, 2, Unsure}, {1, 1, Unsure}} {
		var rounds []round
		for range 20 {
			drift, noisy := 1+random.Float64(), func(v float64) float64 { return v * (1 + 0.03*random.NormFloat64()) }
			rounds = append(rounds, round{noisy(drift), noisy(drift * c.speedup), noisy(drift * c.ceiling), 0})
		}
		r := Result{Points: []Point{newPoint(2, rounds, 0.05)}}
		if r.conclude(0.85); r.Verdict != c.want {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}

func TestAmdahlsProjection(t *testing.T) {
	// A serial tenth gives 1/(0.1 + 0.9/4) on four threads.
	r := Result{Points: []Point{{Threads: 4, Speedup: 1 / 0.325}}}
	if r.conclude(0.85); math.Abs(r.Serial-0.1) > 1e-9 || math.Abs(r.Projection[0].Speedup-1/0.2125) > 1e-9 {
		t.Errorf("got %+v", r)
	}
}

func TestNoProjectionContradictsAPoint(t *testing.T) {
	for _, points := range [][]Point{{{Threads: 2, Speedup: 0.97}}, {{Threads: 2, Speedup: 2}, {Threads: 4, Speedup: 1.5}}} {
		r := Result{Points: points}
		if r.conclude(0.85); r.Projection != nil {
			t.Errorf("got %+v", r)
		}
	}
}

func TestCauses(t *testing.T) {
	one := watched{timeline.Threads{All: 100, Running: 95, Collecting: 5}, 1}
	for want, many := range map[Cause]timeline.Threads{
		OneGoroutine:  {All: 200, Running: 95, Collecting: 20},
		Lock:          {All: 200, Running: 105, Locked: 90, Company: 1},
		Collector:     {All: 260, Running: 100, Collecting: 55, Company: 1},
		SlowerThreads: {All: 180, Running: 170, Collecting: 5, Company: 1},
		Waiting: {
			All: 180, Running: 100, Collecting: 5, Company: 0.4, Asleep: map[*timeline.Stack]float64{{Callee: "runtime.chanrecv1"}: 90},
		},
	} {
		if got := causeOf(one, watched{many, 1}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := causeOf(one, watched{timeline.Threads{All: 96, Running: 90, Collecting: 6, Company: 1}, 1}); got != SlowerThreads {
		t.Errorf("a trifle is blamed: %q", got)
	}
}

func TestContainerLimits(t *testing.T) {
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text + "\n")} }
	for want, root := range map[int]fstest.MapFS{
		1: {"proc/self/cgroup": file("0::/"), "sys/fs/cgroup/cpu.max": file("150000 100000")},
		3: {
			"proc/self/cgroup": file("0::/a/b"), "sys/fs/cgroup/a/b/cpu.max": file("max 100000"),
			"sys/fs/cgroup/a/cpu.max": file("300000 100000"),
		},
		4: {
			"proc/self/cgroup": file("2:cpu:/x"), "sys/fs/cgroup/cpu/cpu.cfs_quota_us": file("400000"),
			"sys/fs/cgroup/cpu/cpu.cfs_period_us": file("100000"),
		},

		math.MaxInt: {},
	} {
		if got := cgroupLimit(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
