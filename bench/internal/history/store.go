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
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/internal/files/textfile"
)

// span names a comparison. From is empty for the first commit, which stands alone. Only is empty for all benchmarks.
type span struct {
	From string    `json:"from"`
	To   string    `json:"to"`
	Only record.ID `json:"only,omitzero"`
}

func spanOf(r *measurement.Record) span { return span{r.Base, r.Head, r.Only} }

// Store keeps each record in a file of its own, which is written whole or not at all. So writers need no lock, and
// two branches of it merge. Without a folder it keeps nothing.
type Store struct {
	Dir string
	// Question is today's. Records of another one are left alone.
	Question measurement.Question
}

func (s Store) path(of span, question string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", of.From, of.Only.Package, of.Only.Name, question))
	return filepath.Join(s.Dir, fmt.Sprintf("%.12s-%.6x.json", of.To, sum))
}

// key is spelt by the stored fields, so that the wording of a message cannot rename a store's files.
func (s Store) key() string {
	key, _ := json.Marshal(s.Question) // strings and booleans cannot fail
	return string(key)
}

// load returns nil for a record that the store lacks.
func (s Store) load(of span) (*measurement.Record, error) {
	if s.Dir == "" {
		return nil, nil
	}
	path := s.path(of, s.key())
	if !disk.Exists(path) {
		return s.loadVersion1(of)
	}
	r := new(measurement.Record)
	if err := readJSON(path, r, &r.Version); err != nil {
		return nil, err
	}
	if own, _ := r.Question.Difference(s.Question); r.Version != measurement.Version || spanOf(r) != of || own != "" {
		return nil, misnamed(path)
	} else if err := r.Check(); err != nil {
		return nil, damaged(path, err)
	}
	return r, nil
}

// readJSON takes the place in the document at which its version will be.
func readJSON[T measurement.Record | version1](path string, document *T, version *int) error {
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, document); *version > measurement.Version {
		return fmt.Errorf("%s has version %d, and this antbench reads up to %d; install a newer one", path, *version, measurement.Version)
	} else if err != nil {
		return damaged(path, err)
	}
	return nil
}

func damaged(path string, cause error) error {
	return fmt.Errorf("%s is damaged (%w); delete it to have it measured again", path, cause)
}

func misnamed(path string) error {
	return fmt.Errorf("%s does not hold the comparison that its name says; delete it to have it measured again", path)
}

// save puts each benchmark on a line, which suits git. It leaves out the rough values of what is unchanged: those are
// most of a store, and a series has no use for them.
func (s Store) save(r *measurement.Record) error {
	if s.Dir == "" {
		return nil
	}
	lean := *r
	lean.Entries, lean.Uncovered = slices.Clone(r.Entries), nil
	for i := range lean.Entries {
		if e := &lean.Entries[i]; e.Outcome == measurement.Unchanged {
			e.Rough = nil
		}
	}
	data, err := json.Marshal(lean)
	if err == nil {
		err = os.MkdirAll(s.Dir, 0o755)
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(s.path(spanOf(r), s.key()),
		append(bytes.ReplaceAll(data, []byte(`},{"package"`), []byte("},\n{\"package\"")), '\n'))
}
