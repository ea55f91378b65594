package source

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/antfloor/antfloor/bench/internal/disk"
)

// Walk visits the files below dir that the go command would see.
func Walk(dir string, visit func(path string) error) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case !entry.IsDir():
			return visit(path)
		case path != dir &&
			(slices.Contains([]string{"testdata", "vendor", "node_modules"}, entry.Name()) || strings.ContainsAny(entry.Name()[:1], "._")):
			return fs.SkipDir
		}
		return nil
	})
}

// FindUp looks for a file in dir and the folders above it, and returns "" if there is none.
func FindUp(dir, name string) string {
	for ; !disk.Exists(filepath.Join(dir, name)); dir = filepath.Dir(dir) {
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
	return filepath.Join(dir, name)
}

func (r *Repo) workspace() string {
	if setting := os.Getenv("GOWORK"); setting == "off" {
		return ""
	} else if filepath.IsAbs(setting) {
		return setting
	}
	return FindUp(r.dir, "go.work")
}

// Workspace is the go.work that applies in a folder of the copy, or "".
func (t *Tree) Workspace(dir string) string {
	if setting := os.Getenv("GOWORK"); setting == "off" {
		return ""
	} else if t.repo != nil && filepath.IsAbs(setting) {
		return t.mirrored(setting)
	} else if filepath.IsAbs(setting) {
		return setting
	}
	return FindUp(dir, "go.work")
}

// Uses reports whether a go.work holds the module in a folder.
func Uses(workspace, module string) bool {
	text, _ := os.ReadFile(workspace)
	work, err := modfile.ParseWork(workspace, text, nil)
	return err != nil || slices.ContainsFunc(work.Use, func(use *modfile.Use) bool {
		return filepath.Clean(use.Path) == module || filepath.Join(filepath.Dir(workspace), use.Path) == module
	})
}

// linkModules makes each folder that a go.mod or go.work names resolve: to the copy if it is in the
// repository, and to the original if it is not.
func (t *Tree) linkModules() error {
	var files []string
	if work := t.repo.workspace(); work != "" && !within(t.repo.root, work) {
		if err := cmp.Or(t.copyIn(work), t.copyIn(work+".sum")); err != nil {
			return err
		}
		files = append(files, t.mirrored(work))
	}
	if err := Walk(t.Root, func(path string) error {
		if name := filepath.Base(path); name == "go.mod" || name == "go.work" {
			files = append(files, path)
		}
		return nil
	}); err != nil {
		return err
	}
	for _, file := range files {
		if err := t.linkFoldersOf(file); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tree) linkFoldersOf(file string) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	original := filepath.VolumeName(t.repo.root) + strings.TrimPrefix(filepath.Dir(file), t.mirror)
	rewritten := string(text)
	for _, folder := range namedFolders(file, text) {
		switch {
		case !filepath.IsAbs(folder):
			if target := filepath.Join(original, folder); !within(t.repo.root, target) {
				err = t.linkIn(target)
			}
		case within(t.repo.root, folder):
			// Left alone, it would lead every commit to today's files.
			for _, end := range []string{"\n", "\r", " ", "\t", `"`} {
				for _, start := range []string{" ", "\t", `"`} {
					rewritten = strings.ReplaceAll(rewritten, start+folder+end, start+t.mirrored(folder)+end)
				}
			}
		}
		if err != nil {
			return err
		}
	}
	if rewritten == string(text) {
		return nil
	}
	// Removed first, in case it is a link to the user's own file.
	return cmp.Or(os.Remove(file), os.WriteFile(file, []byte(rewritten), 0o644))
}

// namedFolders is empty for a broken file, which the go command will report.
func namedFolders(file string, text []byte) []string {
	var folders []string
	var replacements []*modfile.Replace
	if filepath.Base(file) == "go.mod" {
		if module, err := modfile.Parse(file, text, nil); err == nil {
			replacements = module.Replace
		}
	} else if work, err := modfile.ParseWork(file, text, nil); err == nil {
		replacements = work.Replace
		for _, use := range work.Use {
			folders = append(folders, use.Path)
		}
	}
	for _, replacement := range replacements {
		if replacement.New.Version == "" {
			folders = append(folders, replacement.New.Path)
		}
	}
	return folders
}

// ModulePath names the module in a folder, or else the folder.
func ModulePath(dir string) string {
	text, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
	return cmp.Or(modfile.ModulePath(text), filepath.Base(dir))
}
