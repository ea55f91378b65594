package edits

import (
	"bytes"
	"cmp"
	"go/ast"
	"path/filepath"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// Tests are the test files of a package.
type Tests struct {
	pkg   *build.Package
	files map[string]*file
	// named has each declaration under its names, and a method under its type's.
	named map[string][]*declaration
}

// ReadTests takes all that are in the folder, whatever their build constraints.
func ReadTests(pkg *build.Package) *Tests {
	t := &Tests{pkg: pkg, files: map[string]*file{}, named: map[string][]*declaration{}}
	for _, name := range pkg.TestFiles() {
		t.files[name] = parse(filepath.Join(pkg.Dir, name))
		for _, d := range t.files[name].declarations {
			for _, own := range d.names {
				t.named[cmp.Or(d.receiver, own)] = append(t.named[cmp.Or(d.receiver, own)], d)
			}
		}
	}
	return t
}

// needed is what must stay for the declarations of some names to compile.
func (t *Tests) needed(names ...string) map[*declaration]bool {
	kept, seen := map[*declaration]bool{}, map[string]bool{"_": true}
	for ; len(names) > 0; names = names[1:] {
		if !seen[names[0]] {
			seen[names[0]] = true
			for _, d := range t.named[names[0]] {
				kept[d], names = true, append(names, mentions(d)...)
			}
		}
	}
	return kept
}

// mentions leaves out what follows a dot.
func mentions(d *declaration) (names []string) {
	selected := map[*ast.Ident]bool{}
	for node := range ast.Preorder(d.node) {
		if s, ok := node.(*ast.SelectorExpr); ok {
			selected[s.Sel] = true
		} else if name, ok := node.(*ast.Ident); ok && !selected[name] {
			names = append(names, name.Name)
		}
	}
	return names
}

// Rewrites reports whether a benchmark function, or something of the test files that it names, was another in the base.
func (t *Tests) Rewrites(base *Tests, function string) bool {
	for d := range t.needed(function) {
		var digests []source.Digest
		for _, former := range base.named[cmp.Or(d.receiver, d.names[0])] {
			if former.name() == d.name() {
				digests = append(digests, former.digest)
			}
		}
		if len(digests) > 0 && !slices.Contains(digests, d.digest) {
			return true
		}
	}
	return false
}

// Backport is a package of the base with these test files, cut down to what some benchmarks need.
// The rest of them may well use what the base lacks.
func (t *Tests) Backport(base *build.Package, functions []string) *build.Package {
	kept, files := t.needed(append([]string{"init", "TestMain"}, functions...)...), map[string][]byte{}
	for _, name := range base.TestFiles() {
		files[filepath.Join(base.Dir, name)] = nil
	}
	for name, f := range t.files {
		files[filepath.Join(base.Dir, name)] = t.cutDown(f, kept)
	}
	edited := base.Edited(files)
	edited.Functions = functions
	return edited
}

func (t *Tests) cutDown(f *file, kept map[*declaration]bool) []byte {
	text := slices.Clone(f.text)
	blank := func(s span) { copy(text[s.from:s.to], bytes.Repeat([]byte(" "), s.to-s.from)) }
	var used []string
	for _, d := range f.declarations {
		if kept[d] {
			used = append(used, mentions(d)...)
		} else {
			blank(d.span)
		}
	}
	for _, i := range f.imports {
		names := []string{i.name}
		if u := t.pkg.Unit(i.path); u != nil && i.name == "" {
			names = []string{u.Name}
		} else if u != nil && i.name == "." {
			names = declaredIn(u)
		}
		if i.name != "_" && !slices.ContainsFunc(names, func(name string) bool { return slices.Contains(used, name) }) {
			blank(i.span)
		}
	}
	return text
}

func declaredIn(u *build.Unit) (names []string) {
	for _, name := range slices.Concat(u.GoFiles, u.CgoFiles) {
		for _, d := range parse(filepath.Join(u.Dir, name)).declarations {
			if d.receiver == "" {
				names = append(names, d.names...)
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !ast.IsExported(name) })
}
