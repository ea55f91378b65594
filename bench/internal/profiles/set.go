// Package profiles takes, saves, summarises and compares the profiles of benchmarks.
package profiles

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/internal/files/textfile"
)

// Kind is a kind of profile.
type Kind string

// The kinds.
const (
	CPU   Kind = "cpu"
	Alloc Kind = "alloc"
	Mutex Kind = "mutex"
	Block Kind = "block"
)

// Metric is one column of a profile, and its unit once it is divided by the operations.
type Metric struct {
	Unit       string
	sampleType string
	scale      float64
}

// Metrics lists what a kind of profile measures.
func (k Kind) Metrics() []Metric {
	switch k {
	case CPU:
		return []Metric{{record.Seconds, "cpu", 1e-9}}
	case Alloc:
		return []Metric{{"B/op", "alloc_space", 1}, {"allocs/op", "alloc_objects", 1}}
	case Mutex, Block:
		return []Metric{{string(k) + "-sec/op", "delay", 1e-9}}
	}
	return nil
}

// roundLabel numbers the process that a sample came from. The spread between rounds tells noise from change.
const roundLabel = "round"

// whereLabel says what a time was spent on. Profiles that are older than it hold the CPU's time only.
const whereLabel = "where"

// Profile is a standard pprof profile of several rounds, each of equally many operations.
type Profile struct {
	ID                 record.ID
	Kind               Kind
	Rounds, Operations int
	*profile.Profile
	// Printed has the totals that go test prints, by their unit, where they were taken. A profile's own lack the set-up,
	// and count tiny objects by the block.
	Printed map[string]float64

	literals literals
	// weights scale its rounds, if there are any.
	weights []float64
}

// Set is the profiles of one side.
type Set struct {
	Facts    []record.Setting
	Profiles []*Profile
	// Sources finds the text of a line, and may be nil.
	Sources *Sources
}

// Fact returns the value of a key, or "".
func (s *Set) Fact(key string) string { return (&record.File{Settings: s.Facts}).Setting(key) }

// Find returns nil if the set lacks that profile.
func (s *Set) Find(id record.ID, kind Kind) *Profile {
	if i := slices.IndexFunc(s.Profiles, func(p *Profile) bool { return p.ID == id && p.Kind == kind }); i >= 0 {
		return s.Profiles[i]
	}
	return nil
}

// Renew takes another set's profiles in place of those that it has of the same benchmark and kind.
func (s *Set) Renew(from *Set) {
	for i, p := range s.Profiles {
		s.Profiles[i] = cmp.Or(from.Find(p.ID, p.Kind), p)
	}
}

