package edits

import (
	"go/ast"
	"path/filepath"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/build"
)

// Calls has the names that each function mentions. All are without their package and their receiver.
type Calls map[string][]string

// ReadCalls passes over the packages that are outside the target's tree.
func ReadCalls(target *build.Target) Calls {
	var units []*build.Unit
	for _, pkg := range target.Packages {
		units = append(units, pkg.Units...)
	}
	calls, read := Calls{}, map[string]bool{}
	for _, unit := range units {
		if target.Tree.Relative(unit.Dir) == "" {
			continue
		}
		for _, name := range slices.Concat(unit.GoFiles, unit.CgoFiles) {
			if path := filepath.Join(unit.Dir, name); !read[path] {
				read[path] = true
				calls.add(parse(path))
			}
		}
	}
	return calls
}

func (c Calls) add(f *file) {
	for _, d := range f.declarations {
		if !d.hasBody() {
			continue
		}
		for node := range ast.Preorder(d.node) {
			if name, ok := node.(*ast.Ident); ok {
				c[d.names[0]] = append(c[d.names[0]], name.Name)
			}
		}
	}
}
