package build

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/source"
)

// listed is what "go list -json" says of a package.
type listed struct {
	ImportPath, Name, Dir     string
	TestGoFiles, XTestGoFiles []string
	Error                     *struct{ Err string }
}

var benchmarkFunc = regexp.MustCompile(`(?m)^func\s+Benchmark`)

// list finds the packages that have benchmarks. A pattern that matches none is no error: the other side may have them.
func (t *Target) list(ctx context.Context, patterns []string) ([]listed, error) {
	roots, err := t.roots(patterns)
	if err != nil {
		return nil, err
	}
	var found []listed
	for _, root := range roots {
		out, err := t.goCommand(ctx, root, "list", append([]string{"-e", "-json=ImportPath,Name,Dir,TestGoFiles,XTestGoFiles,Error", "--"}, patterns...)...)
		if err != nil {
			return nil, err
		}
		for decoder := json.NewDecoder(strings.NewReader(out)); decoder.More(); {
			var pkg listed
			if err := decoder.Decode(&pkg); err != nil {
				return nil, err
			}
			if pkg.Error != nil && pkg.hasBenchmarks(testFilesIn(pkg.Dir)) && !strings.Contains(pkg.Error.Err, "build constraints exclude") {
				return nil, errors.New(pkg.Error.Err)
			}
			if pkg.hasBenchmarks(slices.Concat(pkg.TestGoFiles, pkg.XTestGoFiles)) {
				found = append(found, pkg)
			}
		}
	}
	return found, nil
}

// roots is where to run "go list": the current folder or, for ./... outside a module, each module below it.
func (t *Target) roots(patterns []string) ([]string, error) {
	inModule := source.FindUp(t.Tree.Dir, "go.mod")
	if inModule != "" && (strings.HasPrefix(inModule, t.Tree.Root) || t.Tree.Dir == t.Tree.Root) {
		return []string{t.Tree.Dir}, nil
	}
	if !slices.Equal(patterns, []string{"./..."}) && source.FindUp(t.Tree.Dir, "go.work") != "" {
		return []string{t.Tree.Dir}, nil
	}
	var roots []string
	err := source.Walk(t.Tree.Dir, func(path string) error {
		if filepath.Base(path) == "go.mod" {
			roots = append(roots, filepath.Dir(path))
		}
		return nil
	})
	return roots, err
}

func testFilesIn(dir string) []string {
	var names []string
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), "_test.go") {
			names = append(names, entry.Name())
		}
	}
	return names
}

func (l listed) hasBenchmarks(testFiles []string) bool {
	return slices.ContainsFunc(testFiles, func(name string) bool {
		text, err := os.ReadFile(filepath.Join(l.Dir, name))
		return err == nil && benchmarkFunc.Match(text)
	})
}

// findsItsFiles reports whether code may look for test data next to its own source, which -trimpath would break.
func findsItsFiles(root string) bool {
	found := false
	_ = source.Walk(root, func(path string) error {
		if !found && strings.HasSuffix(path, ".go") {
			text, _ := os.ReadFile(path)
			found = bytes.Contains(text, []byte("runtime."+"Caller(0)"))
		}
		return nil
	})
	return found
}
