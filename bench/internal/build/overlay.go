package build

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
)

// writeOverlay shows the go command the agent and the edits, without writing among the sources.
func (p *Package) writeOverlay() error {
	users, err := p.usersOverlay()
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	for path := range p.module.graft {
		if _, replaced := users[path]; replaced {
			p.ungrafted = fmt.Errorf("-overlay replaces %s in package testing", filepath.Base(path))
		}
	}
	if p.ungrafted == nil {
		maps.Copy(files, p.module.graft)
	}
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
	overlay := overlayFile{Replace: users}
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

// overlayFile is what the go command's -overlay reads.
type overlayFile struct{ Replace map[string]string }

func (p *Package) usersOverlay() (map[string]string, error) {
	replaced := map[string]string{}
	for _, given := range valuesOf(p.module.flags.Build, "overlay") {
		var users overlayFile
		text, err := os.ReadFile(given)
		if err = cmp.Or(err, json.Unmarshal(text, &users)); err != nil {
			return nil, fmt.Errorf("-overlay=%s: %w", given, err)
		}
		for path, replacement := range users.Replace {
			// A whole path names the repository's file, and the build reads the copy's.
			if name := p.target.Tree.InOriginal(path); name != "" {
				path = filepath.Join(p.target.Tree.Root, name)
			}
			replaced[path] = replacement
		}
	}
	return replaced, nil
}
