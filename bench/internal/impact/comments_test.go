package impact

import (
	"strings"
	"testing"
)

func TestSameTokens(t *testing.T) {
	const base = "//go:build linux\n\n// Package m is old.\npackage m\n\n//go:noinline\nfunc F() string {\n\treturn \"// a\" // why\n}\n"
	for _, c := range []struct {
		old, edited string
		same        bool
	}{
		{"is old.", "is new,\n// and longer.", true},
		{" // why", "", true},
		{"\treturn", "\n\n    /* so */ return", true},
		{"// a", "// b", false},
		{"return ", "return /*\n*/ ", false},
		{"linux", "darwin", false},
		{"//go:noinline", "// go:noinline", false},
		{"//go:noinline", "/**/ //go:noinline", false},
		{"\treturn", "//line other.go:7\n\treturn", false},
		{"// Package m is old.", "// +build darwin\n", false},
		{"}\n", "}\n/* open", false},
		{"why", "\xff", false},
	} {
		if got := sameTokens([]byte(base), []byte(strings.Replace(base, c.old, c.edited, 1))); got != c.same {
			t.Errorf("with %q for %q, the tokens are the same: %t", c.edited, c.old, got)
		}
	}
}
