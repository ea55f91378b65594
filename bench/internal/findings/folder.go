package findings

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/internal/files/textfile"
)

// ReportFile holds a Folder, in the folder that --out names.
const ReportFile = "report.json"

// Folder is a comparison with what it was made from. One file has both, so they cannot be of different runs.
type Folder struct {
	Comparison
	// Settings are the flags that it was judged by, and Trailers what the commits accept.
	Settings judge.Settings `json:"settings,omitzero"`
	Trailers []string       `json:"trailers,omitempty"`
	// Record is nil for saved results, for merged ones, and in the folders of version 1.
	Record *measurement.Record `json:"record,omitzero"`

	dir string
}

func readFolder(dir string) (f Folder, err error) {
	path := filepath.Join(dir, ReportFile)
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return f, fmt.Errorf("%w; either this is no --out folder of antbench compare, or its last run could not measure", err)
	}
	switch err := json.Unmarshal(data, &f); {
	case f.Version > Version:
		return f, fmt.Errorf("%s has version %d, and this antbench reads up to %d; install a newer one", path, f.Version, Version)
	case f.Record != nil && f.Record.Version > measurement.Version:
		return f, fmt.Errorf("%s has a record of version %d, and this antbench reads up to %d; install a newer one",
			path, f.Record.Version, measurement.Version)
	case err != nil:
		return f, fmt.Errorf("%s is damaged: %w", path, err)
	case f.Version < 1 || f.Head == "" || slices.Contains(f.Failures, nil):
		return f, fmt.Errorf("%s is not a report of antbench compare", path)
	case f.Record != nil && f.Record.Check() != nil:
		return f, fmt.Errorf("%s is damaged: %w", path, f.Record.Check())
	}
	f.Shard, f.dir = cmp.Or(f.Shard, &gate.Shard{Index: 1, Count: 1}), dir
	return f, nil
}

// Withdraw removes the report that an earlier run left in a folder, so that it cannot pass for that of a run which fails.
// A file of that name which is no such report stays.
func Withdraw(dir string) error {
	if _, err := readFolder(dir); err == nil {
		if err := os.Remove(filepath.Join(dir, ReportFile)); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// judged has the verdicts under some settings. Without a record they are made from the rows' intervals, if anything is to change.
func (f Folder) judged(settings judge.Settings) (Comparison, error) {
	asStored := f.Record == nil && settings.IsZero()
	settings.Accepted = slices.Concat(settings.Accepted, f.Trailers)
	policy, err := settings.Policy()
	if err != nil {
		return Comparison{}, fmt.Errorf("%s: %w", filepath.Join(f.dir, ReportFile), err)
	}
	c := f.Comparison
	switch {
	case asStored:
	case f.Record == nil:
		c.Results = slices.Clone(c.Results)
		for i := range c.Results {
			c.Results[i].judgeAgain(policy, settings)
		}
	default:
		c = Compared(f.Record, policy)
		c.Shard, c.Interrupted = f.Shard, c.Interrupted || f.Interrupted
		for _, stored := range f.Results {
			if row := c.Find(stored.ID, stored.Unit); row != nil && row.Fails() {
				row.Causes = stored.Causes
			}
		}
	}
	return c, nil
}

// judgeAgain leaves as it was what the settings are silent about.
func (r *Row) judgeAgain(policy *judge.Policy, settings judge.Settings) {
	s, isTimed := r.Summary()
	if !isTimed {
		return
	}
	if len(settings.Thresholds) > 0 || policy.Directs(r.Unit) {
		row := NewRow(r.ID, s.Judge(policy), policy)
		r.Verdict, r.Judged, r.Threshold = row.Verdict, row.Judged, row.Threshold
	}
	r.Accepted = r.Verdict == judge.Worse && (r.Accepted || policy.Accepts(r.Name, s.Judge(policy)))
}
