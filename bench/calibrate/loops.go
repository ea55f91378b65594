package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// An interval of ±1% can only be checked against a change that is known more exactly than that. Work that is added to
// a library is not, so each benchmark's loop runs more operations than it counts. Both sides have the same code for
// that, and differ in one number.

const loopsFile = `package %s

import (
	"math/rand/v2"
	"testing"
)

var (
	plantedExtra, plantedOdds = float64(%g), uint32(%d)
	plantedFor, plantedTotal  int
)

func plantedN(n int) int {
	if n != plantedFor {
		plantedRound(n)
	}
	return plantedTotal
}

//go:noinline
func plantedRound(n int) { plantedFor, plantedTotal = n, int(float64(n)*(1+plantedExtra)+rand.Float64()) }

func plantedNext(pb *testing.PB) bool { return rand.Uint32() < plantedOdds || pb.Next() }
`

var (
	loopBound     = regexp.MustCompile(`(<|>=|range) b\.N\b`)
	parallelLoop  = regexp.MustCompile(`\bpb\.Next\(\)`)
	packageClause = regexp.MustCompile(`(?m)^package (\w+)`)
)

// lengthened returns the files with which every benchmark below root does a share more work.
func lengthened(root string, share float64) (fixture.Files, error) {
	files := fixture.Files{}
	return files, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if isTest, _ := filepath.Match("*_test.go", filepath.Base(path)); err != nil || !isTest {
			return err
		}
		source, err := os.ReadFile(path)
		planted := parallelLoop.ReplaceAll(loopBound.ReplaceAll(source, []byte("$1 plantedN(b.N)")), []byte("plantedNext(pb)"))
		if clause := packageClause.FindSubmatch(source); len(planted) != len(source) && clause != nil {
			name, _ := filepath.Rel(root, path) // it is below root
			files[name] = string(planted)
			helper := filepath.Join(filepath.Dir(name), "planted_"+string(clause[1])+"_test.go")
			files[helper] = fmt.Sprintf(loopsFile, clause[1], share, int64(share/(1+share)*(1<<32)))
		}
		return err
	})
}

// moved is a function that runs once. With it, each link order of the head differs from the base's.
func moved(pkg string) fixture.Files {
	const text = "package %s\n\nvar plantedHook func(int) int\n\nfunc init() " +
		"{\n\tplantedHook = func(x int) int { return x*x + 7 }\n\tplantedHook(1)\n}\n"
	return fixture.Files{"a_moved.go": fmt.Sprintf(text, pkg)}
}
