package build

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/proc"
)

// Binary compiles the package and links it with its functions in the layout-th random order, once, and returns the file.
func (p *Package) Binary(ctx context.Context, layout int) (string, error) {
	if err := p.compile(ctx); err != nil {
		return "", err
	}
	link, _ := p.binaries.LoadOrStore(layout, sync.OnceValues(func() (string, error) {
		key, path := p.place(layout)
		if disk.Exists(path) || p.target.cache.fetch(key, path) {
			return path, nil
		}
		if err := p.link(ctx, layout, path); err != nil {
			return "", err
		}
		p.target.cache.store(key, path)
		return path, nil
	}))
	return link.(func() (string, error))()
}

// Forget frees the disk of a layout's binary. One that cannot be removed goes with the scratch folder.
func (p *Package) Forget(layout int) {
	key, path := p.place(layout)
	p.binaries.Delete(layout)
	p.target.cache.remove(key)
	_ = os.Remove(path)
}

// place is where a layout's binary is, in the cache and for running.
func (p *Package) place(layout int) (key, path string) {
	key = fmt.Sprintf("%s-%02d", p.fingerprint, layout)
	// Some programs know that they are under test by the ending ".test".
	path = filepath.Join(p.target.scratch, key+".test")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	return key, path
}

// The linker lives for a moment, and would spend a third of it collecting garbage.
var linkerEnv = []string{"GOGC=off", "GOMEMLIMIT=1500MiB"}

// link learns the linker's command from the go command's first link, and then runs that alone, which spares
// loading the packages again for each layout. Whatever fails that way is left to the go command.
func (p *Package) link(ctx context.Context, layout int, path string) error {
	linked, m := false, p.module
	p.learnLinker.Do(func() {
		var log bytes.Buffer
		cmd := proc.Command(ctx, m.dir, slices.Concat(m.env, linkerEnv), m.goCommand,
			slices.Concat([]string{"test", "-x", "-work"}, p.target.flags(m), p.linkFlags(layout, path))...)
		cmd.Stderr = &log
		if linked = proc.Run(cmd) == nil; linked {
			p.linker = findLinker(log.String())
		}
	})
	if linked || p.linker != nil && p.linker.run(ctx, p.Dir, slices.Concat(m.env, linkerEnv), layout, path) == nil {
		return nil
	}
	return p.linkWithGo(ctx, layout, path)
}

func (p *Package) linkWithGo(ctx context.Context, layout int, path string) error {
	_, err := p.target.goCommand(ctx, p.module, "test", p.linkFlags(layout, path)...)
	return err
}

// linkFlags repeats each -ldflags of the user's with ours in it, as the last one that matches replaces the others.
func (p *Package) linkFlags(layout int, path string) []string {
	ours := layoutFlag(layout)
	if p.module.alignsFunctions {
		// A small loop can be a fifth slower in one half of a cache line than in the other.
		ours += " -funcalign=64"
	}
	_, variant := cutPattern(p.target.Settings.LDFlags)
	flags := []string{p.overlay, "-c", "-vet=off", "-o", path}
	for _, value := range append([]string{""}, valuesOf(p.module.flags.Build, "ldflags")...) {
		pattern, given := cutPattern(value)
		flags = append(flags, fmt.Sprintf("-ldflags=%s%s %s %s %s", pattern, ours, given, variant, linkerFlags))
	}
	return append(flags, p.Path)
}

// linkerFlags keep the table of symbols, by which traps are set. Linking without debugging information is faster.
const linkerFlags = "-s=false -w"

const layoutPrefix = "-randlayout="

// layoutFlag starts at 1, as 0 is the linker's usual order.
func layoutFlag(layout int) string { return fmt.Sprint(layoutPrefix, layout+1) }
