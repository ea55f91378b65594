package proc

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// Cores lists the cores that this process may use. It is empty where a process cannot be confined to some.
var Cores = sync.OnceValue(func() (cores []int) {
	var set unix.CPUSet
	if unix.SchedGetaffinity(0, &set) == nil {
		for core := 0; len(cores) < set.Count(); core++ {
			if set.IsSet(core) {
				cores = append(cores, core)
			}
		}
	}
	return cores
})

func threads(pid int) (ids []int) {
	entries, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for _, entry := range entries {
		if id, err := strconv.Atoi(entry.Name()); err == nil {
			ids = append(ids, id)
		}
	}
	return ids
}

// Confine keeps all threads of a process to some cores.
func Confine(pid int, cores []int) {
	var set unix.CPUSet
	for _, core := range cores {
		set.Set(core)
	}
	for _, id := range threads(pid) {
		_ = unix.SchedSetaffinity(id, &set) // fails if the thread has just ended
	}
}

// Used is what a process's threads have had so far. It is zero where the system does not tell.
func Used(pid int) (u Usage) {
	for _, id := range threads(pid) {
		var running, queued time.Duration
		text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%d/schedstat", pid, id))
		if _, err := fmt.Sscan(string(text), &running, &queued); err == nil {
			u.Running, u.Queued = u.Running+running, u.Queued+queued
		}
	}
	return u
}

// Stolen is the time that the host of a virtual machine has kept from a core so far, in steps of 10 ms.
func Stolen() time.Duration {
	const column, step = 8, 10 * time.Millisecond
	text, _ := os.ReadFile("/proc/stat")
	first, _, _ := strings.Cut(string(text), "\n")
	if fields := strings.Fields(first); len(fields) > column {
		steps, _ := strconv.ParseInt(fields[column], 10, 64)
		return time.Duration(steps) * step / time.Duration(max(1, len(Cores())/2))
	}
	return 0
}
