package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// plant is a statement that runs in one of every period calls of a subject's function. Both sides of a trial have it,
// and differ only in the period.
type plant struct {
	statement string
	period    int
}

const never = 1 << 30

// The statements.
const (
	idling    = "if plantedPeriod < 0 { plantedNumber++ }"
	computing = "if plantedDue() { x := plantedNumber; for i := 0; i < 20000; i++ { x = (x ^ i) * 16777619 }; plantedNumber = x }"
	allocates = "if plantedDue() { for i := 0; i < 100; i++ { plantedBytes = make([]byte, 256) } }"
	calling   = "if plantedDue() { for i := 0; i < 100; i++ { plantedCall() } }"
	sleeping  = "if plantedDue() { plantedSleep(1e6) }"
	locking   = "plantedLock.Lock(); defer plantedLock.Unlock(); for x, i := plantedNumber, " +
		"0; i < 20000; i++ { x = (x ^ i) * 16777619; if x == 1 { plantedNumber++ } }"
	littering = "plantedLitter()"
	sharing   = "for i := 0; i < 200; i++ { plantedShared.Add(1) }"
)

const plantedFile = `package %s

import (
	"math/rand/v2"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

var (
	plantedPeriod, plantedCount, plantedNumber = %d, 0, 0
	plantedBytes                               []byte
	plantedCall, plantedSleep, plantedDraw     = os.Getppid, time.Sleep, rand.IntN
	plantedLock                                sync.Mutex
	plantedShared                              atomic.Int64
	plantedHeap                                [1 << 18]atomic.Value
)

func plantedDue() bool {
	%s
}

func plantedLitter() {
	for i := 0; i < 8; i++ {
		plantedHeap[rand.IntN(len(plantedHeap))].Store(new([8]*int))
	}
	plantedHeap[0].Store(&make([][8]*int, 400)[0])
}
`

// dueness draws by chance where there are threads, which would slow each other on a shared counter.
func dueness(isThreaded bool) string {
	if isThreaded {
		return "return plantedDraw(plantedPeriod) == 0"
	}
	return "if plantedCount++; plantedCount < plantedPeriod {\n\t\treturn false\n\t}\n\tplantedCount = 0\n\treturn true"
}

// sow returns the files of the subject's package that the plant changes. dir has them as they were published.
func (s subject) sow(dir string, p plant) (fixture.Files, error) {
	statements := map[string]string{s.function: p.statement}
	if s.bystander != "" {
		statements[s.bystander] = idling
	}
	files := fixture.Files{"planted.go": fmt.Sprintf(plantedFile, s.clone, p.period, dueness(s.kind != serial))}
	paths, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		for _, declaration := range slices.Backward(file.Decls) {
			if f, ok := declaration.(*ast.FuncDecl); ok && statements[declaredName(f)] != "" {
				source = slices.Insert(source, int(f.Body.Lbrace-file.FileStart)+1, []byte("\n"+statements[declaredName(f)])...)
				files[filepath.Base(path)] = string(source)
				delete(statements, declaredName(f))
			}
		}
	}
	if len(statements) > 0 {
		return nil, fmt.Errorf("%s has no function %s", dir, slices.Sorted(maps.Keys(statements)))
	}
	return files, nil
}

func declaredName(f *ast.FuncDecl) string {
	if f.Recv == nil {
		return f.Name.Name
	}
	receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*"), "[")
	return receiver + "." + f.Name.Name
}
