package scale

import (
	"io/fs"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"
)

// Cores is the number of threads that can run at once, within the affinity mask, GOMAXPROCS and a container's
// limit. The runtime's own figure rounds that limit up, and to at least 2.
func Cores() int { return min(runtime.NumCPU(), runtime.GOMAXPROCS(0), cgroupLimit(os.DirFS("/"))) }

// cgroupLimit is the tightest CPU quota from this process's group up, in whole cores.
func cgroupLimit(root fs.FS) int {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name)
		return string(text)
	}
	limit := int(^uint(0) >> 1)
	for line := range strings.Lines(read("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		for group := path.Join("/", fields[len(fields)-1]); ; group = path.Dir(group) {
			version1 := path.Join("sys/fs/cgroup/cpu", group)
			for _, setting := range []string{
				read(path.Join("sys/fs/cgroup", group, "cpu.max")),
				read(version1+"/cpu.cfs_quota_us") + " " + read(version1+"/cpu.cfs_period_us"),
			} {
				if numbers := strings.Fields(setting); len(numbers) == 2 {
					quota, _ := strconv.Atoi(numbers[0])
					if period, _ := strconv.Atoi(numbers[1]); quota > 0 && period > 0 {
						limit = min(limit, max(1, quota/period))
					}
				}
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// threadCounts is every count up to 8, then the powers of two, and the cores.
func threadCounts(cores int) []int {
	var counts []int
	for threads := 2; threads <= cores; threads++ {
		if threads <= 8 || threads&(threads-1) == 0 || threads == cores {
			counts = append(counts, threads)
		}
	}
	return counts
}
