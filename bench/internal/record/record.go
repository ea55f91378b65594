// Package record holds samples, and keeps them in the Go benchmark format.
package record

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchunit"
)

// Seconds is the unit of time, as golang.org/x/perf spells it.
const Seconds = "sec/op"

// ID names a benchmark, without "Benchmark" before it or the GOMAXPROCS after it.
type ID struct {
	Package string `json:"package"`
	Name    string `json:"benchmark"`
}

func (id ID) String() string { return "Benchmark" + id.Name + " in " + id.Package }

// Function is the top-level function that holds the benchmark.
func (id ID) Function() string {
	name, _, _ := strings.Cut(id.Name, "/")
	return "Benchmark" + name
}

// Covers reports whether another is this benchmark or one inside it. Without a name, it stands for its whole package.
func (id ID) Covers(other ID) bool {
	return id.Package == other.Package && (id.Name == "" || strings.HasPrefix(other.Name+"/", id.Name+"/"))
}

// Sample is one run of a benchmark.
type Sample struct {
	ID
	Iterations int
	// Procs is its GOMAXPROCS, or 0 if that is not known.
	Procs  int
	Values []benchfmt.Value
}

// Value returns the measurement in a tidied unit, such as sec/op.
func (s *Sample) Value(unit string) (float64, bool) {
	for _, v := range s.Values {
		if v.Unit == unit {
			return v.Value, true
		}
	}
	return 0, false
}

// Seconds is the time of one operation, or 0 if the benchmark reports none.
func (s *Sample) Seconds() float64 {
	seconds, _ := s.Value(Seconds)
	return seconds
}

// Only is the sample with some of its units.
func (s Sample) Only(keeps func(unit string) bool) Sample {
	s.Values = slices.DeleteFunc(slices.Clone(s.Values), func(v benchfmt.Value) bool { return !keeps(v.Unit) })
	return s
}

// Units lists those of some samples, in the order in which they first come.
func Units(samples ...Sample) (units []string) {
	for _, s := range samples {
		for _, v := range s.Values {
			if !slices.Contains(units, v.Unit) {
				units = append(units, v.Unit)
			}
		}
	}
	return units
}

// NewSample takes the finite values of a parsed line.
func NewSample(id ID, procs int, result *benchfmt.Result) Sample {
	sample := Sample{ID: id, Iterations: result.Iters, Procs: procs}
	for _, v := range result.Values {
		// The reader leaves a unit untidied where the value is 0.
		_, v.Unit = benchunit.Tidy(1, v.Unit)
		if !math.IsNaN(v.Value) && !math.IsInf(v.Value, 0) {
			sample.Values = append(sample.Values, v)
		}
	}
	return sample
}

// Setting is one "key: value" line of a file.
type Setting struct {
	Key, Value string
}

// File is all samples of one side.
type File struct {
	Settings []Setting
	Units    benchfmt.UnitMetadataMap
	Samples  []Sample
	// Failure says how a saved run went wrong, or is empty.
	Failure string
}

// Setting returns the value of a key, or "".
func (f *File) Setting(key string) string {
	for _, s := range f.Settings {
		if s.Key == key {
			return s.Value
		}
	}
	return ""
}

// Bytes is the file in the Go benchmark format.
func (f *File) Bytes() []byte {
	var out bytes.Buffer
	writer := benchfmt.NewWriter(&out)
	// Writing to a buffer cannot fail.
	for _, unit := range slices.SortedFunc(maps.Values(f.Units), func(a, b *benchfmt.UnitMetadata) int {
		return cmp.Or(cmp.Compare(a.Unit, b.Unit), cmp.Compare(a.Key, b.Key))
	}) {
		_ = writer.Write(unit)
	}
	for _, s := range slices.SortedStableFunc(slices.Values(f.Samples), func(a, b Sample) int {
		return cmp.Compare(a.Package, b.Package)
	}) {
		result := benchfmt.Result{Name: benchfmt.Name(s.Name + ProcsSuffix(s.Procs)), Iters: s.Iterations, Values: s.Values}
		for _, setting := range append(slices.Clone(f.Settings), Setting{"pkg", s.Package}) {
			result.Config = append(result.Config, benchfmt.Config{Key: setting.Key, Value: []byte(setting.Value), File: true})
		}
		_ = writer.Write(&result)
	}
	return out.Bytes()
}

// Mismatches warns of what differs between two files of samples, other than the code.
func Mismatches(base, head []Setting) (warnings []string) {
	for _, setting := range [][2]string{
		{"cpu", "CPUs"}, {"goos", "operating systems"}, {"goarch", "architectures"}, {"go", "Go versions"},
	} {
		a, b := (&File{Settings: base}).Setting(setting[0]), (&File{Settings: head}).Setting(setting[0])
		if a != b && a != "" && b != "" {
			warnings = append(warnings, fmt.Sprintf("the two sides come from different %s: %s and %s", setting[1], a, b))
		}
	}
	return warnings
}
