package impact

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/source"
)

type kind int

const (
	function kind = iota
	method
	variable
	// other is a type or a group of constants.
	other
)

// declaration is one at the top level of a file. It does not depend on where the file is.
type declaration struct {
	kind     kind
	names    []string
	receiver string
	// digest covers its tokens and directives, and not its comments or its layout.
	digest source.Digest
	line   int
	// from, to and body are offsets in the file. body is that of the opening brace, or 0.
	from, to, body int
	// mentions are its plain identifiers, and selections each x.name, where x may be empty.
	mentions        []string
	selections      [][2]string
	literals        []string
	embeds, isAlias bool
	// runsAnyway says that it has an effect though nothing mentions it.
	runsAnyway bool
}

func (d *declaration) name() string { return strings.TrimPrefix(d.receiver+"."+d.names[0], ".") }

type imported struct {
	name, path string
	from, to   int
}

type file struct {
	text         []byte
	imports      []imported
	declarations []*declaration
	// loose has the directives outside declarations, and the C that the file holds.
	loose string
}

// Parser remembers files by their content, as most are the same in every commit.
type Parser struct {
	files     map[source.Digest]*file
	outsiders map[string]*outsider
}

// NewParser has seen no file yet.
func NewParser() *Parser {
	return &Parser{files: map[source.Digest]*file{}, outsiders: map[string]*outsider{}}
}

// parse returns nil for a file that cannot be read or parsed.
func (p *Parser) parse(path string) *file {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	digest := source.Digest(sha256.Sum256(text))
	if _, known := p.files[digest]; !known {
		p.files[digest] = parseText(text)
	}
	return p.files[digest]
}

func parseText(text []byte) *file {
	set := token.NewFileSet()
	syntax, err := parser.ParseFile(set, "", text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	f, positions := &file{text: text, loose: syntax.GoVersion}, set.File(syntax.Pos())
	add := func(node ast.Node, doc *ast.CommentGroup, d *declaration) {
		d.from, d.to, d.line = positions.Offset(node.Pos()), positions.Offset(node.End()), positions.PositionFor(node.Pos(), false).Line
		if doc != nil {
			d.from = positions.Offset(doc.Pos())
		}
		d.read(node, text[d.from:d.to])
		f.declarations = append(f.declarations, d)
	}
	for _, decl := range syntax.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			add(decl, decl.Doc, newFunction(decl, positions))
		case *ast.GenDecl:
			f.addGroup(decl, positions, add)
		}
	}
	for _, group := range syntax.Comments {
		for _, comment := range group.List {
			if isLoose(comment.Text) {
				f.loose += comment.Text + "\n"
			}
		}
	}
	return f
}

// isLoose finds the directives that hold wherever they stand.
func isLoose(comment string) bool {
	return slices.ContainsFunc([]string{"//go:linkname", "//go:debug", "//go:cgo"}, func(prefix string) bool { return strings.HasPrefix(comment, prefix) })
}

func newFunction(decl *ast.FuncDecl, positions *token.File) *declaration {
	d := &declaration{kind: function, names: []string{decl.Name.Name}}
	if decl.Body != nil {
		d.body = positions.Offset(decl.Body.Lbrace)
	}
	if decl.Recv != nil && len(decl.Recv.List) > 0 {
		d.kind = method
		ast.Inspect(decl.Recv.List[0].Type, func(node ast.Node) bool {
			if name, ok := node.(*ast.Ident); ok && d.receiver == "" {
				d.receiver = name.Name
			}
			return true
		})
	}
	d.runsAnyway = d.kind == function && (decl.Name.Name == "init" || decl.Name.Name == "TestMain")
	return d
}

