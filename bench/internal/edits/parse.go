package edits

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/source"
)

// span is a part of a file, in bytes.
type span struct{ from, to int }

// declaration is one at the top level of a file. A group of constants is one, as their places give their values.
type declaration struct {
	span
	node     ast.Node
	names    []string
	receiver string
	line     int
	// digest covers its tokens and directives, and not its comments or its layout.
	digest source.Digest
}

func (d *declaration) name() string { return strings.TrimPrefix(d.receiver+"."+d.names[0], ".") }

func (d *declaration) hasBody() bool {
	f, isFunction := d.node.(*ast.FuncDecl)
	return isFunction && f.Body != nil
}

type imported struct {
	span
	name, path string
}

type file struct {
	text         []byte
	positions    *token.File
	imports      []imported
	declarations []*declaration
}

// parse returns an empty file for one that is missing or broken.
func parse(path string) *file {
	text, _ := os.ReadFile(path)
	set := token.NewFileSet()
	syntax, err := parser.ParseFile(set, "", string(text), parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return &file{text: text}
	}
	f := &file{text: text, positions: set.File(syntax.Pos())}
	for _, decl := range syntax.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			f.add(decl, decl.Doc, receiverOf(decl), decl.Name)
		case *ast.GenDecl:
			f.addGroup(decl)
		}
	}
	return f
}

func (f *file) spanOf(node ast.Node) span {
	return span{f.positions.Offset(node.Pos()), f.positions.Offset(node.End())}
}

func (f *file) lineOf(pos token.Pos) int { return f.positions.PositionFor(pos, false).Line }

func (f *file) add(node ast.Node, doc *ast.CommentGroup, receiver string, names ...*ast.Ident) {
	d := &declaration{span: f.spanOf(node), node: node, receiver: receiver, line: f.lineOf(node.Pos())}
	if doc != nil {
		d.from = f.spanOf(doc).from
	}
	for _, name := range names {
		d.names = append(d.names, name.Name)
	}
	d.digest = digestOf(f.text[d.from:d.to])
	f.declarations = append(f.declarations, d)
}

func receiverOf(decl *ast.FuncDecl) (receiver string) {
	if decl.Recv != nil && len(decl.Recv.List) > 0 {
		for node := range ast.Preorder(decl.Recv.List[0].Type) {
			if name, ok := node.(*ast.Ident); ok {
				return name.Name
			}
		}
	}
	return ""
}

func (f *file) addGroup(group *ast.GenDecl) {
	var constants []*ast.Ident
	for _, spec := range group.Specs {
		// A group of one goes whole, with its keyword.
		whole := func(doc *ast.CommentGroup) (ast.Node, *ast.CommentGroup) {
			if group.Lparen.IsValid() {
				return spec, doc
			}
			return group, group.Doc
		}
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			node, _ := whole(nil)
			i := imported{span: f.spanOf(node)}
			if i.path, _ = strconv.Unquote(spec.Path.Value); spec.Name != nil {
				i.name = spec.Name.Name
			}
			f.imports = append(f.imports, i)
		case *ast.TypeSpec:
			node, doc := whole(spec.Doc)
			f.add(node, doc, "", spec.Name)
		case *ast.ValueSpec:
			if node, doc := whole(spec.Doc); group.Tok == token.VAR {
				f.add(node, doc, "", spec.Names...)
			} else {
				constants = append(constants, spec.Names...)
			}
		}
	}
	if len(constants) > 0 {
		f.add(group, group.Doc, "", constants...)
	}
}

func digestOf(text []byte) source.Digest {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, scanner.ScanComments)
	sum := sha256.New()
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		if kind == token.SEMICOLON {
			literal = ""
		}
		if kind != token.COMMENT || strings.HasPrefix(literal, "//go:") && !strings.HasPrefix(literal, "//go:generate") {
			fmt.Fprintf(sum, "%d%q", kind, literal)
		}
	}
	return source.Digest(sum.Sum(nil))
}
