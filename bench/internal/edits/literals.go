package edits

import (
	"fmt"
	"go/ast"
	"path/filepath"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// Literal is a function literal that the compiler names after something other than the function around it.
type Literal struct {
	// Name is that of its variable, as in m.less. Where that has several, or is an init function, the place
	// follows, as in m.handlers@table.go:12.
	Name string
	// Digest and Ordinal find it again in another commit: by its tokens, or by its place among those of its declaration.
	Digest  string
	Ordinal int
}

// Owner is its name without the line.
func (l Literal) Owner() string {
	owner, _, _ := strings.Cut(l.Name, ":")
	return owner
}

// Literals reads each source file once. Its zero value is ready for use.
type Literals struct{ files map[string]*file }

// Find takes a symbol and a line of its body. It is false where symbol.Declared is the right name, or the source is not at hand.
func (ls *Literals) Find(compiled, path string, line int) (Literal, bool) {
	if !symbol.IsLiteral(compiled) {
		return Literal{}, false
	}
	if ls.files == nil {
		ls.files = map[string]*file{}
	}
	if ls.files[path] == nil {
		ls.files[path] = parse(path)
	}
	f := ls.files[path]
	for _, d := range f.declarations {
		literals := outermostLiterals(d.node)
		for i, literal := range literals {
			if first := f.lineOf(literal.Pos()); first <= line && line <= f.lineOf(literal.End()) {
				at := f.spanOf(literal)
				name := nameOf(d, literal, len(literals), compiled, path, first)
				return Literal{name, fmt.Sprintf("%.4x", digestOf(f.text[at.from:at.to])), i},
					name != symbol.Declared(compiled) && name != ""
			}
		}
	}
	return Literal{}, false
}

func outermostLiterals(root ast.Node) (literals []*ast.FuncLit) {
	ast.Inspect(root, func(node ast.Node) bool {
		literal, isLiteral := node.(*ast.FuncLit)
		if isLiteral {
			literals = append(literals, literal)
		}
		return !isLiteral
	})
	return literals
}

func nameOf(d *declaration, literal *ast.FuncLit, among int, compiled, path string, line int) string {
	pkg, name := symbol.Package(compiled), d.names[0]
	if d.hasBody() && d.name() != "init" {
		// The literal of a function that was inlined has the caller's name before that function's.
		if declared := symbol.Declared(compiled); withoutPointer.Replace(declared) == withoutPointer.Replace(pkg+"."+d.name()) {
			return declared
		} else if own := importPath(filepath.Dir(path)); own != "." && strings.Contains(compiled, name) {
			return Function{Package: own, Name: d.name()}.Symbol(compiled)
		}
		return ""
	}
	isAlone := among == 1 && len(d.names) == 1 && !d.hasBody()
	for node := range ast.Preorder(d.node) {
		spec, isSpec := node.(*ast.ValueSpec)
		if isSpec && spec.Pos() < literal.Pos() && len(spec.Values) == len(spec.Names) && !d.hasBody() {
			for i, value := range spec.Values {
				if value.Pos() <= literal.Pos() && literal.End() <= value.End() {
					name, isAlone = spec.Names[i].Name, len(outermostLiterals(value)) == 1
				}
			}
		}
	}
	if isAlone && name != "_" {
		return pkg + "." + name
	}
	return fmt.Sprintf("%s.%s@%s:%d", pkg, name, filepath.Base(path), line)
}
