package build

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/bench/internal/proc"
)

// module is a Go module of a tree, with the toolchain that builds it.
type module struct {
	dir, goCommand string
	env            []string
	settings       goSettings
	// flags are those of GOFLAGS, and then those after "--".
	flags Flags
	// graft holds the agent's files, unless ungrafted says why it cannot.
	graft     map[string][]byte
	ungrafted error
	// alignsFunctions says that the linker can start each function on a cache line.
	alignsFunctions bool
}

// goSettings are those of "go env" that a binary depends on.
type goSettings struct {
	GOOS, GOARCH, GOVERSION, GOFLAGS, GOAMD64, GOARM64, GOEXPERIMENT string //nolint:revive // as go spells them
	GOFIPS140, CGO_ENABLED, CGO_LDFLAGS, CC, GOROOT, GOMODCACHE      string //nolint:revive // as go spells them
}

func (t *Target) openModule(ctx context.Context, dir, workspace string) (*module, error) {
	// A go command that is killed leaves its temporary files behind.
	m := &module{dir: dir, goCommand: "go", env: []string{"GOWORK=" + workspace, "GOTMPDIR=" + t.scratch}}
	if t.Settings.GOAMD64 != "" {
		m.env = append(m.env, "GOAMD64="+t.Settings.GOAMD64)
	}
	if t.Settings.Go != "" {
		m.goCommand, m.env = t.Settings.Go, append(m.env, "GOTOOLCHAIN=local", "GOROOT=")
	}
	out, err := proc.Output(ctx, dir, m.env, m.goCommand, "env", "-json", "GOOS", "GOARCH",
		"GOVERSION", "GOFLAGS", "GOAMD64", "GOARM64", "GOEXPERIMENT",
		"GOFIPS140", "CGO_ENABLED", "CGO_LDFLAGS", "CC", "GOROOT", "GOMODCACHE")
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal([]byte(out), &m.settings); err != nil {
		return nil, fmt.Errorf("%s is not the go command: %w", m.goCommand, err)
	}
	root := m.settings.GOROOT
	if cache := m.settings.GOMODCACHE; cache != "" && strings.HasPrefix(root, cache+string(filepath.Separator)) {
		// A toolchain that go has downloaded is in the module cache, where it allows no overlay.
		root = filepath.Join(filepath.Dir(t.scratch), m.settings.GOVERSION)
		if err := os.Symlink(m.settings.GOROOT, root); err != nil && !os.IsExist(err) {
			return nil, err
		}
		m.goCommand, m.env = filepath.Join(root, "bin", "go"), append(m.env, "GOTOOLCHAIN=local", "GOROOT="+root)
	}
	m.flags = inherited(m.settings.GOFLAGS)
	m.flags.Build, m.flags.Test = append(m.flags.Build, t.Settings.Flags.Build...), append(m.flags.Test, t.Settings.Flags.Test...)
	linker, _ := os.ReadFile(filepath.Join(root, "src", "cmd", "link", "internal", "ld", "main.go"))
	m.alignsFunctions = strings.Contains(string(linker), `"funcalign"`)
	m.graft, m.ungrafted = agent.Files(root)
	return m, nil
}

// Command is how go test would start a binary: for another system, through go_GOOS_GOARCH_exec if there is one.
func (p *Package) Command(binary string) []string {
	if s := p.module.settings; s.GOOS != runtime.GOOS || s.GOARCH != runtime.GOARCH {
		if starter, err := exec.LookPath("go_" + s.GOOS + "_" + s.GOARCH + "_exec"); err == nil {
			return []string{starter, binary}
		}
	}
	return []string{binary}
}

// FindGo takes a go command, or the folder of a toolchain, and returns the command's whole path.
func FindGo(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "bin", "go")
	}
	found, err := exec.LookPath(path)
	if err != nil {
		return "", fmt.Errorf("go=%s: there is no such go command", path)
	}
	return filepath.Abs(found)
}
