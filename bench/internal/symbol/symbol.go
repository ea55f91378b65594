// Package symbol reads the names of Go functions.
package symbol

import (
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/antfloor/antfloor/bench/internal/proc"
)

// split returns "example.com/m" and "(*T).F" for "example.com/m.(*T).F".
func split(name string) (pkg, rest string) {
	beforeArguments, _, _ := strings.Cut(name, "[")
	start := strings.LastIndex(beforeArguments, "/") + 1
	if dot := strings.Index(name[start:], "."); dot >= 0 {
		return name[:start+dot], name[start+dot+1:]
	}
	// Assembly in the runtime has no package in its name.
	return "runtime", name
}

var standardPackages = sync.OnceValue(func() []string {
	out, _ := proc.Output(context.Background(), "", []string{"GOFLAGS=", "GOWORK=off"}, "go", "list", "-e", "-find", "std")
	return slices.Sorted(slices.Values(strings.Fields(out)))
})

// IsStandard reports whether a function belongs to the standard library, the runtime or the generated test main.
func IsStandard(name string) bool {
	pkg, _ := split(name)
	if name == "main.main" || strings.HasPrefix(name, "type:") || strings.HasPrefix(name, "go:") {
		return true
	}
	if first, _, _ := strings.Cut(pkg, "/"); strings.Contains(first, ".") || len(standardPackages()) == 0 {
		return !strings.Contains(first, ".")
	}
	_, found := slices.BinarySearch(standardPackages(), pkg)
	return found
}

var (
	closure       = regexp.MustCompile(`(\.(func|gowrap|deferwrap)\d+|-range\d+|-fm|\.abi0).*$`)
	literal       = regexp.MustCompile(`\.func\d+`)
	typeArguments = regexp.MustCompile(`\[.*\]`)
	lastFolder    = regexp.MustCompile(`[^/]*(/v\d+)?$`)
)

// Declared names the declared function that a closure or an instance of a generic one comes from. Their own names
// change with inlining and with their order.
func Declared(name string) string {
	pkg, rest := split(Plain(name))
	return pkg + "." + closure.ReplaceAllString(rest, "")
}

// IsLiteral reports whether a symbol is that of a function literal, or of code inside one.
func IsLiteral(name string) bool { return literal.MatchString(Plain(name)) }

// Plain drops the type arguments, which a profile and an object file spell differently.
func Plain(name string) string { return typeArguments.ReplaceAllString(name, "") }

// IsInInit reports whether a symbol is that of a literal which initialisation makes. Their numbers run through a whole package.
func IsInInit(name string) bool {
	_, rest := split(Plain(name))
	return strings.HasPrefix(rest, "init.") && IsLiteral(name)
}

// Placed is Declared for a function whose source is not at hand. A literal outside any function gets the place where it
// starts, or keeps its number if that is not known.
func Placed(name, file string, line int) string {
	switch {
	case !IsInInit(name):
		return Declared(name)
	case line <= 0:
		return Plain(name)
	}
	return fmt.Sprintf("%s.func@%s:%d", Package(name), path.Base(file), line)
}

// Set has the Plain names of some functions.
type Set map[string]bool

// Has reports whether the set holds a symbol.
func (s Set) Has(name string) bool { return s[Plain(name)] }

// Short drops the folders before a package's name. A major version says nothing by itself, so "chi/v5" stays whole.
func Short(name string) string {
	pkg, rest := split(name)
	return lastFolder.FindString(pkg) + "." + rest
}

// Bare drops the package and the receiver.
func Bare(name string) string { return name[strings.LastIndex(name, ".")+1:] }

// Package is the import path in a symbol's name.
func Package(name string) string {
	pkg, _ := split(name)
	return pkg
}
