package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Merge makes one comparison of all its shards. A kind of setting that is not given is the shards' own.
func Merge(dirs []string, given judge.Settings) (whole Comparison, err error) {
	folders, err := readShards(dirs, given)
	if err != nil {
		return whole, err
	}
	parts := make([]Comparison, len(folders))
	for i, f := range folders {
		if parts[i], err = f.judged(over(given, f.Settings)); err != nil {
			return whole, err
		}
	}
	whole = parts[0]
	for _, p := range parts[1:] {
		whole.add(p)
	}
	slices.SortStableFunc(whole.Results, func(a, b Row) int { return cmp.Compare(a.Package, b.Package) })
	whole.Shard, whole.Overall = nil, OverallOf(whole.Results)
	if i := slices.IndexFunc(folders, func(f Folder) bool { return f.Record == nil }); i >= 0 {
		if whole.Overall = mergedOverall(parts); len(folders) > 1 {
			whole.Warnings = append(whole.Warnings,
				folders[i].dir+" does not say with which flags and environment it was measured, so those are not checked")
		}
	}
	return whole, nil
}

func over(given, own judge.Settings) judge.Settings {
	either := func(given, own []string) []string {
		if len(given) > 0 {
			return given
		}
		return own
	}
	return judge.Settings{
		Thresholds: either(given.Thresholds, own.Thresholds),
		Directions: either(given.Directions, own.Directions), Accepted: either(given.Accepted, own.Accepted),
	}
}

// readShards returns each shard once, in their order.
func readShards(dirs []string, given judge.Settings) (folders []Folder, err error) {
	for _, dir := range dirs {
		f, err := readFolder(dir)
		for i := 0; i < len(folders) && err == nil; i++ {
			err = f.fits(folders[i], given)
		}
		if err != nil {
			return nil, err
		}
		folders = append(folders, f)
	}
	slices.SortFunc(folders, func(a, b Folder) int { return a.Shard.Index - b.Shard.Index })
	for i := range folders[0].Shard.Count {
		if i == len(folders) || folders[i].Shard.Index != i+1 {
			return nil, fmt.Errorf("shard %d/%d is missing", i+1, folders[0].Shard.Count)
		}
	}
	return folders, nil
}

// fits says why two folders are not parts of one comparison.
func (f Folder) fits(other Folder, given judge.Settings) error {
	// One shard's --out folder can be all that makes the next one's work tree dirty.
	heads := [2]string{f.Head, other.Head}
	hasRecords := f.Record != nil && other.Record != nil
	if hasRecords && f.Record.Sources == other.Record.Sources {
		heads = [2]string{strings.TrimSuffix(f.Head, "-dirty"), strings.TrimSuffix(other.Head, "-dirty")}
	}
	var own, others string
	if hasRecords {
		own, others = f.Record.Question.Difference(other.Record.Question)
	}
	switch {
	case f.Base != other.Base || heads[0] != heads[1]:
		return fmt.Errorf("%s compares %s with %s, but %s compares %s with %s", f.dir, f.Head, f.Base, other.dir, other.Head, other.Base)
	case own != others:
		return fmt.Errorf("%s was measured with %s, but %s with %s; give every shard the same", f.dir, own, other.dir, others)
	case f.Machine.Go != other.Machine.Go && f.Machine.Go != "" && other.Machine.Go != "":
		return fmt.Errorf("%s was built with %s, but %s with %s; give every shard the same",
			f.dir, f.Machine.Go, other.dir, other.Machine.Go)
	case hasRecords && strings.HasSuffix(f.Head, "-dirty") && f.Record.Sources != other.Record.Sources:
		return fmt.Errorf("%s and %s measured different work trees", f.dir, other.dir)
	case f.Shard.Count != other.Shard.Count || f.Shard.Whole != other.Shard.Whole:
		return fmt.Errorf("%s and %s are parts of different splits; give every shard the same N, --bench and --pkg", other.dir, f.dir)
	case f.Shard.Index == other.Shard.Index:
		return fmt.Errorf("%s and %s are both shard %d/%d", other.dir, f.dir, f.Shard.Index, f.Shard.Count)
	}
	if flag := f.judgedOtherwise(other, given); flag != "" {
		return fmt.Errorf("%s and %s were given different %s; give every shard the same, or give it to report", other.dir, f.dir, flag)
	}
	return nil
}

// judgedOtherwise names a flag in which two folders differ, and that is not given anew.
func (f Folder) judgedOtherwise(other Folder, given judge.Settings) string {
	if f.Record == nil || other.Record == nil {
		if len(given.Thresholds) == 0 && slices.ContainsFunc(f.Results, other.hasOtherThreshold) {
			return "--threshold"
		}
		return ""
	}
	differ := func(a, b []string) bool {
		return !slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	switch a, b := over(given, f.Settings), over(given, other.Settings); {
	case differ(a.Thresholds, b.Thresholds):
		return "--threshold"
	case differ(a.Directions, b.Directions):
		return "--better"
	case differ(a.Accepted, b.Accepted):
		return "--accept"
	}
	return ""
}

func (f Folder) hasOtherThreshold(row Row) bool {
	i := slices.IndexFunc(f.Results, func(own Row) bool { return own.Unit == row.Unit && own.Threshold != 0 })
	return i >= 0 && row.Threshold != 0 && f.Results[i].Threshold != row.Threshold
}

func (c *Comparison) add(part Comparison) {
	c.Results = append(c.Results, part.Results...)
	c.Skipped = append(c.Skipped, part.Skipped...)
	c.Interrupted = c.Interrupted || part.Interrupted
	c.NotReached = append(c.NotReached, part.NotReached...)
	c.Uncovered = slices.DeleteFunc(c.Uncovered, func(f edits.Function) bool { return !slices.Contains(part.Uncovered, f) })
	for _, f := range part.Failures {
		if !slices.ContainsFunc(c.Failures, func(known *suite.Failure) bool { return *known == *f }) {
			c.Failures = append(c.Failures, f)
		}
	}
	if c.Machine.Go == "" {
		c.Machine = part.Machine
	} else if part.Machine.Go != "" && part.Machine.CPU != c.Machine.CPU {
		part.Warnings = append(part.Warnings, "some shards ran on "+part.Machine.CPU+": changes can be set side by side, but times cannot")
	}
	for _, warning := range part.Warnings {
		if !slices.Contains(c.Warnings, warning) {
			c.Warnings = append(c.Warnings, warning)
		}
	}
}
