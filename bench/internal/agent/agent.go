// Package agent grafts a small agent onto package testing, in the build and never on disk. Through it antbench
// calls a benchmark for as many operations as it likes, in a process that stays alive between the calls.
package agent

import (
	"cmp"
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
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

// Files returns what to show the go command in place of, or beside, the files of package testing in goroot.
func Files(goroot string) (map[string][]byte, error) {
	dir := filepath.Join(goroot, "src", "testing")
	original, err := os.ReadFile(filepath.Join(dir, "benchmark.go"))
	if err != nil {
		return nil, err
	}
	text := string(original)
	parts, wrapped := []string{"agent.go", "watch.go", "trace_off.go", "trace_linux.go", "dump_linux.go", "trap_linux_amd64.s", "trap_linux_arm64.s"}, []string{"run1", "StartTimer", "StopTimer", "ResetTimer"}
	if strings.Contains(text, "b.loop.n == 0") {
		parts, wrapped = append(parts, "loop.go"), append(wrapped, "loopSlowPath")
	}
	parts = append(parts, map[bool]string{true: "core_linux.go", false: "core_other.go"}[runtime.GOOS == "linux"])
	edits := [][2]string{{"\truntime.GC()\n", "\tantbenchCollect()\n"}}
	for _, method := range wrapped {
		edits = append(edits, [2]string{"func (b *B) " + method + "(", "func (b *B) antbench" + strings.ToUpper(method[:1]) + method[1:] + "("})
	}
	for _, edit := range edits {
		if strings.Count(text, edit[0]) != 1 {
			return nil, unknown(goroot, edit[0])
		}
		text = strings.Replace(text, edit[0], edit[1], 1)
	}
	main, err := os.ReadFile(filepath.Join(dir, "testing.go"))
	if err != nil || !mainStart.Match(main) {
		return nil, cmp.Or(err, unknown(goroot, "func MainStart"))
	}
	files := map[string][]byte{
		filepath.Join(dir, "benchmark.go"): []byte(text),
		filepath.Join(dir, "testing.go"):   mainStart.ReplaceAll(main, []byte("$0 antbenchInitialised()")),
	}
	for _, part := range parts {
		source, err := graft.ReadFile("graft/" + part)
		if err != nil {
			return nil, err
		}
		files[filepath.Join(dir, "antbench_"+part)] = ignored.ReplaceAll(source, []byte("$1"))
	}
	return files, nil
}

var (
	mainStart = regexp.MustCompile(`(?m)^func MainStart\(.*\{$`)
	// ignored keeps the rest of a constraint, which the line after it spells out.
	ignored = regexp.MustCompile(`^//go:build ignore\n(?:\n// In package testing: (.*))?`)
)

func unknown(goroot, missing string) error {
	return fmt.Errorf("package testing in %s is not as this antbench knows it (%s); install a newer antbench", goroot, strings.TrimSpace(missing))
}