func (f *file) addGroup(group *ast.GenDecl, positions *token.File, add func(ast.Node, *ast.CommentGroup, *declaration)) {
	constants := &declaration{kind: other}
	for _, spec := range group.Specs {
		// A group of one goes whole, with its keyword.
		one := func(doc *ast.CommentGroup, d *declaration) {
			if group.Lparen.IsValid() {
				add(spec, doc, d)
			} else {
				add(group, group.Doc, d)
			}
		}
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			i := imported{from: positions.Offset(spec.Pos()), to: positions.Offset(spec.End())}
			if i.path, _ = strconv.Unquote(spec.Path.Value); spec.Name != nil {
				i.name = spec.Name.Name
			}
			if !group.Lparen.IsValid() {
				i.from = positions.Offset(group.Pos())
			}
			f.imports = append(f.imports, i)
		case *ast.TypeSpec:
			one(spec.Doc, &declaration{kind: other, names: []string{spec.Name.Name}, isAlias: spec.Assign.IsValid()})
		case *ast.ValueSpec:
			var names []string
			for _, name := range spec.Names {
				names = append(names, name.Name)
			}
			if constants.names = append(constants.names, names...); group.Tok == token.VAR {
				one(spec.Doc, &declaration{kind: variable, names: names, runsAnyway: slices.Contains(names, "_") && spec.Type == nil})
			}
		}
	}
	// A constant's value can depend on its place in the group.
	if group.Tok == token.CONST && len(constants.names) > 0 {
		add(group, group.Doc, constants)
	}
}

func (d *declaration) read(node ast.Node, text []byte) {
	var visit func(node ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			d.mentions = append(d.mentions, node.Name)
		case *ast.BasicLit:
			if text, err := strconv.Unquote(node.Value); err == nil && node.Kind == token.STRING {
				d.literals = append(d.literals, text)
			}
		case *ast.InterfaceType:
			for _, name := range methodsOf(node) {
				d.selections = append(d.selections, [2]string{"", name})
			}
		case *ast.SelectorExpr:
			selection := [2]string{"", node.Sel.Name}
			if x, ok := node.X.(*ast.Ident); ok {
				selection[0] = x.Name
			}
			d.selections = append(d.selections, selection)
			ast.Inspect(node.X, visit)
			return false
		}
		return true
	}
	ast.Inspect(node, visit)
	if d.kind == function || d.kind == method {
		// Its own name is no use of anything.
		i := slices.Index(d.mentions, d.names[0])
		d.mentions = slices.Delete(d.mentions, i, i+1)
	}
	slices.Sort(d.mentions)
	d.mentions, d.digest, d.embeds = slices.Compact(d.mentions), digestOf(text), strings.Contains(string(text), "//go:embed")
}

func methodsOf(t *ast.InterfaceType) (names []string) {
	for _, field := range t.Methods.List {
		for _, name := range field.Names {
			names = append(names, name.Name)
		}
	}
	return names
}

func digestOf(text []byte) source.Digest {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, scanner.ScanComments)
	sum := sha256.New()
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		if kind != token.COMMENT || strings.HasPrefix(literal, "//go:") && !strings.HasPrefix(literal, "//go:generate") {
			fmt.Fprintf(sum, "%d%q", kind, map[bool]string{false: literal}[kind == token.SEMICOLON])
		}
	}
	return source.Digest(sum.Sum(nil))
}

// outsider is what a package outside the repository can call of the repository's methods.
type outsider struct {
	methods []string
	// reflects says that it calls methods by a name that it learns when it runs.
	reflects bool
}

func (p *Parser) outsider(dir string, files []string) *outsider {
	if o := p.outsiders[dir]; o != nil {
		return o
	}
	o := &outsider{methods: []string{"Error"}}
	for _, name := range files {
		text, err := os.ReadFile(dir + string(os.PathSeparator) + name)
		if o.reflects = o.reflects || err != nil; !strings.Contains(string(text), "interface") && !strings.Contains(string(text), `"reflect"`) {
			continue
		}
		syntax, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
		ast.Inspect(syntax, func(node ast.Node) bool {
			if t, ok := node.(*ast.InterfaceType); ok {
				o.methods = append(o.methods, methodsOf(t)...)
			} else if s, ok := node.(*ast.SelectorExpr); ok && callsByReflection(s.Sel.Name) {
				o.reflects = o.reflects || slices.ContainsFunc(syntax.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == `"reflect"` })
			}
			return true
		})
	}
	p.outsiders[dir] = o
	return o
}

func callsByReflection(selected string) bool {
	return selected == "MethodByName" || selected == "NumMethod"
}
