package impact

import (
	"bytes"
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
)

// Go compiles a package again, and all that import it, when a comment moves its lines. The code comes out the same.

// BorrowComments has the side built with another's text of each file, if that alters nothing but comments and spaces.
// That text is likely to be in Go's cache. Until restore is called, line numbers are the other side's.
func (s *Subject) BorrowComments(other *Subject) (restore func()) {
	own, change := s.Packages, newFileChange(s, other)
	restore = func() { s.Packages = own }
	texts := map[string][]byte{}
	for name, text := range change.reworded {
		texts[filepath.Join(s.Tree.Root, name)] = text
	}
	needsOwnText := func(pkg *build.Package) bool {
		counterpart := other.PackageAt(s, pkg)
		return counterpart == nil || pkg.Err != nil || counterpart.Err != nil || change.builtInto(pkg, counterpart)
	}
	if len(texts) > 0 && !slices.ContainsFunc(own, needsOwnText) {
		s.Packages = nil
		for _, pkg := range own {
			s.Packages = append(s.Packages, pkg.Edited(texts))
		}
	}
	return restore
}

// noteReworded keeps the other side's text of a Go file whose tokens are the same on both.
func (c *fileChange) noteReworded(name string) {
	if !isGoSource(name) || !c.own.files[name].Mode.IsRegular() || !c.other.files[name].Mode.IsRegular() {
		return
	}
	own, ownErr := os.ReadFile(filepath.Join(c.own.Tree.Root, name))
	other, otherErr := os.ReadFile(filepath.Join(c.other.Tree.Root, name))
	if ownErr == nil && otherErr == nil && sameTokens(own, other) {
		c.reworded[name] = other
	}
}

func sameTokens(a, b []byte) bool {
	tokens := tokensOf(a)
	return tokens != nil && slices.Equal(tokens, tokensOf(b))
}

type sourceToken struct {
	kind token.Token
	text string
	// column is that of a directive, which counts only at the start of a line.
	column int
}

// tokensOf has no comments but directives. It is nil for a text that has errors.
func tokensOf(text []byte) (tokens []sourceToken) {
	// Whether an old build constraint counts depends on the blank lines around it.
	if bytes.Contains(text, []byte("+build")) {
		return nil
	}
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	s.Init(file, text, nil, scanner.ScanComments)
	for {
		switch place, kind, literal := s.Scan(); {
		case s.ErrorCount > 0:
			return nil
		case kind == token.EOF:
			return tokens
		case kind != token.COMMENT:
			tokens = append(tokens, sourceToken{kind: kind, text: literal})
		case strings.HasPrefix(literal[2:], "go:") || strings.HasPrefix(literal[2:], "line "):
			tokens = append(tokens, sourceToken{kind, literal, file.PositionFor(place, false).Column})
		}
	}
}
