package disk

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Scratch is a folder that one command has to itself.
type Scratch struct {
	Dir  string
	lock *flock.Flock
}

// NewScratch takes the first free one of a fixed series of names. The go command caches by path, so a random
// name would have everything compiled anew each time. It clears what a killed command left there.
func NewScratch() (*Scratch, error) {
	const mostSlots = 1000
	parent, err := filepath.EvalSymlinks(os.TempDir())
	for slot := 0; slot < mostSlots && (err == nil || os.IsExist(err)); slot++ {
		dir := filepath.Join(parent, fmt.Sprintf("antbench-%d-%03d", max(0, os.Getuid()), slot))
		lock := filepath.Join(dir, "lock")
		clearAbandoned(dir, lock)
		if err = os.Mkdir(dir, 0o700); err == nil {
			// It gets its name only once it is held, or it would look abandoned.
			held := flock.New(lock + ".new")
			if err := held.Lock(); err != nil {
				return nil, err
			}
			_ = os.Rename(lock+".new", lock) // where that fails, the folder is only never taken for abandoned
			return &Scratch{dir, held}, nil
		}
	}
	return nil, fmt.Errorf("cannot make a temporary folder: %w", err)
}

func clearAbandoned(dir, lock string) {
	before, err := os.Stat(lock)
	if info, _ := os.Lstat(dir); err != nil || info == nil || !info.IsDir() {
		return
	}
	held := flock.New(lock, flock.SetFlag(os.O_RDONLY))
	defer func() { _ = held.Close() }()
	if free, _ := held.TryLock(); free {
		if after, err := os.Stat(lock); err == nil && os.SameFile(before, after) {
			Remove(dir)
		}
	}
}

// Close removes the folder.
func (s *Scratch) Close() {
	Remove(s.Dir)
	_ = s.lock.Close()
}
