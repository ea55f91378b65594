package record

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// Counterparts maps each benchmark of the head to the same one in the base. Where a module was renamed or a package
// moved, that is the one of its name whose package ends most like its own, and that has no better match.
func Counterparts(base, head []ID) map[ID]ID {
	counterparts, free := map[ID]ID{}, map[string][]ID{}
	for _, id := range base {
		if slices.Contains(head, id) {
			counterparts[id] = id
		} else {
			free[id.Name] = append(free[id.Name], id)
		}
	}
	left := slices.DeleteFunc(slices.Clone(head), func(id ID) bool { return counterparts[id] == id })
	for _, id := range left {
		rivals := slices.DeleteFunc(slices.Clone(left), func(other ID) bool { return other.Name != id.Name })
		if former, isClear := likest(id, free[id.Name]); isClear {
			if current, isClear := likest(former, rivals); isClear && current == id {
				counterparts[id] = former
			}
		}
	}
	return counterparts
}

func likest(id ID, candidates []ID) (best ID, isClear bool) {
	most := -1 << 30
	for _, candidate := range candidates {
		switch score := likeness(id.Package, candidate.Package); {
		case score > most:
			best, most, isClear = candidate, score, true
		case score == most:
			isClear = false
		}
	}
	return best, isClear
}

var majorVersion = regexp.MustCompile(`[/.]v\d+(/|$)`)

// likeness counts the last folders that two packages share, and prefers equal depth.
func likeness(a, b string) int {
	a, b = path.Clean(majorVersion.ReplaceAllString(a, "/")), path.Clean(majorVersion.ReplaceAllString(b, "/"))
	depths, shared := strings.Count(a, "/")-strings.Count(b, "/"), 0
	for ; path.Base(a) == path.Base(b) && len(a) > 1; a, b = path.Dir(a), path.Dir(b) {
		shared++
	}
	return 100*shared - max(depths, -depths)
}

var numbered = regexp.MustCompile(`#\d\d+`)

// Renumbered warns of sub-benchmarks that share a name, where their number has changed: go test tells them apart
// only by their order.
func Renumbered(base, head []ID) (warnings []string) {
	count := func(ids []ID) map[string]int {
		counts := map[string]int{}
		for _, id := range ids {
			counts[numbered.ReplaceAllString(id.Name, "")]++
		}
		return counts
	}
	before, after, shared := count(base), count(head), map[string]bool{}
	for _, id := range slices.Concat(base, head) {
		if name := numbered.ReplaceAllString(id.Name, ""); name != id.Name &&
			before[name] != after[name] && before[name] > 0 && after[name] > 0 {
			shared[name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(shared)) {
		warnings = append(warnings,
			fmt.Sprintf("%s names %d benchmarks in the base and %d in the head, which are "+
				"matched by their order and may not be the same; give each a name of its own",
				name, before[name], after[name]))
	}
	return warnings
}
