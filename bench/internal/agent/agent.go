// Package agent grafts a small agent onto package testing, in the build and never on disk. Through it antbench
// calls a benchmark for as many operations as it likes, in a process that stays alive between the calls.
package agent

import (
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

//go:embed graft
var graft embed.FS

// Variables that the agent reads.
const (
	// CommandsEnv names the pipe with the commands, or is "-" for standard input. Without it the agent sleeps.
	CommandsEnv = "ANTBENCH_COMMANDS"
	// FilesEnv makes the agent report each file that the process opens.
	FilesEnv = "ANTBENCH_FILES"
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
	parts, wrapped := []string{"agent.go", "watch.go"}, []string{"run1", "StartTimer", "StopTimer", "ResetTimer"}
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
			return nil, fmt.Errorf("package testing in %s is not as this antbench knows it (%s); install a newer antbench", goroot, strings.TrimSpace(edit[0]))
		}
		text = strings.Replace(text, edit[0], edit[1], 1)
	}
	files := map[string][]byte{filepath.Join(dir, "benchmark.go"): []byte(text)}
	for _, part := range parts {
		source, err := graft.ReadFile("graft/" + part)
		if err != nil {
			return nil, err
		}
		files[filepath.Join(dir, "antbench_"+part)] = []byte(strings.TrimPrefix(string(source), "//go:build ignore"))
	}
	return files, nil
}
