package study

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/internal/files/textfile"
)

// ManifestName is the file that says what a folder's study is.
const ManifestName = "study.json"

const (
	formatVersion = 1
	lockName      = "lock"
)

// manifest has what all runs of a study share.
type manifest struct {
	Version int `json:"version"`
	// ID tells this study's Slurm jobs from those of others.
	ID       string   `json:"id"`
	Problems []string `json:"problems"`
	Start    string   `json:"start,omitempty"`
	Varied   []string `json:"varied"`
	Fixed    Settings `json:"fixed"`
}

// Result is a finished run. Its cost is nil if it found no layout.
type Result struct {
	Version int `json:"version"`
	Run
	Cost    *float64 `json:"cost"`
	Seconds float64  `json:"seconds"`
}

// Store is a study's folder.
type Store struct {
	Dir      string
	manifest manifest
	lock     *flock.Flock
	mutex    sync.Mutex
	results  map[string]Result
	inputs   map[string]loaded
}

// ID is unique to the study.
func (s *Store) ID() string { return s.manifest.ID }

// Attach opens a study that exists, without locking it, as its Slurm tasks do.
func Attach(dir string) (*Store, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s, path := &Store{Dir: dir, results: map[string]Result{}, inputs: map[string]loaded{}}, filepath.Join(dir, ManifestName)
	text, err := textfile.Read(path)
	switch {
	case err != nil:
		return s, err
	case json.Unmarshal(text, &s.manifest) != nil && s.manifest.Version <= formatVersion, s.manifest.Version < 1:
		return s, fmt.Errorf("%s is damaged, or is not antfloor's; choose another --dir", path)
	case s.manifest.Version > formatVersion:
		return s, fmt.Errorf("%s has version %d, and this antfloor reads up to %d; install a newer one",
			path, s.manifest.Version, formatVersion)
	}
	return s, nil
}

// Open starts the plan's study in dir, or takes it up again. It touches nothing in a folder that holds anything else.
func Open(dir string, plan *Plan) (*Store, error) {
	wanted := plan.manifest()
	s, err := Attach(dir)
	if errors.Is(err, fs.ErrNotExist) {
		err = s.create(wanted)
	}
	if err != nil {
		return nil, err
	}
	if difference := s.manifest.differenceFrom(wanted); difference != "" {
		return nil, fmt.Errorf("%s holds another study, with %s; choose another --dir", dir, difference)
	}
	s.lock = flock.New(filepath.Join(s.Dir, lockName))
	// Some network file systems have no locks. Two commands at once then only repeat work.
	if free, err := s.lock.TryLock(); !free && err == nil {
		return nil, fmt.Errorf("%s is in use by another antfloor study", dir)
	}
	// Threads change no result that may be compared, so the latest wish holds.
	if !slices.Equal(s.manifest.Fixed, wanted.Fixed) {
		s.manifest.Fixed = wanted.Fixed
		err = s.writeManifest()
	}
	if err = cmp.Or(err, os.MkdirAll(filepath.Join(s.Dir, "runs"), 0o755), s.keepInputs(plan)); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close lets another command in.
func (s *Store) Close() { _ = s.lock.Close() }

func (p *Plan) manifest() manifest {
	m := manifest{
		Version: formatVersion, ID: strings.ToLower(rand.Text()[:10]), Varied: slices.Sorted(slices.Values(p.varied)), Fixed: p.fixed,
	}
	for _, problem := range p.problems {
		m.Problems = append(m.Problems, problem.digest)
	}
	if slices.Sort(m.Problems); p.start != nil {
		m.Start = p.start.digest
	}
	return m
}

// decisive leaves out the threads where iterations, not time, end the runs.
func (m manifest) decisive() Settings {
	given := func(name string) bool { return m.Fixed.value(name) != "" || slices.Contains(m.Varied, name) }
	return slices.DeleteFunc(slices.Clone(m.Fixed), func(s Setting) bool {
		return s.Name == "threads" && given("iterations") && !given("time")
	})
}

func (m manifest) differenceFrom(wanted manifest) string {
	switch {
	case !slices.Equal(m.Problems, wanted.Problems):
		return "other problems"
	case m.Start != wanted.Start:
		return "another --start"
	case !slices.Equal(m.decisive(), wanted.decisive()):
		return fmt.Sprintf("other fixed settings (%s, not %s)", cmp.Or(m.Fixed.String(), "none"), cmp.Or(wanted.Fixed.String(), "none"))
	case !slices.Equal(m.Varied, wanted.Varied):
		return fmt.Sprintf("other fixed settings, as it varies %q and not %q", m.Varied, wanted.Varied)
	}
	return ""
}

func (s *Store) create(m manifest) error {
	entries, _ := os.ReadDir(s.Dir)
	// A hidden file may be what a kill left of our first write.
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !strings.HasPrefix(e.Name(), ".") }) {
		return fmt.Errorf("%s holds other files, and no study; choose an empty or new --dir", s.Dir)
	}
	s.manifest = m
	return cmp.Or(os.MkdirAll(s.Dir, 0o755), s.writeManifest())
}

func (s *Store) writeManifest() error {
	data, err := json.MarshalIndent(s.manifest, "", "  ")
	return cmp.Or(err, atomicfile.Write(filepath.Join(s.Dir, ManifestName), append(data, '\n')))
}

func (s *Store) inputPath(digest string) string {
	return filepath.Join(s.Dir, "inputs", digest+".json")
}

// keepInputs copies the problems into the folder, so that a cluster needs to see nothing else.
func (s *Store) keepInputs(plan *Plan) error {
	inputs := plan.problems
	if plan.start != nil {
		inputs = append(slices.Clone(inputs), *plan.start)
	}
	err := os.MkdirAll(filepath.Join(s.Dir, "inputs"), 0o755)
	for _, in := range inputs {
		if kept, _ := os.ReadFile(s.inputPath(in.digest)); err == nil && !bytes.Equal(kept, in.content) {
			err = atomicfile.Write(s.inputPath(in.digest), in.content)
		}
	}
	return err
}

func (s *Store) runPath(key string) string { return filepath.Join(s.Dir, "runs", key+".json") }

// Missing lists the runs that have no result. A file that a power cut left empty counts as none.
func (s *Store) Missing(runs []Run) ([]Run, error) {
	entries, err := os.ReadDir(filepath.Join(s.Dir, "runs"))
	if err != nil {
		return nil, err
	}
	present := make(map[string]bool, len(entries))
	for _, entry := range entries {
		present[strings.TrimSuffix(entry.Name(), ".json")] = true
	}
	return slices.DeleteFunc(slices.Clone(runs), func(run Run) bool {
		key := run.Key()
		if _, known := s.results[key]; known || !present[key] {
			return known
		}
		var result Result
		if text, err := textfile.Read(s.runPath(key)); err != nil || json.Unmarshal(text, &result) != nil || result.Key() != key {
			return false
		}
		s.results[key] = result
		return true
	}), nil
}

func (s *Store) save(result Result) error {
	key := result.Key()
	data, err := json.Marshal(result)
	if err = cmp.Or(err, atomicfile.WriteUnsynced(s.runPath(key), append(data, '\n'))); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.results[key] = result
	return nil
}
