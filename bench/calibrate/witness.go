package main

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// The witness shares none of antbench's reasoning. It compares syntax trees, and asks Go's own coverage what runs.

// function is a declared one.
type function struct {
	pkg, name string
	// file is the import path and the file's name, as a cover profile has them.
	file, path string
	from, to   int
	// body is the offset after the opening brace.
	body int
	// syntax has no places and no comments.
	syntax string
}

func (f function) String() string { return f.pkg + "." + f.name }

func (f function) isTest() bool { return strings.HasSuffix(f.file, "_test.go") }

// checkout is a work tree: the folder of each package, and all functions that are compiled here.
type checkout struct {
	dirs      map[string]string
	functions []function
}

func goCommand(dir string, args ...string) (string, error) {
	return proc.Output(context.Background(), dir, []string{"GOWORK=off"}, "go", args...)
}

func readCheckout(root string) (*checkout, error) {
	c := &checkout{dirs: map[string]string{}}
	const format = "{{.ImportPath}}\t{{.Dir}}\t{{join .GoFiles \" \"}} {{join .TestGoFiles \" \"}} {{join .XTestGoFiles \" \"}}"
	return c, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Name() != "go.mod" {
			return err
		}
		// A module that cannot be listed has no benchmarks either.
		listed, _ := goCommand(filepath.Dir(path), "list", "-e", "-find", "-f", format, "./...")
		for line := range strings.Lines(listed) {
			if fields := strings.Split(line, "\t"); len(fields) == 3 && err == nil {
				c.dirs[fields[0]], err = fields[1], c.read(fields[0], fields[1], strings.Fields(fields[2]))
			}
		}
		return err
	})
}

func (c *checkout) read(pkg, dir string, names []string) error {
	for _, name := range names {
		set := token.NewFileSet()
		file, err := parser.ParseFile(set, filepath.Join(dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, declaration := range file.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && f.Body != nil {
				var syntax strings.Builder
				if err := ast.Fprint(&syntax, nil, f, isNoPlace); err != nil {
					return err
				}
				c.functions = append(c.functions, function{
					pkg: pkg, name: declaredName(f), file: path.Join(pkg, name), path: filepath.Join(dir, name), syntax: syntax.String(),
					from: set.Position(f.Pos()).Line, to: set.Position(f.End()).Line, body: set.Position(f.Body.Lbrace).Offset + 1,
				})
			}
		}
	}
	return nil
}

func isNoPlace(_ string, value reflect.Value) bool {
	return value.Type() != reflect.TypeFor[token.Pos]()
}

// changedSince lists the functions that the base lacks, or has in another form.
func (c *checkout) changedSince(base *checkout) []function {
	known := map[[2]string]bool{}
	for _, f := range base.functions {
		known[[2]string{f.pkg, f.syntax}] = true
	}
	return slices.DeleteFunc(slices.Clone(c.functions), func(f function) bool { return known[[2]string{f.pkg, f.syntax}] })
}

// observe runs each benchmark by itself at full length, and returns those of some functions that it runs. With
// anyWillDo, one operation is enough for a benchmark that runs one in that. Coverage leaves out test files, so of
// their functions only the benchmark's own is seen.
func (c *checkout) observe(benchmarks []record.ID, functions []function, anyWillDo bool) (map[record.ID][]function, error) {
	scratch, err := os.MkdirTemp("", "witness")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	var mutex sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	seen, binaries := map[record.ID][]function{}, map[string]*covered{}
	for _, id := range benchmarks {
		if binaries[id.Package] == nil {
			if binaries[id.Package], err = c.cover(id.Package, functions, scratch); err != nil {
				return nil, err
			}
		}
	}
	for _, id := range benchmarks {
		group.Go(func() error {
			found, err := binaries[id.Package].runs(id, functions, anyWillDo)
			mutex.Lock()
			defer mutex.Unlock()
			seen[id] = found
			return err
		})
	}
	return seen, group.Wait()
}

// covered is a test binary that counts how often each block runs.
type covered struct {
	dir, binary string
	// idle has the counts of a run with no benchmark. It is empty if the binary has none of the functions' packages.
	idle counts
}

type block struct {
	file string
	// place is the rest of where it starts and ends.
	place string
	line  int
}

type counts map[block]int

func (c *checkout) cover(pkg string, functions []function, scratch string) (b *covered, err error) {
	var packages []string
	for _, f := range functions {
		if !f.isTest() && !slices.Contains(packages, f.pkg) {
			packages = append(packages, f.pkg)
		}
	}
	b = &covered{dir: c.dirs[pkg], binary: filepath.Join(scratch, strings.ReplaceAll(pkg, "/", "_")+".test")}
	linked, err := goCommand(b.dir, "list", "-deps", "-test", ".")
	packages = slices.DeleteFunc(packages, func(p string) bool { return !slices.Contains(strings.Fields(linked), p) })
	if err != nil || len(packages) == 0 {
		return b, err
	}
	if _, err := goCommand(b.dir, "test", "-c", "-vet=off", "-covermode=count",
		"-coverpkg="+strings.Join(packages, ","), "-o", b.binary); err != nil {
		return nil, err
	}
	b.idle, err = b.count("^$", "1x")
	return b, err
}

func (b *covered) runs(id record.ID, functions []function, anyWillDo bool) (found []function, err error) {
	pattern := "^Benchmark" + strings.ReplaceAll(regexp.QuoteMeta(id.Name), "/", "$/^") + "$"
	for _, length := range []string{"1x", "1s"} {
		var ran counts
		if len(b.idle) > 0 && (anyWillDo || length == "1s") {
			if ran, err = b.count(pattern, length); err != nil {
				return nil, fmt.Errorf("%s: %w", id, err)
			}
		}
		lines := map[string][]int{}
		for block, count := range ran {
			if count > b.idle[block] {
				lines[block.file] = append(lines[block.file], block.line)
			}
		}
		found = slices.DeleteFunc(slices.Clone(functions), func(f function) bool {
			isOwn := f.pkg == id.Package && f.name == id.Function()
			return !isOwn && !slices.ContainsFunc(lines[f.file], func(line int) bool { return f.from <= line && line <= f.to })
		})
		if anyWillDo && len(found) > 0 {
			break
		}
	}
	return found, nil
}

func (b *covered) count(pattern, length string) (counts, error) {
	profile, err := os.CreateTemp(filepath.Dir(b.binary), "profile")
	if err != nil {
		return nil, err
	}
	defer profile.Close()
	out, err := proc.Output(context.Background(), b.dir, nil, b.binary,
		"-test.run=^$", "-test.bench="+pattern, "-test.benchtime="+length, "-test.coverprofile="+profile.Name())
	if err == nil && pattern != "^$" && !strings.Contains(out, "/op") {
		err = fmt.Errorf("the witness did not run %s: %s", pattern, out)
	}
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(profile.Name())
	found := counts{}
	for line := range strings.Lines(string(text)) {
		var each block
		var statements, count int
		file, rest, _ := strings.Cut(line, ":")
		if _, err := fmt.Sscanf(rest, "%d.%s %d %d", &each.line, &each.place, &statements, &count); err == nil {
			each.file = file
			found[each] += count
		}
	}
	return found, err
}
