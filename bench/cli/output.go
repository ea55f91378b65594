package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/atomicfile"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/report"
)

func isReport(path string) bool {
	return slices.Contains([]string{".html", ".md", ".json"}, strings.ToLower(filepath.Ext(path)))
}

// checkOutputs finds what would fail after the measurement, before it. It makes no folder yet.
func (v *invocation) checkOutputs() error {
	for _, path := range v.out {
		probe := path
		if !isReport(path) || slices.Contains(v.out, filepath.Dir(path)) {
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
	findings.Comparison | findings.History | findings.Bisection | findings.Profiles | findings.Diffs | findings.Scaling | findings.Builds
}

// deliver prints what was found, and writes each --out. It returns command.ErrNo if failed is set.
func deliver[T finding](v *invocation, found T, document *report.Document, saveRaw func(dir string) error, failed bool) error {
	v.Progress.Clear()
	var encoded bytes.Buffer
	if err := json.MarshalEncode(jsontext.NewEncoder(&encoded, jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true)), found); err != nil {
		return err
	}
	var failures []error
	if v.asJSON {
		_, err := v.stdout.Write(encoded.Bytes())
		failures = append(failures, err)
	} else {
		failures = append(failures, document.WriteText(v.stdout))
	}
	for _, dir := range v.folders() {
		failures = append(failures, os.MkdirAll(dir, 0o755), saveRaw(dir))
	}
	for _, path := range v.out {
		switch strings.ToLower(filepath.Ext(path)) {
		case ".json":
			failures = append(failures, atomicfile.Write(path, encoded.Bytes()))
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
	if err := errors.Join(failures...); err != nil || !failed {
		return err
	}
	return command.ErrNo
}

func (v *invocation) folders() []string { return slices.DeleteFunc(slices.Clone(v.out), isReport) }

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
			if i := slices.Index(c.Sides[:], side); i >= 0 && c.ID == benchmark.ID {
				samples = append(samples, c.Samples[i]...)
			}
		}
		if len(samples) == before {
			samples = append(samples, benchmark)
		}
	}
	return side.File(samples)
}
