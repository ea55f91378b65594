package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/export"
	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/draw"
	"github.com/antfloor/antfloor/solver/format"
	"github.com/antfloor/antfloor/solver/layout"
)

type solution struct {
	problem *layout.Problem
	result  *solver.Result
	seed    uint64
}

// writers has one entry for each extension that --out takes.
var writers = map[string]func(solution, io.Writer) error{
	".json": solution.writeJSON,
	".csv":  ofLayout(export.WriteCSV),
	".xlsx": ofLayout(export.WriteXLSX),
	".svg":  ofLayout(draw.SVG),
	".dxf":  ofLayout(draw.DXF),
	".html": func(s solution, w io.Writer) error { return draw.HTML(w, s.problem, s.result) },
}

func ofLayout(write func(io.Writer, *layout.Problem, *layout.Layout) error) func(solution, io.Writer) error {
	return func(s solution, w io.Writer) error { return write(w, s.problem, s.result.Layout) }
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// checkOutputs finds what would fail after the search, before it.
func checkOutputs(paths, inputs []string) error {
	for _, path := range paths {
		if writers[extension(path)] == nil {
			return fmt.Errorf("--out %s: the name must end in one of %s", path, strings.Join(slices.Sorted(maps.Keys(writers)), ", "))
		}
		if err := checkWritable(path, inputs); err != nil {
			return err
		}
	}
	return nil
}

func checkWritable(path string, inputs []string) error {
	if existing, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(existing, info) {
				return fmt.Errorf("cannot write %s: it is an input too, and would be lost; choose another name", path)
			}
		}
	}
	return atomicfile.Check(path)
}

// save goes on after a failure, so that one bad path does not lose the search.
func (s solution) save(paths []string) error {
	var failures []error
	for _, path := range paths {
		failures = append(failures, saveFile(path, func(w io.Writer) error { return writers[extension(path)](s, w) }))
	}
	return errors.Join(failures...)
}

func saveFile(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Write(path, content.Bytes())
}

func (s solution) writeJSON(w io.Writer) error {
	r := s.result
	return format.WriteLayout(w, s.problem, r.Layout, &format.Run{
		Method: string(r.Method), Seed: s.seed, Threads: r.Threads, Kernels: r.Kernels, Seconds: r.Elapsed.Seconds(), Ants: r.Ants,
	})
}
