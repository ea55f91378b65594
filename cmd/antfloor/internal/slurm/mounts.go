package slurm

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// isRemote reports whether a folder may be on a network's file system: it is, unless Linux names a local one.
func isRemote(dir string) bool {
	mounts, _ := os.ReadFile("/proc/self/mounts")
	dir, _ = filepath.Abs(dir)
	dir, _ = filepath.EvalSymlinks(dir)
	longest, kind := -1, ""
	for line := range strings.Lines(string(mounts)) {
		if f := strings.Fields(line); len(f) > 2 && len(f[1]) >= longest && strings.HasPrefix(dir+"/", strings.TrimSuffix(f[1], "/")+"/") {
			longest, kind = len(f[1]), f[2]
		}
	}
	return !slices.Contains([]string{"ext4", "xfs", "btrfs", "zfs", "tmpfs", "overlay"}, kind)
}
