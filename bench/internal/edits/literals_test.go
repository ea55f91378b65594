package edits

import (
	"path/filepath"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

func TestLiteralsAreNamedAfterTheSource(t *testing.T) {
	const text = `package m
var less = func() {
	func() {}()
}
var first, second = func() {},
	func() {}
var table = []func(){
	func() {},
	func() {},
}
var once = sync.OnceFunc(func() {})
func init() { register(func() {}) }
func Chain() func() { return func() {} }
func (*T) Run() { go func() {}() }
`
	tree := &fixture.Repo{Dir: t.TempDir()}
	if tree.Write(fixture.Files{"go.mod": fixture.GoMod, "m.go": text}); tree.Err != nil {
		t.Fatal(tree.Err)
	}
	var literals Literals
	for _, c := range []struct {
		compiled string
		line     int
		want     string
	}{
		{"init.func1", 2, "less"}, {"init.func1.1", 3, "less"}, {"init.func2", 5, "first"}, {"init.func3", 6, "second"},
		{"init.func5", 9, "table@m.go:9"}, {"init.func6", 11, "once"}, {"init.0.func1", 12, "init@m.go:12"},
		{"init.Chain.func7", 13, "Chain"}, {"(*T).Run.Chain.func2", 13, "Chain"},
		{"Chain.func1", 13, ""}, {"(*T).Run.func1", 14, ""}, {"init", 2, ""}, {"init.func1", 99, ""},
	} {
		literal, isNamed := literals.Find("example.com/m."+c.compiled, filepath.Join(tree.Dir, "m.go"), c.line)
		if isNamed != (c.want != "") || isNamed && literal.Name != "example.com/m."+c.want {
			t.Errorf("%s at line %d is %q (%t), want %q", c.compiled, c.line, literal.Name, isNamed, c.want)
		}
	}
}
