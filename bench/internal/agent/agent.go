// Package agent grafts a small agent onto package testing, in the build and never on disk. Through it antbench
// calls a benchmark for as many operations as it likes, in a process that stays alive between the calls.
package agent

import (
	"bytes"
	"cmp"
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

//go:embed graft
var graft embed.FS

// Variables that the agent reads.
const (
	// CommandsEnv names the pipe with the commands, or is "-" for standard input. Without it the agent sleeps.
	CommandsEnv = "ANTBENCH_COMMANDS"
	// DumpEnv makes a traced binary write its memory to that path once all packages are initialised, and exit.
	DumpEnv = "ANTBENCH_DUMP"
)

// Marker starts each of the agent's messages on standard output.
const Marker = "\x16antbench "

// TraceCategory is that of the messages "turn", "on", "off" and "reset", by which an execution trace shows the timer.
const TraceCategory = "antbench timer"

// Ended tells an agent, through the pipe of a shared core, that the other needs it no more.
const Ended = "e"

// Files returns what to show the go command in place of, or beside, the files of package testing in goroot.
func Files(goroot string) (map[string][]byte, error) {
	dir := filepath.Join(goroot, "src", "testing")
	benchmark, err := os.ReadFile(filepath.Join(dir, "benchmark.go"))
	if err != nil {
		return nil, err
	}
	hasLoop := bytes.Contains(benchmark, []byte("b.loop.n == 0"))
	if benchmark, err = rewire(benchmark, hasLoop); err != nil {
		return nil, err
	}
	main, err := os.ReadFile(filepath.Join(dir, "testing.go"))
	if err != nil || !mainStart.Match(main) {
		return nil, cmp.Or(err, unknown("func MainStart"))
	}
	files := map[string][]byte{
		filepath.Join(dir, "benchmark.go"): benchmark,
		filepath.Join(dir, "testing.go"):   mainStart.ReplaceAll(main, []byte("$0 antbenchInitialised()")),
	}
	parts, err := graft.ReadDir("graft")
	for _, part := range parts {
		source, readErr := graft.ReadFile("graft/" + part.Name())
		if err = cmp.Or(err, readErr); hasLoop || part.Name() != "loop.go" {
			files[filepath.Join(dir, FilePrefix+part.Name())] = ignored.ReplaceAll(source, []byte("$1"))
		}
	}
	return files, err
}

// FilePrefix starts the name of each file that is added to package testing.
const FilePrefix = "antbench_"

// rewire renames the methods that the agent wraps, and gives the timer the agent's clock.
func rewire(source []byte, hasLoop bool) ([]byte, error) {
	wrapped := []string{"run1", "runN", "StartTimer", "StopTimer", "ResetTimer", "Elapsed", "RunParallel"}
	edits := [][2]string{
		{"\truntime.GC()\n", "\tantbenchCollect()\n"},
		{"b.start = highPrecisionTimeNow()", "b.start = antbenchNow()"}, {"highPrecisionTimeSince(b.start)", "antbenchSince(b.start)"},
		// A PB fills a cache line: a worker that waits for its core can be preempted, and the next one's would lie beside it.
		{"type PB struct {", "type PB struct { antbench *antbenchWorker; _ [24]byte"},
		{"\tbody(pb)\n", "\tpb.antbenchJoin(p, numProcs); defer pb.antbench.leave(); body(pb)\n"},
		{"func (pb *PB) Next(", "func (pb *PB) antbenchNext("},
	}
	if hasLoop {
		wrapped = append(wrapped, "loopSlowPath")
	}
	for _, method := range wrapped {
		edits = append(edits, [2]string{
			"func (b *B) " + method + "(", "func (b *B) antbench" + strings.ToUpper(method[:1]) + method[1:] + "(",
		})
	}
	for _, edit := range edits {
		if !bytes.Contains(source, []byte(edit[0])) {
			return nil, unknown(edit[0])
		}
		source = bytes.ReplaceAll(source, []byte(edit[0]), []byte(edit[1]))
	}
	return source, nil
}

var (
	mainStart = regexp.MustCompile(`(?m)^func MainStart\(.*\{$`)
	// ignored keeps the rest of a constraint, which the line after it spells out.
	ignored = regexp.MustCompile(`^//go:build ignore\n(?:\n// In package testing: (.*))?`)
)

func unknown(missing string) error {
	return fmt.Errorf("package testing is not as this antbench knows it (%s)", strings.TrimSpace(missing))
}
