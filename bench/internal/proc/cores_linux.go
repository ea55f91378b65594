package proc

import (
	"fmt"
	"os"
	"slices"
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

// Used is the time that a process's threads have had on the cores. It is zero where the system does not tell.
func Used(pid int) (sum time.Duration) {
	for _, id := range threads(pid) {
		var running time.Duration
		text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%d/schedstat", pid, id))
		if _, err := fmt.Sscan(string(text), &running); err == nil {
			sum += running
		}
	}
	return sum
}

// Idle is the time that the cores at hand have had nothing to do, summed, in steps of 10 ms.
// What the host of a virtual machine takes from them is not idle.
func Idle() (sum time.Duration) {
	const idle, waitingForDisk, step = 4, 5, 10 * time.Millisecond
	text, _ := os.ReadFile("/proc/stat")
	for line := range strings.Lines(string(text)) {
		name, _, _ := strings.Cut(line, " ")
		if core, err := strconv.Atoi(strings.TrimPrefix(name, "cpu")); err != nil || !slices.Contains(Cores(), core) {
			continue
		}
		if fields := strings.Fields(line); len(fields) > waitingForDisk {
			for _, field := range fields[idle : waitingForDisk+1] {
				steps, _ := strconv.ParseInt(field, 10, 64)
				sum += time.Duration(steps) * step
			}
		}
	}
	return sum
}
