package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/spf13/pflag"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/internal/render/report"
)

// outputs are where a command's findings go.
type outputs struct {
	stdout io.Writer
	asJSON bool
	out    []string
}

func (o *outputs) addOutputFlags(set *pflag.FlagSet) {
	set.BoolVar(&o.asJSON, "json", false, "print JSON instead of text")
	set.StringArrayVar(&o.out, "out", nil, "also write a report (.html, .md, .json), or the raw files into a `folder`")
}

func isReport(path string) bool {
	return slices.Contains([]string{".html", ".md", ".json"}, strings.ToLower(filepath.Ext(path)))
}

// checkOutputs finds what would fail after the measurement, before it. It makes no folder yet.
func (o *outputs) checkOutputs() error {
	for _, path := range o.out {
		probe := path
		if !isReport(path) || slices.Contains(o.out, filepath.Dir(path)) {
			dir := path
			for _, err := os.Stat(dir); errors.Is(err, os.ErrNotExist) && dir != filepath.Dir(dir); _, err = os.Stat(dir) {
				dir = filepath.Dir(dir)
			}
			probe = filepath.Join(dir, "results.txt")
		}
		if err := atomicfile.Check(probe); err != nil {
			return fmt.Errorf("--out %s: %w", path, err)
		}
	}
	return nil
}

type finding interface {
	findings.Comparison | findings.Folder | findings.History | findings.Bisection |
		findings.Profiles | findings.Diffs | findings.Scaling | findings.Builds
}

// deliver prints what was found, and writes each --out. It returns command.ErrNo if failed is set.
func deliver[T finding](v *invocation, found T, document *report.Document, saveRaw func(dir string) error, failed bool) error {
	v.Progress.Clear()
	if err := write(&v.outputs, found, document, saveRaw); err != nil || !failed {
		return err
	}
	return command.ErrNo
}

func encode[T finding](found T) ([]byte, error) {
	var encoded bytes.Buffer
	err := json.MarshalEncode(jsontext.NewEncoder(&encoded, jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true)), found)
	return encoded.Bytes(), err
}

// writeComparison also leaves the JSON in each folder, for "antbench report".
func (o *outputs) writeComparison(found findings.Folder, raw rawFiles, rules findings.Rules) error {
	return cmp.Or(write(o, found.Comparison, present.Comparison(found.Comparison), func(dir string) error {
		return cmp.Or(raw.save(dir), saveFolder(dir, found))
	}), found.Outcome(rules))
}

func saveFolder(dir string, found findings.Folder) error {
	encoded, err := encode(found)
	if err != nil {
		return err
	}
	return cmp.Or(os.MkdirAll(dir, 0o755), atomicfile.Write(filepath.Join(dir, findings.ReportFile), encoded))
}

// withdrawReports takes the reports of earlier runs out of the folders that a comparison is to fill. It reads the
// arguments itself, as a run that ends at a misspelt flag must not leave one either.
func withdrawReports(args []string) error {
	var o outputs
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.ParseErrorsAllowlist.UnknownFlags = true
	o.addOutputFlags(set)
	help := set.BoolP("help", "h", false, "")
	set.SetOutput(io.Discard)
	// What is wrong with them is the command's to say.
	if _ = set.Parse(args); *help || len(args) == 0 || args[0] != "compare" {
		return nil
	}
	for _, dir := range o.folders() {
		if err := findings.Withdraw(dir); err != nil {
			return err
		}
	}
	return nil
}

func write[T finding](o *outputs, found T, document *report.Document, saveRaw func(dir string) error) error {
	encoded, err := encode(found)
	if err != nil {
		return err
	}
	var failures []error
	if o.asJSON {
		_, err := o.stdout.Write(encoded)
		failures = append(failures, err)
	} else {
		failures = append(failures, document.WriteText(o.stdout))
	}
	for _, dir := range o.folders() {
		failures = append(failures, os.MkdirAll(dir, 0o755), saveRaw(dir))
	}
	for _, path := range o.out {
		switch strings.ToLower(filepath.Ext(path)) {
		case ".json":
			failures = append(failures, atomicfile.Write(path, encoded))
		case ".md":
			failures = append(failures, atomicfile.Write(path, document.Markdown()))
		case ".html":
			page, err := document.HTML()
			if err == nil {
				err = atomicfile.Write(path, page)
			}
			failures = append(failures, err)
		}
	}
	return errors.Join(failures...)
}

func (o *outputs) folders() []string { return slices.DeleteFunc(slices.Clone(o.out), isReport) }

// rawFiles maps the name of a file, without .txt, to its samples.
type rawFiles map[string]*record.File

func (files rawFiles) save(dir string) error {
	for name, file := range files {
		if err := atomicfile.Write(filepath.Join(dir, name+".txt"), file.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

// samplesOf gathers a side's runs. A benchmark that was in no contest has its first rough run.
func samplesOf(side *suite.Side, contests []*paired.Contest) *record.File {
	var samples []record.Sample
	for _, benchmark := range side.Benchmarks {
		before := len(samples)
		for _, c := range contests {
			if i := slices.Index(c.Sides[:], side); i >= 0 && c.IDs[i] == benchmark.ID {
				samples = append(samples, c.Samples(i)...)
			}
		}
		if len(samples) == before {
			samples = append(samples, benchmark.Sample)
		}
	}
	return side.File(samples)
}
