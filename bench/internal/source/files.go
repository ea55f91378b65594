package source

import (
	"cmp"
	"crypto/sha256"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/disk"
)

// Digest stands for a file's content, or for where a link leads.
type Digest [sha256.Size]byte

// Files maps the Relative path of each file of the copy to its digest.
type Files map[string]Digest

// Files reads the whole copy, so it must come before any benchmark writes there.
func (t *Tree) Files() (Files, error) {
	files := Files{}
	return files, t.eachFile(func(path string, entry fs.DirEntry) error {
		sum := sha256.New()
		if entry.Type().IsRegular() {
			file, err := os.Open(path)
			if err != nil {
				return err
			}
			defer file.Close()
			if _, err := io.Copy(sum, file); err != nil {
				return err
			}
		} else {
			target, _ := os.Readlink(path)
			sum.Write([]byte(target))
		}
		files[t.Relative(path)] = Digest(sum.Sum(nil))
		return nil
	})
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
		if !isForTests(relative) || !disk.Exists(filepath.Dir(to)) && hasCode(filepath.Dir(path)) && !strings.Contains(relative, "testdata/") {
			return nil
		}
		return cmp.Or(os.MkdirAll(filepath.Dir(to), 0o755), copyFile(path, to, entry))
	})
}

func hasCode(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" && !isForTests(e.Name()) })
}
