// Package edits reads a change in the Go source, to put it in its author's words. It has no say in what is timed.
package edits

import (
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// Function is one that is new, or whose source differs.
type Function struct {
	Package string `json:"package"`
	Name    string `json:"function"`
	File    string `json:"file"`
	Line    int    `json:"line"`
}

// IsTest reports whether it is in a test file.
func (f Function) IsTest() bool { return strings.HasSuffix(f.File, "_test.go") }

// Symbol is its name as the compiler and profiles spell it, given one of its symbols.
func (f Function) Symbol(compiled string) string {
	if receiver, method, isMethod := strings.Cut(f.Name, "."); isMethod && strings.Contains(compiled, "(*"+receiver) {
		return f.Package + ".(*" + receiver + ")." + method
	}
	return f.Package + "." + f.Name
}

// Functions looks in the files that differ. It passes over a function that only moved within its folder.
func Functions(base, head *source.Tree, differing []string) (functions []Function) {
	type placed struct {
		dir    string
		digest source.Digest
	}
	known, code := map[placed]bool{}, slices.DeleteFunc(slices.Clone(differing), func(name string) bool { return !isCode(name) })
	for _, name := range code {
		for _, d := range parse(filepath.Join(base.Root, name)).declarations {
			known[placed{path.Dir(name), d.digest}] = true
		}
	}
	for _, name := range code {
		for _, d := range parse(filepath.Join(head.Root, name)).declarations {
			if d.hasBody() && !known[placed{path.Dir(name), d.digest}] {
				functions = append(functions, Function{importPath(filepath.Join(head.Root, path.Dir(name))), d.name(), name, d.line})
			}
		}
	}
	return functions
}

func isCode(name string) bool {
	return path.Ext(name) == ".go" && !slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == "testdata" || part == "vendor" || part[0] == '.' || part[0] == '_'
	})
}

func importPath(folder string) string {
	module := filepath.Dir(source.FindUp(folder, "go.mod"))
	below, _ := filepath.Rel(module, folder)
	return path.Join(source.ModulePath(module), filepath.ToSlash(below))
}

// Index finds functions by the names of their symbols.
type Index map[string][]Function

// NewIndex files each function under the last part of its name.
func NewIndex(functions []Function) Index {
	index := Index{}
	for _, f := range functions {
		index[symbol.Bare(f.Name)] = append(index[symbol.Bare(f.Name)], f)
	}
	return index
}

var withoutPointer = strings.NewReplacer("(*", "", ")", "", "_test.", ".")

// Find lists those that a symbol can have been compiled from. Build constraints may leave several.
func (x Index) Find(name string) (found []Function) {
	if len(x) == 0 {
		return nil
	}
	declared := symbol.Declared(name)
	escaped := withoutPointer.Replace(declared)
	plain, _ := url.PathUnescape(escaped)
	// Only while the dots in its path are escaped does the package end at the first one.
	pkg, _ := url.PathUnescape(symbol.Package(escaped))
	for _, f := range x[symbol.Bare(declared)] {
		// A literal in a function that was inlined has the caller's name before that function's.
		before, endsWithIt := strings.CutSuffix(plain, "."+f.Name)
		isInlined := endsWithIt && before != pkg && strings.Contains(name, symbol.Bare(f.Name)+".func")
		if isInlined || plain == withoutPointer.Replace(f.Package+"."+f.Name) {
			found = append(found, f)
		}
	}
	return found
}
