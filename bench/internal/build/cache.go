package build

import (
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/disk"
)

// Cache keeps test binaries between commands. It is only an aid, so what fails in it is built again.
type Cache struct {
	Dir      string
	MaxBytes int64
}

const cachedSuffix = ".antbench.test"

// fetch gives the command a file of its own, which another command's Trim cannot take away.
func (c Cache) fetch(key, to string) bool {
	path := filepath.Join(c.Dir, key+cachedSuffix)
	return os.Chtimes(path, time.Now(), time.Now()) == nil && linkOrCopy(path, to) == nil
}

func (c Cache) store(key, from string) {
	temp := filepath.Join(c.Dir, rand.Text()+cachedSuffix)
	if c.MaxBytes > 0 && os.MkdirAll(c.Dir, 0o755) == nil && linkOrCopy(from, temp) == nil {
		_ = os.Rename(temp, filepath.Join(c.Dir, key+cachedSuffix))
	}
	_ = os.Remove(temp)
}

func (c Cache) remove(key string) { _ = os.Remove(filepath.Join(c.Dir, key+cachedSuffix)) }

func linkOrCopy(from, to string) error {
	if os.Link(from, to) == nil {
		return nil
	}
	return disk.Copy(from, to, 0o755)
}

// Trim removes the binaries that were used longest ago, until the rest fit.
func (c Cache) Trim() {
	entries, _ := os.ReadDir(c.Dir)
	var files []fs.FileInfo
	for _, entry := range entries {
		if ours, _ := filepath.Match("*"+cachedSuffix, entry.Name()); ours {
			if info, err := entry.Info(); err == nil {
				files = append(files, info)
			}
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var total int64
	for _, file := range files {
		if total += file.Size(); total > c.MaxBytes {
			_ = os.Remove(filepath.Join(c.Dir, file.Name()))
		}
	}
}
