package proc

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
	"syscall"
	"time"
)

const (
	// samplePause is varied, so that the samples cannot fall into step with a benchmark's loop.
	samplePause = 300 * time.Microsecond
	// New threads are looked for after this many samples.
	samplesPerListing = 16
)

// sample sends SIGPROF to each running thread of a Go program, until ctx ends. Its CPU profile counts those like
// the kernel's own, which come only on a tick: 100 or 250 times a second on most systems.
func sample(ctx context.Context, pid int) {
	// Until the runtime has its handler in place, the signal would kill.
	for ctx.Err() == nil && !catchesProfileSignal(pid) {
		time.Sleep(time.Millisecond)
	}
	threads := map[int]*os.File{}
	for round := 0; ctx.Err() == nil; round++ {
		if round%samplesPerListing == 0 {
			addThreads(threads, pid)
		}
		for id, stat := range threads {
			if isRunning(stat) {
				_ = syscall.Tgkill(pid, id, syscall.SIGPROF) // fails if the thread has just ended
			}
		}
		// time.Sleep would take a millisecond or more.
		_ = syscall.Nanosleep(new(syscall.NsecToTimespec(int64(samplePause/2+rand.N(samplePause)))), nil)
	}
	for _, stat := range threads {
		_ = stat.Close()
	}
}

var caughtSignals = regexp.MustCompile(`(?m)^SigCgt:\s*([0-9a-f]{16})$`)

func catchesProfileSignal(pid int) bool {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := caughtSignals.FindSubmatch(status)
	if match == nil {
		return false
	}
	mask, _ := strconv.ParseUint(string(match[1]), 16, 64)
	return mask>>(syscall.SIGPROF-1)&1 == 1
}

func addThreads(threads map[int]*os.File, pid int) {
	entries, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for _, entry := range entries {
		if id, err := strconv.Atoi(entry.Name()); err == nil && threads[id] == nil {
			if stat, err := os.Open(fmt.Sprintf("/proc/%d/task/%d/stat", pid, id)); err == nil {
				threads[id] = stat
			}
		}
	}
}

// isRunning reads the state that follows the thread's name in brackets. An open stat file stays tied to its
// thread, so a number that was given out again is never signalled.
func isRunning(stat *os.File) bool {
	var start [64]byte
	n, _ := stat.ReadAt(start[:], 0)
	return bytes.HasPrefix(start[bytes.LastIndexByte(start[:n], ')')+1:n], []byte(" R"))
}
