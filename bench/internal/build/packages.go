package build

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// Unit is what "go list" says of a package, as it is compiled into one test binary.
type Unit struct {
	ImportPath, Name, Dir, DefaultGODEBUG                string
	Standard                                             bool
	Module                                               *struct{ Path, GoVersion string }
	GoFiles, CgoFiles, EmbedFiles                        []string
	SFiles, SysoFiles                                    []string
	SwigFiles, SwigCXXFiles                              []string
	TestGoFiles, XTestGoFiles                            []string
	EmbedPatterns, TestEmbedPatterns, XTestEmbedPatterns []string
	Deps                                                 []string
	// Export is the compiled package. It and BuildID are known only after a build.
	Export, BuildID string
	Error           *struct{ Err string }
}

const unitFields = "-json=ImportPath,Name,Dir,DefaultGODEBUG,Standard,Module,GoFiles,CgoFiles,EmbedFiles,SFiles,SysoFiles," +
	"SwigFiles,SwigCXXFiles,TestGoFiles,XTestGoFiles,EmbedPatterns,TestEmbedPatterns,XTestEmbedPatterns,Deps,Export,BuildID,Error"

// Path is the import path, without the test binary that the package is compiled for.
func (u *Unit) Path() string {
	path, _, _ := strings.Cut(u.ImportPath, " ")
	return path
}

// UsesC reports whether the package takes in files that the go command does not keep track of.
func (u *Unit) UsesC() bool {
	return len(u.CgoFiles)+len(u.SwigFiles)+len(u.SwigCXXFiles)+len(u.SysoFiles) > 0
}

// patternsByModule gives each pattern to the module that it is about. No pattern means every module below the folder.
func (t *Target) patternsByModule(patterns []string) (map[string][]string, error) {
	dir, byModule := t.Tree.Dir, map[string][]string{}
	moduleOf := func(dir string) string {
		if file := source.FindUp(dir, "go.mod"); file != "" && (t.Tree.Relative(file) != "" || t.Tree.Dir == t.Tree.Root) {
			return filepath.Dir(file)
		}
		return ""
	}
	add := func(module, path string) {
		relative, _ := filepath.Rel(module, path)
		if pattern := "./" + filepath.ToSlash(relative); !slices.Contains(byModule[module], pattern) {
			byModule[module] = append(byModule[module], pattern)
		}
	}
	addAllBelow := func(dir string) error {
		return source.Walk(dir, func(path string) error {
			if module := moduleOf(filepath.Dir(path)); module != "" && len(benchmarksIn(path)) > 0 {
				deeper := dir
				if len(module) > len(dir) {
					deeper = module
				}
				add(module, filepath.Join(deeper, "..."))
			}
			return nil
		})
	}
	if len(patterns) == 0 {
		return byModule, addAllBelow(dir)
	}
	for _, pattern := range patterns {
		path := filepath.Join(dir, pattern)
		folder := strings.TrimSuffix(path, string(filepath.Separator)+"...")
		switch module := moduleOf(folder); {
		case !strings.HasPrefix(pattern, "."):
			home := cmp.Or(moduleOf(dir), dir)
			byModule[home] = append(byModule[home], pattern)
		case module != "":
			add(module, path)
		case disk.Exists(folder):
			if err := addAllBelow(folder); err != nil {
				return nil, err
			}
		}
	}
	return byModule, nil
}

// list adds a module's packages that have benchmarks. A pattern that matches none is no error: the other side may have them.
func (t *Target) list(ctx context.Context, m *module, patterns []string) error {
	units, err := t.goList(ctx, m, append([]string{"-e", "-find", "--"}, patterns...)...)
	if err != nil {
		return err
	}
	var found []*Package
	arguments := []string{"-e", "-deps", "-test", "--"}
	for _, u := range units {
		p := &Package{Path: u.ImportPath, Dir: u.Dir, target: t, module: m}
		files := slices.Concat(u.TestGoFiles, u.XTestGoFiles)
		if u.Error != nil && !strings.Contains(u.Error.Err, "build constraints exclude") {
			files, p.Err = filesIn(u.Dir), t.tidy(errors.New(u.Error.Err))
		}
		for _, name := range files {
			p.Functions = append(p.Functions, benchmarksIn(filepath.Join(u.Dir, name))...)
		}
		if len(p.Functions) > 0 {
			found, arguments = append(found, p), append(arguments, p.Path)
		}
	}
	if len(found) == 0 {
		return nil
	}
	if units, err = t.goList(ctx, m, arguments...); err != nil {
		return err
	}
	byPath := map[string]*Unit{}
	for _, u := range units {
		byPath[u.ImportPath] = u
	}
	for _, p := range found {
		if main := byPath[p.Path+".test"]; main != nil {
			p.GODEBUG = main.DefaultGODEBUG
			for _, path := range main.Deps {
				if u := byPath[path]; u != nil {
					p.Units = append(p.Units, u)
				}
			}
		}
	}
	t.Packages = append(t.Packages, found...)
	return nil
}

func (t *Target) goList(ctx context.Context, m *module, args ...string) ([]*Unit, error) {
	// Under -cover, "go list -export" fails on the main package of a test.
	out, err := t.goCommand(ctx, m, "list", append([]string{unitFields, "-cover=false"}, args...)...)
	var units []*Unit
	for decoder := json.NewDecoder(strings.NewReader(out)); err == nil && decoder.More(); {
		units = append(units, new(Unit))
		err = decoder.Decode(units[len(units)-1])
	}
	return units, err
}

// listAll keeps a module that cannot be listed as one broken package, so that the others are still measured.
func (t *Target) listAll(ctx context.Context, patterns []string) error {
	byModule, err := t.patternsByModule(patterns)
	if err != nil {
		return err
	}
	for _, dir := range slices.Sorted(maps.Keys(byModule)) {
		workspace := t.Tree.Workspace(dir)
		if workspace == "" || disk.Exists(filepath.Join(dir, "go.mod")) && !source.Uses(workspace, dir) {
			workspace = "off"
		}
		m, err := t.openModule(ctx, dir, workspace)
		if err == nil {
			t.GoVersion = cmp.Or(t.GoVersion, m.settings.GOVERSION)
			err = t.list(ctx, m, byModule[dir])
		}
		if err != nil {
			t.Packages = append(t.Packages, &Package{Path: source.ModulePath(dir), Dir: dir, Err: err, WholeModule: true, target: t})
		}
	}
	return ctx.Err()
}

func filesIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

var benchmarkFunc = regexp.MustCompile(`(?m)(?:^|;\s*)func\s+(Benchmark(?:[^\p{Ll}\s(][^\s(]*)?)\s*\(`)

// benchmarksIn goes by the text, so that it also serves a file that does not compile.
func benchmarksIn(path string) (names []string) {
	if strings.HasSuffix(path, "_test.go") {
		text, _ := os.ReadFile(path)
		for _, match := range benchmarkFunc.FindAllSubmatch(text, -1) {
			names = append(names, string(match[1]))
		}
	}
	return names
}
