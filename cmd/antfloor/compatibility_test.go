package main

import (
	"os"
	"path/filepath"
	"testing"
)

// The files in testdata/v1 are as users stored them. They are never written again: every release must open them.

func TestVersion1ProblemAndLayoutOpen(t *testing.T) {
	antfloor(t, "check", "testdata/v1/problem.json", "testdata/v1/layout.json").
		want(t, 0, "cost 105650 (handling 84650, rearrangement 21000)")
}

func TestVersion1StudyOpensWithoutRunningAgain(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "study")
	if err := os.CopyFS(dir, os.DirFS("testdata/v1/study")); err != nil {
		t.Fatal(err)
	}
	antfloor(t, "study", "testdata/v1/problem.json", "--vary", "beta=2,3",
		"--iterations", "2", "--ants", "5", "--seeds", "2", "--dir", dir).
		want(t, 0, "10.17%")
	stored := runFiles("testdata/v1/study")
	if len(runFiles(dir)) != len(stored) {
		t.Fatalf("there are now %d runs", len(runFiles(dir)))
	}
	for _, path := range stored {
		if readFile(t, filepath.Join(dir, "runs", filepath.Base(path))) != readFile(t, path) {
			t.Errorf("%s was run again", path)
		}
	}
}