// A saved profile says what it is in its comments, which "go tool pprof -comments" shows.
const (
	formatKey     = "antbench"
	formatVersion = 1
	printedKey    = "go-test-"
	extension     = ".pprof"
	// mostSavedRounds bounds the memory that a damaged file can ask for.
	mostSavedRounds = 256
)

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9=.-]+`)

// FileName is readable, and its hash keeps apart the names that it would otherwise confuse.
func (p *Profile) FileName() string {
	name := unsafeInName.ReplaceAllString(p.ID.Name, "_")
	sum := sha256.Sum256([]byte(p.ID.String()))
	return fmt.Sprintf("%.80s.%x.%s%s", name, sum[:3], p.Kind, extension)
}

// Save writes each profile into dir.
func (s *Set) Save(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for _, p := range s.Profiles {
		p.Comments = nil
		for _, setting := range append([]record.Setting{
			{Key: formatKey, Value: strconv.Itoa(formatVersion)}, {Key: "pkg", Value: p.ID.Package}, {Key: "benchmark", Value: p.ID.Name},
			{Key: "kind", Value: string(p.Kind)}, {Key: "rounds", Value: strconv.Itoa(p.Rounds)},
			{Key: "operations-per-round", Value: strconv.Itoa(p.Operations)},
		}, s.Facts...) {
			p.Comments = append(p.Comments, setting.Key+": "+setting.Value)
		}
		for _, unit := range slices.Sorted(maps.Keys(p.Printed)) {
			p.Comments = append(p.Comments, fmt.Sprintf("%s%s: %g", printedKey, unit, p.Printed[unit]))
		}
		p.Comments = append(p.Comments, p.literals.comments()...)
		var data bytes.Buffer
		if err := cmp.Or(p.Write(&data), atomicfile.Write(filepath.Join(dir, p.FileName()), data.Bytes())); err != nil {
			return err
		}
	}
	return nil
}

// Load reads a folder that Save wrote, or one file of it.
func Load(path string) (*Set, error) {
	paths := []string{path}
	if entries, err := os.ReadDir(path); err == nil {
		paths = nil
		for _, entry := range entries {
			if filepath.Ext(entry.Name()) == extension {
				paths = append(paths, filepath.Join(path, entry.Name()))
			}
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s: there is no %s file; save some with: antbench profile --out FOLDER", path, extension)
	}
	set := &Set{}
	for _, file := range paths {
		data, err := textfile.ReadBytes(file)
		if err != nil {
			return nil, err
		}
		if err := set.add(data); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
	}
	return set, nil
}

func (s *Set) add(data []byte) error {
	if unzipped, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		if data, err = io.ReadAll(io.LimitReader(unzipped, textfile.MaxSize+1)); err != nil || len(data) > textfile.MaxSize {
			return fmt.Errorf("the profile is cut short, or unpacks to over %d MB", textfile.MaxSize>>20)
		}
	}
	parsed, err := profile.ParseUncompressed(data)
	if err != nil || parsed.CheckValid() != nil {
		return errors.New("this is not a pprof profile")
	}
	var comments record.File
	named := literals{}
	for _, comment := range parsed.Comments {
		if key, value, _ := strings.Cut(comment, ": "); !named.read(comment) {
			comments.Settings = append(comments.Settings, record.Setting{Key: key, Value: value})
		}
	}
	number := func(key string) int {
		n, _ := strconv.Atoi(comments.Setting(key))
		return n
	}
	p := &Profile{
		ID: record.ID{Package: comments.Setting("pkg"), Name: comments.Setting("benchmark")}, Kind: Kind(comments.Setting("kind")),
		Rounds: number("rounds"), Operations: number("operations-per-round"),
		Profile: parsed, Printed: map[string]float64{}, literals: named,
	}
	for _, metric := range p.Kind.Metrics() {
		if value, err := strconv.ParseFloat(comments.Setting(printedKey+metric.Unit),
			64); err == nil && value >= 0 && !math.IsInf(value, 0) {
			p.Printed[metric.Unit] = value
		}
	}
	switch {
	case number(formatKey) > formatVersion:
		return fmt.Errorf("the profile has version %d, and this antbench reads up to %d; install a newer one",
			number(formatKey), formatVersion)
	case p.Rounds < 1 || p.Rounds > mostSavedRounds || p.Operations < 1 ||
		p.Kind.Metrics() == nil || p.column(p.Kind.Metrics()[0].sampleType) < 0:
		return errors.New("the profile does not say how many operations it covers; save it with: antbench profile --out FOLDER")
	}
	s.Facts, s.Profiles = comments.Settings, append(s.Profiles, p)
	return nil
}

func (p *Profile) column(sampleType string) int {
	return slices.IndexFunc(p.SampleType, func(t *profile.ValueType) bool { return t.Type == sampleType })
}

// SaveMerged writes the profiles, which are of one kind, as a single one.
func (s *Set) SaveMerged(path string) error {
	var all []*profile.Profile
	for _, p := range s.Profiles {
		all = append(all, p.Profile)
	}
	merged, err := profile.Merge(all)
	if err != nil {
		return err
	}
	var data bytes.Buffer
	return cmp.Or(merged.Write(&data), atomicfile.Write(path, data.Bytes()))
}
