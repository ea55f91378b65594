package crew

import (
	"slices"
	"testing"
	"time"
)

func TestEachTaskRunsOnce(t *testing.T) {
	for _, workers := range []int{1, 2, 64} {
		c := New(workers)
		for tasks := range 200 {
			runs, byWorker := make([]int, tasks), make([]int, workers)
			c.Run(tasks, func(worker, task int) { runs[task]++; byWorker[worker]++ })
			if slices.ContainsFunc(runs, func(n int) bool { return n != 1 }) {
				t.Fatalf("%d workers: %v", workers, runs)
			}
		}
		c.Close()
	}
}

func TestBatchesCoverEachTaskOnceAsPhasesWrapAround(t *testing.T) {
	const batch = 16
	for _, workers := range []int{1, 2, 7} {
		c := New(workers)
		c.phase.Store((1<<30 - 50) << (countBits + batchBits))
		for tasks := range 200 {
			runs := make([]int, tasks)
			c.RunBatches(tasks, batch, func(_, first, end int) {
				for task := first; task < min(end, first+batch); task++ {
					runs[task]++
				}
			})
			if slices.ContainsFunc(runs, func(n int) bool { return n != 1 }) {
				t.Fatalf("%d workers: %v", workers, runs)
			}
		}
		c.Close()
	}
}

func TestAShareGoesInAFewEvenBatches(t *testing.T) {
	c := Crew{lanes: make([]lane, 2)}
	for share, want := range map[int][]int{100: {15, 15, 14, 14, 14, 14, 14}, 25: {9, 8, 8}, 7: {4, 3}, 3: {3}} {
		var got []int
		for left := share; left > 0; left -= got[len(got)-1] {
			got = append(got, c.claim(left, share, 16))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d tasks go as %v, want %v", share, got, want)
		}
	}
}

func TestSleepingHelpersAreWoken(t *testing.T) {
	c := New(2)
	defer c.Close()
	for c.sleepers.Load() == 0 {
		time.Sleep(time.Millisecond)
	}
	// The two tasks can end only if they run at the same time.
	meet, got := make(chan int), 0
	c.Run(2, func(_, task int) {
		if task == 0 {
			meet <- 1
		} else {
			got = <-meet
		}
	})
	if got != 1 {
		t.Error("the tasks did not meet")
	}
}
