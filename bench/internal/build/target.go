// Package build turns a tree of sources into test binaries, in as many link layouts as are asked for.
package build

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// Settings are the go command's flags for one build. Each may be empty.
type Settings struct {
	Tags, GOAMD64, GCFlags, LDFlags, PGO string
}

// Target is one tree, built one way.
type Target struct {
	Tree      *source.Tree
	Settings  Settings
	Packages  []*Package
	GoVersion string
	cache     Cache
	scratch   string
	flags     []string
	// goEnv holds the settings of the go command that a binary depends on.
	goEnv string
}

// Package is a package with benchmarks.
type Package struct {
	Path, Dir string
	target    *Target
	flags     []string
	// fingerprint covers the compiled code of all that is linked in, so equal commits and settings share binaries.
	fingerprint string
	binaries    sync.Map // layout → func() (string, error)
	learnLinker sync.Once
	linker      *linker
}

// NewTarget compiles the packages that match patterns and have benchmarks. Its files go in scratch.
func NewTarget(ctx context.Context, tree *source.Tree, settings Settings, patterns []string, cache Cache, scratch string) (*Target, error) {
	t := &Target{Tree: tree, Settings: settings, cache: cache, scratch: scratch}
	t.flags = []string{"-buildvcs=false", "-trimpath=" + strconv.FormatBool(!findsItsFiles(tree.Root))}
	for _, flag := range [][2]string{{"-tags=", settings.Tags}, {"-gcflags=", settings.GCFlags}, {"-pgo=", settings.PGO}} {
		if flag[1] != "" {
			t.flags = append(t.flags, flag[0]+flag[1])
		}
	}
	var err error
	if t.goEnv, err = proc.Output(ctx, tree.Dir, t.env(), "go", "env", "GOVERSION", "GOFLAGS", "GOAMD64", "CGO_LDFLAGS", "CC", "GOEXPERIMENT"); err != nil {
		return nil, err
	}
	t.GoVersion, _, _ = strings.Cut(t.goEnv, "\n")
	found, err := t.list(ctx, patterns)
	for i := 0; err == nil && i < len(found); i++ {
		pkg := &Package{Path: found[i].ImportPath, Dir: found[i].Dir, target: t}
		t.Packages, err = append(t.Packages, pkg), pkg.compile(ctx, found[i].Name)
	}
	return t, err
}

func (t *Target) env() []string {
	// A go command that is killed leaves its temporary files behind.
	env := append(t.Tree.Env(), "GOTMPDIR="+t.scratch)
	if t.Settings.GOAMD64 != "" {
		env = append(env, "GOAMD64="+t.Settings.GOAMD64)
	}
	return env
}

func (t *Target) goCommand(ctx context.Context, dir, verb string, args ...string) (string, error) {
	out, err := proc.Output(ctx, dir, t.env(), "go", slices.Concat([]string{verb}, t.flags, args)...)
	if err != nil && ctx.Err() == nil {
		err = errors.New(strings.ReplaceAll(err.Error(), t.Tree.Root+string(filepath.Separator), ""))
	}
	return out, err
}

// FastProfileEnv is the variable that makes a binary sample its CPU profile as fast as the kernel allows, not 100 times a second.
const FastProfileEnv = "ANTBENCH_FAST_PROFILE"

const fastProfileSource = `package %s_test

import (
	antbenchOS "os"
	antbenchRuntime "runtime"
)

func init() {
	if antbenchOS.Getenv(%q) != "" {
		antbenchRuntime.SetCPUProfileRate(1000)
	}
}
`

func (p *Package) compile(ctx context.Context, name string) error {
	if err := p.addOverlay(name); err != nil {
		return err
	}
	buildIDs, err := p.target.goCommand(ctx, p.Dir, "list", append(p.flags, "-export", "-deps", "-test", "-f", "{{.ImportPath}} {{.BuildID}}", ".")...)
	// The linker also reads go.mod, for the default GODEBUG.
	goMod, _ := os.ReadFile(source.FindUp(p.Dir, "go.mod"))
	sum := sha256.Sum256(fmt.Append(nil, buildIDs, goMod, p.target.goEnv, p.target.Settings.LDFlags))
	p.fingerprint = hex.EncodeToString(sum[:16])
	return err
}

// addOverlay shows the go command one more test file, without writing among the sources.
func (p *Package) addOverlay(name string) error {
	dir, err := os.MkdirTemp(p.target.scratch, "overlay")
	if err != nil {
		return err
	}
	file, overlay := filepath.Join(dir, "rate.go"), filepath.Join(dir, "overlay.json")
	description, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{filepath.Join(p.Dir, "antbench_rate_test.go"): file}})
	p.flags = []string{"-overlay=" + overlay}
	return errors.Join(err, os.WriteFile(file, fmt.Appendf(nil, fastProfileSource, name, FastProfileEnv), 0o644), os.WriteFile(overlay, description, 0o644))
}
