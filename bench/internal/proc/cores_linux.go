package proc

import (
	"fmt"
	"os"
	"strconv"
	"sync"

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
