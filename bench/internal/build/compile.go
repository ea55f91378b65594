package build

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/object"
)

// nonce differs from one command to the next.
var nonce = rand.Text()

// compile compiles the package once, and takes its fingerprint.
func (p *Package) compile(ctx context.Context) error {
	p.prepared.Do(func() {
		if p.preparation = cmp.Or(p.Err, ctx.Err()); p.preparation != nil {
			return
		}
		p.ungrafted = p.module.ungrafted
		p.preparation = p.prepare(ctx)
		if p.preparation != nil && p.ungrafted == nil && graftError.MatchString(p.preparation.Error()) {
			p.ungrafted = errors.New("the agent does not compile into package testing")
			p.preparation = p.prepare(ctx)
		}
	})
	return p.preparation
}

// graftError finds the heading under which the go command lists the errors of package testing.
var graftError = regexp.MustCompile(`(?m)^# testing( \[.*)?$`)

func (p *Package) prepare(ctx context.Context) error {
	if err := p.writeOverlay(); err != nil {
		return err
	}
	return p.takeFingerprint(ctx)
}

// Ungrafted says why the package is built without the agent, or is nil. It is known once that is compiled.
func (p *Package) Ungrafted() error { return p.ungrafted }

// mayChange reports whether a unit's folder can differ from one command to the next.
func (p *Package) mayChange(u *Unit) bool {
	return !u.Standard && !strings.HasPrefix(u.Dir, p.module.settings.GOMODCACHE+string(filepath.Separator))
}

func (p *Package) takeFingerprint(ctx context.Context) error {
	compiled, err := p.target.goList(ctx, p.module, p.overlay, "-export", "-deps", "-test", p.Path)
	sum := sha256.New()
	for _, u := range compiled {
		// A build ID is the hash of the inputs, a slash, and the hash of the compiled code.
		fmt.Fprintln(sum, u.ImportPath, u.BuildID[strings.LastIndex(u.BuildID, "/")+1:])
	}
	fmt.Fprint(sum, p.Recipe(), linkerFlags)
	p.noteArchives(compiled)
	for _, u := range p.Units {
		if u.UsesC() && p.mayChange(u) {
			// The C linker reads libraries that no build ID covers.
			fmt.Fprint(sum, nonce, p.Dir)
		}
	}
	p.fingerprint = hex.EncodeToString(sum.Sum(nil)[:16])
	return err
}

func (p *Package) noteArchives(compiled []*Unit) {
	main := slices.IndexFunc(compiled, func(u *Unit) bool { return u.ImportPath == p.Path+".test" })
	if main < 0 {
		return
	}
	p.archives = []object.Archive{{Package: "main", File: compiled[main].Export}}
	for _, u := range compiled {
		// A package is listed once more as it is compiled without its tests.
		if u.Export != "" && slices.Contains(compiled[main].Deps, u.ImportPath) {
			p.archives = append(p.archives, object.Archive{
				Package: u.Path(), File: u.Export, Standard: u.Standard, Shared: !p.mayChange(u),
			})
		}
	}
}

// Archives compiles the test binary's packages, and links nothing.
func (p *Package) Archives(ctx context.Context) ([]object.Archive, error) {
	err := p.compile(ctx)
	return p.archives, err
}
