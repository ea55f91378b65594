package gate_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

func TestTrapsAndDumpsOnArm64(t *testing.T) {
	fixture.Long(t)
	if runtime.GOARCH == "arm64" {
		t.Skip("all other tests do that here")
	}
	qemu, err := exec.LookPath("qemu-aarch64")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("needs qemu-aarch64")
	} else if err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	if err := os.Symlink(qemu, filepath.Join(bin, "go_linux_arm64_exec")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("GOARCH", "arm64")
	for _, c := range []change{lateFunction, fileReadLate, tunedInInit, siblings, sharedCache, reusedSlots} {
		t.Run(c.name, c.check)
	}
}
