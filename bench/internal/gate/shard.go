package gate

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
)

// Shard is one of several disjoint parts of a comparison, from 1.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
	// Whole stands for all that was split, so that parts of different selections are not merged.
	Whole string `json:"whole"`
}

// ParseShard reads "2/5".
func ParseShard(text string) (*Shard, error) {
	const mostShards = 10_000
	first, second, _ := strings.Cut(text, "/")
	index, _ := strconv.Atoi(first)
	count, _ := strconv.Atoi(second)
	if index < 1 || index > count || count > mostShards {
		return nil, fmt.Errorf("%q is not I/N, with I from 1 to N, and N at most %d", text, mostShards)
	}
	return &Shard{Index: index, Count: count}, nil
}

// Narrow deals out the top-level functions in the order of their names, which is the same on every machine, and
// keeps a function together though its package moves. It reports whether there were any to deal out.
func (s *Shard) Narrow(pattern string, sides ...*Side) bool {
	var functions []string
	for _, side := range sides {
		for _, p := range side.Packages {
			functions = append(functions, p.Functions...)
		}
	}
	slices.Sort(functions)
	functions = slices.Compact(functions)
	s.Whole = fmt.Sprintf("%.6x", sha256.Sum256(fmt.Append(nil, pattern, functions)))
	for _, side := range sides {
		side.Keep(func(_ *build.Package, function string) bool {
			return slices.Index(functions, function)%s.Count == s.Index-1
		})
	}
	return len(functions) > 0
}
