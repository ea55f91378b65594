package source

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/disk"
)

// Digest stands for a file's content, for where a link leads, or for the names in a folder.
type Digest [sha256.Size]byte

// File is what a program can learn of one, other than its times.
type File struct {
	Digest Digest
	// Mode has the type, and whether its owner may execute it.
	Mode fs.FileMode
}

// Files has each file and folder of the copy, by its Relative path.
type Files map[string]File

// Files reads the whole copy, so it must come before any benchmark writes there.
func (t *Tree) Files() (Files, error) {
	files := Files{}
	return files, filepath.WalkDir(t.Root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil {
			files[t.Relative(path)], err = readFile(path, entry)
		}
		return err
	})
}

func readFile(path string, entry fs.DirEntry) (File, error) {
	info, err := entry.Info()
	if err != nil {
		return File{}, err
	}
	sum := sha256.New()
	switch {
	case entry.IsDir():
		entries, err := os.ReadDir(path)
		if err != nil {
			return File{}, err
		}
		for _, inner := range entries {
			fmt.Fprintf(sum, "%q %v", inner.Name(), inner.Type())
		}
	case entry.Type().IsRegular():
		file, err := os.Open(path)
		if err != nil {
			return File{}, err
		}
		defer file.Close()
		if _, err := io.Copy(sum, file); err != nil {
			return File{}, err
		}
	default:
		target, _ := os.Readlink(path)
		sum.Write([]byte(target))
	}
	return File{Digest(sum.Sum(nil)), info.Mode() & (fs.ModeType | 0o100)}, nil
}

// Differing lists the names that differ, or are on one side only, in order.
func (f Files) Differing(other Files) (names []string) {
	for _, sides := range [][2]Files{{f, other}, {other, f}} {
		for name, file := range sides[0] {
			if sides[1][name] != file {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (t *Tree) eachFile(visit func(path string, entry fs.DirEntry) error) error {
	return filepath.WalkDir(t.Root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == ".git":
			return fs.SkipDir
		case entry.IsDir():
			return nil
		}
		return visit(path, entry)
	})
}

func isForTests(relative string) bool {
	return strings.HasSuffix(relative, "_test.go") || slices.Contains(strings.Split(relative, "/"), "testdata")
}

// TakeTests replaces the test files and test data with those of another copy, in the packages that both have.
func (t *Tree) TakeTests(from *Tree) error {
	if err := t.eachFile(func(path string, _ fs.DirEntry) error {
		if isForTests(t.Relative(path)) {
			return os.Remove(path)
		}
		return nil
	}); err != nil {
		return err
	}
	return from.eachFile(func(path string, entry fs.DirEntry) error {
		relative := from.Relative(path)
		to := filepath.Join(t.Root, relative)
		if !isForTests(relative) || !disk.Exists(filepath.Dir(to)) &&
			hasCode(filepath.Dir(path)) && !strings.Contains(relative, "testdata/") {
			return nil
		}
		return cmp.Or(os.MkdirAll(filepath.Dir(to), 0o755), copyFile(path, to, entry))
	})
}

func hasCode(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" && !isForTests(e.Name()) })
}

// Sources stands for the files that a build or a benchmark is likely to read. Two work trees on one commit can differ in
// those, and a report or a log that was left in one does not count.
func (f Files) Sources() string {
	sum := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(f)) {
		isSource := slices.Contains([]string{".go", ".s", ".c", ".cc", ".cpp", ".h", ".mod", ".work", ".pgo"}, filepath.Ext(name))
		if !f[name].Mode.IsDir() && (isSource || isForTests(name)) {
			fmt.Fprintf(sum, "%q %x", name, f[name].Digest)
		}
	}
	return fmt.Sprintf("%.6x", sum.Sum(nil))
}
