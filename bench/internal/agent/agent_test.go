package agent

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// Where the agent does not compile, antbench falls back on plain runs, and no other test would notice on Linux.
func TestTheAgentCompilesForOtherSystems(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles the standard library")
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	files, filesErr := Files(strings.TrimSpace(string(root)))
	texts := fixture.Files{}
	for path, content := range files {
		texts[filepath.Base(path)] = string(content)
	}
	overlay, overlayErr := fixture.Overlay(t.TempDir(), filepath.Join(strings.TrimSpace(string(root)), "src", "testing"), texts)
	if err := cmp.Or(err, filesErr, overlayErr); err != nil {
		t.Fatal(err)
	}
	// These are the flags of scripts/lint, whose compiled packages Go has cached.
	build := exec.Command("go", "build", "-gcflags=all=-N -l -dwarf=false", overlay, "testing")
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
