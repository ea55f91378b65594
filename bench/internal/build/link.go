package build

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"sync"

	"github.com/antfloor/antfloor/bench/internal/proc"
)

// Binary links the package with its functions in the layout-th random order, once, and returns the file.
func (p *Package) Binary(ctx context.Context, layout int) (string, error) {
	link, _ := p.binaries.LoadOrStore(layout, sync.OnceValues(func() (string, error) {
		key := fmt.Sprintf("%s-%02d", p.fingerprint, layout)
		path := filepath.Join(p.target.scratch, key+".test.exe")
		if p.target.cache.fetch(key, path) {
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

// link learns the linker's command from the go command's first link, and then runs that alone, which spares
// loading the packages again for each layout. Whatever fails that way is left to the go command.
func (p *Package) link(ctx context.Context, layout int, path string) error {
	linked := false
	p.learnLinker.Do(func() {
		var log bytes.Buffer
		cmd := proc.Command(ctx, p.Dir, p.target.env(), "go", slices.Concat([]string{"test", "-x", "-work"}, p.target.flags, p.linkFlags(layout, path))...)
		cmd.Stderr = &log
		if linked = proc.Run(cmd) == nil; linked {
			p.linker = findLinker(log.String())
		}
	})
	if linked || p.linker != nil && p.linker.run(ctx, p.Dir, p.target.env(), layout, path) == nil {
		return nil
	}
	return p.linkWithGo(ctx, layout, path)
}

func (p *Package) linkWithGo(ctx context.Context, layout int, path string) error {
	_, err := p.target.goCommand(ctx, p.Dir, "test", p.linkFlags(layout, path)...)
	return err
}

var ldflagsInGoflags = regexp.MustCompile(`-ldflags=(\S+)`)

func (p *Package) linkFlags(layout int, path string) []string {
	// Profiles carry their own symbols, and linking without them is faster.
	ldflags := fmt.Sprintf("-s -w %s %s", layoutFlag(layout), p.target.Settings.LDFlags)
	if inherited := ldflagsInGoflags.FindStringSubmatch(p.target.goEnv); inherited != nil {
		ldflags += " " + inherited[1]
	}
	return append(slices.Clone(p.flags), "-c", "-vet=off", "-ldflags="+ldflags, "-o", path, ".")
}

const layoutPrefix = "-randlayout="

// layoutFlag starts at 1, as 0 is the linker's usual order.
func layoutFlag(layout int) string { return fmt.Sprint(layoutPrefix, layout+1) }
