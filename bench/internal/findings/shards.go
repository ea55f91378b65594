package findings

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/files/textfile"
)

// ReportFile is a comparison's JSON, in the folder that --out names.
const ReportFile = "report.json"

func readComparison(dir string) (c Comparison, err error) {
	path := filepath.Join(dir, ReportFile)
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return c, fmt.Errorf("%w; expected the --out folder of antbench compare", err)
	}
	switch err := json.Unmarshal(data, &c); {
	case c.Version > Version:
		return c, fmt.Errorf("%s has version %d, and this antbench reads up to %d; install a newer one", path, c.Version, Version)
	case err != nil:
		return c, fmt.Errorf("%s is damaged: %w", path, err)
	case c.Version < 1 || c.Head == "" || slices.Contains(c.Failures, nil):
		return c, fmt.Errorf("%s is not a report of antbench compare", path)
	}
	c.Shard = cmp.Or(c.Shard, &gate.Shard{Index: 1, Count: 1})
	return c, nil
}

// Merge makes one comparison of all its shards.
func Merge(dirs []string) (whole Comparison, err error) {
	parts, folders := make([]Comparison, len(dirs)), map[int]string{}
	for i, dir := range dirs {
		if parts[i], err = readComparison(dir); err != nil {
			return whole, err
		}
		switch p, first := parts[i], parts[0]; {
		case p.Base != first.Base || p.Head != first.Head:
			return whole, fmt.Errorf("%s compares %s with %s, but %s compares %s with %s", dir, p.Head, p.Base, dirs[0], first.Head, first.Base)
		case p.Shard.Count != first.Shard.Count || p.Shard.Whole != first.Shard.Whole:
			return whole, fmt.Errorf("%s and %s are parts of different splits; give every shard the same N, --bench and --pkg", dirs[0], dir)
		case folders[p.Shard.Index] != "":
			return whole, fmt.Errorf("%s and %s are both shard %d/%d", folders[p.Shard.Index], dir, p.Shard.Index, p.Shard.Count)
		}
		folders[parts[i].Shard.Index] = dir
	}
	for index := 1; index <= parts[0].Shard.Count; index++ {
		if folders[index] == "" {
			return whole, fmt.Errorf("shard %d/%d is missing", index, parts[0].Shard.Count)
		}
	}
	slices.SortFunc(parts, func(a, b Comparison) int { return a.Shard.Index - b.Shard.Index })
	whole = parts[0]
	whole.Shard, whole.Overall = nil, mergedOverall(parts)
	for _, p := range parts[1:] {
		whole.add(p)
	}
	slices.SortStableFunc(whole.Results, func(a, b Row) int { return cmp.Compare(a.Package, b.Package) })
	return whole, nil
}

func (c *Comparison) add(part Comparison) {
	c.Results, c.Skipped, c.Interrupted = append(c.Results, part.Results...), append(c.Skipped, part.Skipped...), c.Interrupted || part.Interrupted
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
