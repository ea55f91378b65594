package build

import (
	"context"
	"fmt"
	"go/build/constraint"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// OwnProfile is the Settings.PGO that asks for a profile of the benchmarks themselves.
const OwnProfile = "on"

// ParseVariant reads settings such as "tags=a,b;goamd64=v3;gcflags=all=-N -l".
func ParseVariant(text string) (Settings, error) {
	var s Settings
	fields := map[string]*string{
		"tags": &s.Tags, "goamd64": &s.GOAMD64, "pgo": &s.PGO, "gcflags": &s.GCFlags, "ldflags": &s.LDFlags, "go": &s.Go,
	}
	for setting := range strings.SplitSeq(text, ";") {
		key, value, _ := strings.Cut(strings.TrimSpace(setting), "=")
		field := fields[strings.ToLower(key)]
		if field == nil || value == "" {
			return s, fmt.Errorf("%q is not tags=…, goamd64=…, pgo=…, gcflags=…, ldflags=… or go=…", setting)
		}
		*field = value
	}
	return s, nil
}

// UsualVariants are the tree's own build tags, the GOAMD64 levels that this CPU runs, PGO, and the compiler
// without bounds checks, without inlining, and without optimisation.
func UsualVariants(ctx context.Context, tree *source.Tree) []string {
	var variants []string
	for _, tag := range ownTags(ctx, tree) {
		variants = append(variants, "tags="+tag)
	}
	for level := 2; runtime.GOARCH == "amd64" && level <= cpuid.CPU.X64Level(); level++ {
		variants = append(variants, fmt.Sprint("goamd64=v", level))
	}
	return append(variants, "pgo="+OwnProfile, "gcflags=-B", "gcflags=-l", "gcflags=-N -l")
}

var (
	constraintLine = regexp.MustCompile(`(?m)^//go:build .*$`)
	toolchainTag   = regexp.MustCompile(
		`^(go1\.|goexperiment\.|(cgo|gc|gccgo|unix|race|msan|asan|ignore|tools|generate|mage|gofuzz|tinygo|appengine)$)|\.`)
)

// ownTags are those on which the sources, without the tests, depend.
func ownTags(ctx context.Context, tree *source.Tree) []string {
	platforms, _ := proc.Output(ctx, tree.Dir, nil, "go", "tool", "dist", "list")
	known := strings.Fields(strings.ReplaceAll(platforms, "/", " "))
	var tags []string
	// What cannot be read has no tags to offer.
	_ = source.Walk(tree.Dir, func(path string) error {
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return nil
		}
		text, _ := os.ReadFile(path)
		if expression, err := constraint.Parse(strings.TrimSpace(string(constraintLine.Find(text)))); err == nil {
			expression.Eval(func(tag string) bool {
				if !toolchainTag.MatchString(tag) && !slices.Contains(known, tag) {
					tags = append(tags, tag)
				}
				return false
			})
		}
		return nil
	})
	slices.Sort(tags)
	return slices.Compact(tags)
}
