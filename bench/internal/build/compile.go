package build

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/object"
)

// nonce differs from one command to the next.
var nonce = rand.Text()

// compile compiles the package once, and takes its fingerprint.
func (p *Package) compile(ctx context.Context) error {
	p.prepared.Do(func() {
		if p.preparation = cmp.Or(p.Err, ctx.Err()); p.preparation == nil {
			p.preparation = p.writeOverlay()
		}
		if p.preparation == nil {
			p.preparation = p.takeFingerprint(ctx)
		}
	})
	return p.preparation
}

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
			p.archives = append(p.archives, object.Archive{Package: u.Path(), File: u.Export, Standard: u.Standard, Shared: !p.mayChange(u)})
		}
	}
}

// Archives compiles the test binary's packages, and links nothing.
func (p *Package) Archives(ctx context.Context) ([]object.Archive, error) {
	err := p.compile(ctx)
	return p.archives, err
}

// writeOverlay shows the go command the agent and the edits, without writing among the sources.
func (p *Package) writeOverlay() error {
	files := maps.Clone(p.module.graft)
	for _, u := range p.Units {
		if (u.UsesC() || len(u.SFiles) > 0) && p.mayChange(u) {
			// Go's own cache does not see a header in another folder change. A new file makes it compile the package again.
			files[filepath.Join(u.Dir, "antbench_fresh.go")] = fmt.Appendf(nil, "package %s // %s\n", u.Name, nonce)
		}
	}
	maps.Copy(files, p.edits)
	dir, err := os.MkdirTemp(p.target.scratch, "overlay")
	if err != nil {
		return err
	}
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for _, given := range valuesOf(p.module.flags.Build, "overlay") {
		var users struct{ Replace map[string]string }
		text, err := os.ReadFile(given)
		if err = cmp.Or(err, json.Unmarshal(text, &users)); err != nil {
			return fmt.Errorf("-overlay=%s: %w", given, err)
		}
		for path, replacement := range users.Replace {
			// A whole path names the repository's file, and the build reads the copy's.
			if name := p.target.Tree.InOriginal(path); name != "" {
				path = filepath.Join(p.target.Tree.Root, name)
			}
			overlay.Replace[path] = replacement
		}
	}
	count := 0
	for path, content := range files {
		if overlay.Replace[path], count = "", count+1; content != nil {
			overlay.Replace[path] = filepath.Join(dir, fmt.Sprint(count, "-", filepath.Base(path)))
			err = cmp.Or(err, os.WriteFile(overlay.Replace[path], content, 0o644))
		}
	}
	description, _ := json.Marshal(overlay) // strings always encode
	p.overlay = "-overlay=" + filepath.Join(dir, "overlay.json")
	return cmp.Or(err, os.WriteFile(filepath.Join(dir, "overlay.json"), description, 0o644))
}
