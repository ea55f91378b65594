package impact

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// Function is one that changed.
type Function struct {
	Package string `json:"package"`
	Name    string `json:"function"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	body    int
}

// Probe is what a probed binary says when the function runs.
func (f Function) Probe() string { return fmt.Sprintf("%s:%d", f.File, f.body) }

// IsTest reports whether it is in a test file.
func (f Function) IsTest() bool { return strings.HasSuffix(f.File, "_test.go") }

func isCode(name string) bool {
	return path.Ext(name) == ".go" && !slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == "testdata" || part == "vendor" || part[0] == '.' || part[0] == '_'
	})
}

// findFunctions passes over one that only moved within its folder.
func (c *Change) findFunctions() {
	type placed struct {
		dir    string
		digest source.Digest
	}
	known, code := map[placed]bool{}, slices.DeleteFunc(slices.Clone(c.Files), func(name string) bool { return !isCode(name) })
	for _, name := range code {
		for _, d := range cmp.Or(c.base.source(name), &file{}).declarations {
			known[placed{path.Dir(name), d.digest}] = true
		}
	}
	for _, name := range code {
		for _, d := range cmp.Or(c.head.source(name), &file{}).declarations {
			if d.body > 0 && !known[placed{path.Dir(name), d.digest}] {
				c.Functions = append(c.Functions, Function{c.head.importPath(path.Dir(name)), d.name(), name, d.line, d.body})
			}
		}
	}
}

func (s *Snapshot) importPath(dir string) string {
	folder := filepath.Join(s.tree.Root, dir)
	module := filepath.Dir(source.FindUp(folder, "go.mod"))
	below, _ := filepath.Rel(module, folder)
	return path.Join(source.ModulePath(module), filepath.ToSlash(below))
}

func (c *Change) probeOf(n *node) string {
	if i := slices.IndexFunc(c.Functions, func(f Function) bool { return f.File == n.file && f.body == n.body }); i >= 0 {
		return c.Functions[i].Probe()
	}
	return ""
}

// Probed is a package of the head in which each changed function says so, the first time that it runs.
func (c *Change) Probed(pkg *build.Package) *build.Package {
	edits := map[string][]byte{}
	for i, f := range slices.Backward(c.Functions) {
		path := filepath.Join(c.head.tree.Root, f.File)
		if edits[path] == nil {
			edits[path] = c.head.source(f.File).text
		}
		probe := fmt.Sprintf("if !antbenchRan%d { antbenchRan%[1]d = true; print(%q) };", i, fmt.Sprintf("\n%sran %q\n", agent.Marker, f.Probe()))
		edits[path] = slices.Concat(edits[path][:f.body+1], []byte(probe), edits[path][f.body+1:], fmt.Appendf(nil, "\nvar antbenchRan%d bool\n", i))
	}
	return pkg.Edited(edits)
}

// Backported is a package of the base with the head's test files, cut down to what some benchmarks need.
// The rest of them may well use what the base lacks.
func (c *Change) Backported(base, head *build.Package, functions []string) *build.Package {
	p, edits := c.head.programs[c.head.tree.Relative(head.Dir)], map[string][]byte{}
	needed := slices.Clone(p.roots)
	for _, function := range functions {
		needed = append(needed, p.benchmarks[function]...)
	}
	kept, used := map[*declaration]bool{}, map[string][]string{}
	for n := range p.reach(true, needed).nodes {
		kept[n.declaration], used[n.file] = true, append(used[n.file], n.imports...)
	}
	stale, _ := filepath.Glob(filepath.Join(base.Dir, "*_test.go"))
	for _, path := range stale {
		edits[path] = nil
	}
	for name, f := range c.head.sources {
		if f == nil || !strings.HasSuffix(name, "_test.go") || path.Dir(name) != c.head.tree.Relative(head.Dir) {
			continue
		}
		text := slices.Clone(f.text)
		blank := func(from, to int) { copy(text[from:to], bytes.Repeat([]byte(" "), to-from)) }
		for _, d := range f.declarations {
			if !kept[d] {
				blank(d.from, d.to)
			}
		}
		for _, i := range f.imports {
			if i.name != "_" && !slices.Contains(used[name], i.path) {
				blank(i.from, i.to)
			}
		}
		edits[filepath.Join(base.Dir, path.Base(name))] = text
	}
	edited := base.Edited(edits)
	edited.Functions = functions
	return edited
}
