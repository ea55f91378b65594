package history

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/internal/files/textfile"
)

const storeVersion = 1

// span names a comparison. From is empty for the first commit, which stands alone. Only is empty for all benchmarks.
type span struct {
	From string    `json:"from"`
	To   string    `json:"to"`
	Only record.ID `json:"only,omitzero"`
}

// edge is a comparison that was made. A benchmark that it has no row for is unchanged.
type edge struct {
	Version int `json:"version"`
	span
	Selection string           `json:"selection"`
	Machine   findings.Machine `json:"machine"`
	Rows      []findings.Row   `json:"results"`
}

// Store keeps each edge in a file of its own, which is written whole or not at all. So writers need no lock, and
// two branches of it merge. Without a folder it keeps nothing.
type Store struct {
	Dir string
	// Selection says what was built and run. Edges of another one are left alone.
	Selection string
}

func (s Store) path(of span) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", of.From, of.Only.Package, of.Only.Name, s.Selection))
	return filepath.Join(s.Dir, fmt.Sprintf("%.12s-%.6x.json", of.To, sum))
}

// load returns nil for an edge that the store lacks.
func (s Store) load(of span) (*edge, error) {
	path := s.path(of)
	if s.Dir == "" || !disk.Exists(path) {
		return nil, nil
	}
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return nil, err
	}
	e := new(edge)
	switch err := json.Unmarshal(data, e); {
	case e.Version > storeVersion:
		return nil, fmt.Errorf("%s has version %d, and this antbench reads up to %d; install a newer one", path, e.Version, storeVersion)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged (%w); delete it to have it measured again", path, err)
	case e.Version < 1 || e.span != of || slices.ContainsFunc(e.Rows, func(r findings.Row) bool { return r.Change != nil && (r.Base == nil || r.Head == nil) }):
		return nil, fmt.Errorf("%s does not hold the comparison that its name says; delete it to have it measured again", path)
	}
	return e, nil
}

// save puts each row on a line, which suits git.
func (s Store) save(e *edge) error {
	if s.Dir == "" {
		return nil
	}
	e.Version, e.Selection = storeVersion, s.Selection
	data, err := json.Marshal(e)
	if err == nil {
		err = os.MkdirAll(s.Dir, 0o755)
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(s.path(e.span), append(bytes.ReplaceAll(data, []byte(`},{"package"`), []byte("},\n{\"package\"")), '\n'))
}
