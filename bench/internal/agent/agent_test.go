package agent

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Where the agent does not compile, antbench falls back on plain runs, and no other test would notice on Linux.
func TestTheAgentCompilesForOtherSystems(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles the standard library")
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	files, filesErr := Files(strings.TrimSpace(string(root)))
	dir, replace := t.TempDir(), map[string]string{}
	for path, content := range files {
		replace[path] = filepath.Join(dir, filepath.Base(path))
		err = cmp.Or(err, os.WriteFile(replace[path], content, 0o600))
	}
	overlay, jsonErr := json.Marshal(struct{ Replace map[string]string }{replace})
	if err := cmp.Or(err, filesErr, jsonErr, os.WriteFile(filepath.Join(dir, "overlay.json"), overlay, 0o600)); err != nil {
		t.Fatal(err)
	}
	// These are the flags of scripts/lint, whose compiled packages Go has cached.
	build := exec.Command("go", "build", "-gcflags=all=-N -l -dwarf=false", "-overlay", filepath.Join(dir, "overlay.json"), "testing")
	build.Env = append(os.Environ(), "GOOS=windows", "GOARCH=arm64")
	if out, err := build.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestAnUnknownPackageTestingIsNamed(t *testing.T) {
	if _, err := rewire([]byte("package testing\n"), true); err == nil || !strings.Contains(err.Error(), "not as this antbench knows it") {
		t.Errorf("got %v", err)
	}
}
