package cli

import "testing"

// The files in testdata are as users stored them. They are never written again: every release must open them.

func TestVersion1RecordsOpen(t *testing.T) {
	antbench(t, ".", "compare", "testdata/v1/base.txt", "testdata/v1/head.txt").
		want(0, "example.com/m", " Sum ", "10.64µs ±13%", "9.651µs ±14%", "n=36")
}

func TestVersion1ProfilesOpen(t *testing.T) {
	antbench(t, ".", "diff", "testdata/v1/profiles", "testdata/v1/profiles").want(0, "Sum (example.com/m), cpu profile: 10.64µs → 10.64µs")
}

func TestVersion1ShardsOpen(t *testing.T) {
	antbench(t, "", "report", "testdata/v1/shard").want(1, "+100.0%")
}

func TestShardsWithARecordOpen(t *testing.T) {
	antbench(t, "", "report", "testdata/v2/shard").want(1, "+100.0%", "1 unchanged", "no database")
	antbench(t, "", "report", "testdata/v2/shard", "--threshold", "200%").want(0, "2 same")
}
