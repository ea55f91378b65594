package source

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/proc"
)

// Tree is a copy of the sources.
type Tree struct {
	Commit Commit
	// Dir stands for the user's current folder, and Root for the repository.
	Dir, Root string
	// Ignored lists the files and folders that git ignores. Every commit's copy has them as they are today.
	Ignored []string
	// mirror holds the copy at the repository's whole path, so that a relative path out of it can be served.
	mirror string
	repo   *Repo
}

func (r *Repo) newTree(commit Commit, mirror string) (*Tree, error) {
	t := &Tree{Commit: commit, mirror: mirror, repo: r}
	t.Dir, t.Root = t.mirrored(r.dir), t.mirrored(r.root)
	return t, os.MkdirAll(t.Dir, 0o755)
}

func (t *Tree) mirrored(path string) string {
	return filepath.Join(t.mirror, strings.TrimPrefix(path, filepath.VolumeName(path)))
}

// Checkout copies a commit into the new folder into.
func (r *Repo) Checkout(ctx context.Context, commit Commit, into string) (*Tree, error) {
	t, err := r.newTree(commit, into)
	if err != nil {
		return nil, err
	}
	if err := export(ctx, r.root, commit.Hash, t.Root, into+".index"); err != nil {
		return nil, fmt.Errorf("cannot check out %s: %w", commit.Short(), err)
	}
	return t, t.complete(ctx, false)
}

// export goes through an index of its own. "git archive" would drop what is marked export-ignore.
func export(ctx context.Context, repo, hash, into, index string) error {
	own := func(args ...string) (string, error) {
		settings := []string{
			"-c", "core.sparseCheckout=false", "-c", "core.splitIndex=false",
			"-c", "core.fsmonitor=false", "-c", "core.hooksPath=" + os.DevNull,
		}
		return proc.Output(ctx, repo, []string{"GIT_INDEX_FILE=" + index}, "git", append(settings, args...)...)
	}
	if _, err := own("read-tree", "--no-recurse-submodules", hash); err != nil {
		return err
	}
	if _, err := own("checkout-index", "--all", "--force", "--prefix="+filepath.ToSlash(into)+"/"); err != nil {
		return err
	}
	entries, err := own("ls-files", "--stage", "-z")
	if err != nil {
		return err
	}
	for entry := range strings.SplitSeq(entries, "\x00") {
		submodule, found := strings.CutPrefix(entry, "160000 ")
		_, path, _ := strings.Cut(submodule, "\t")
		if found && disk.Exists(filepath.Join(repo, path, ".git")) {
			if err := export(ctx, filepath.Join(repo, path), strings.Fields(submodule)[0], filepath.Join(into, path), index); err != nil {
				return fmt.Errorf("submodule %s: %w", path, err)
			}
		}
	}
	return nil
}

// WorkTree copies the files as they are now, so that later edits do not count and no benchmark writes among them.
// Outside git it uses them in place.
func (r *Repo) WorkTree(ctx context.Context, into string) (*Tree, error) {
	if r.root == "" {
		return &Tree{Dir: r.dir, Root: r.dir}, nil
	}
	t, err := r.newTree(r.workTreeCommit(ctx), into)
	if err != nil {
		return nil, err
	}
	paths, err := r.list(ctx, "--cached", "--others")
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		if err := t.copyIn(path); err != nil {
			return nil, err
		}
	}
	return t, t.complete(ctx, true)
}

func (r *Repo) list(ctx context.Context, which ...string) ([]string, error) {
	out, err := git(ctx, r.root, append([]string{"ls-files", "-z", "--exclude-standard"}, which...)...)
	var paths []string
	for path := range strings.FieldsFuncSeq(out, func(r rune) bool { return r == 0 }) {
		paths = append(paths, filepath.Join(r.root, path))
	}
	return paths, err
}

// complete adds what a build or a benchmark may need, and git does not hold: generated code, downloaded test
// data, a go.work, and modules next to the repository.
func (t *Tree) complete(ctx context.Context, isWorkTree bool) error {
	ignored, err := t.repo.list(ctx, "--others", "--ignored", "--directory")
	if err != nil {
		return err
	}
	for _, path := range ignored {
		if !disk.Exists(t.mirrored(path)) {
			t.Ignored = append(t.Ignored, t.mirrored(path))
		}
		switch {
		case filepath.Base(path) == "vendor" && !isWorkTree: // it matches today's go.mod only
		case !disk.Exists(filepath.Dir(t.mirrored(path))):
		case isSmall(path):
			err = t.copyIn(path)
		default:
			err = t.linkIn(path)
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(t.linkModules(), t.markAsRepository(ctx))
}

// markAsRepository serves benchmarks that look for .git, or ask git for the root. The copy borrows the objects.
func (t *Tree) markAsRepository(ctx context.Context) error {
	common, err := git(ctx, t.repo.root, "rev-parse", "--git-common-dir")
	if !filepath.IsAbs(common) {
		common = filepath.Join(t.repo.root, common)
	}
	dir := filepath.Join(t.Root, ".git")
	return cmp.Or(err, os.MkdirAll(filepath.Join(dir, "refs"), 0o755), os.MkdirAll(filepath.Join(dir, "objects", "info"), 0o755),
		os.WriteFile(filepath.Join(dir, "HEAD"), []byte(cmp.Or(t.Commit.Hash, "ref: refs/heads/main")+"\n"), 0o644),
		os.WriteFile(filepath.Join(dir, "objects", "info", "alternates"), []byte(filepath.Join(common, "objects")+"\n"), 0o644))
}

// Relative is a path's name in the repository, with slashes, or "" for one outside the copy.
func (t *Tree) Relative(path string) string {
	if !within(t.Root, path) {
		return ""
	}
	relative, _ := filepath.Rel(t.Root, path)
	return filepath.ToSlash(relative)
}

// IsIgnored reports whether a path of the copy is today's file in place of the commit's.
func (t *Tree) IsIgnored(path string) bool {
	return slices.ContainsFunc(t.Ignored, func(ignored string) bool { return within(ignored, path) })
}

// InOriginal is a path's name in the repository itself, with slashes, or "" for one outside that.
func (t *Tree) InOriginal(path string) string {
	if t.repo == nil {
		return ""
	}
	return (&Tree{Root: t.repo.root}).Relative(path)
}

// Remove deletes the copy.
func (t *Tree) Remove() {
	if t.mirror != "" {
		disk.Remove(t.mirror)
	}
}

// isSmall reports whether a file or folder is cheap to copy. A copy is safer than a link: go:embed refuses links.
func isSmall(path string) bool {
	const mostBytes, bytesPerFile = 32 << 20, 16 << 10
	var size int64
	err := filepath.WalkDir(path, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if info, err := entry.Info(); err == nil {
			size += max(info.Size(), bytesPerFile)
		}
		if size > mostBytes {
			return fs.SkipAll
		}
		return nil
	})
	return err == nil && size <= mostBytes
}

// copyIn copies a file, link or folder to its mirrored place, and leaves what is there already.
func (t *Tree) copyIn(path string) error {
	if !disk.Exists(path) { // tracked, but deleted
		return nil
	}
	return filepath.WalkDir(path, func(from string, entry fs.DirEntry, err error) error {
		to := t.mirrored(from)
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == ".git" || strings.HasPrefix(t.mirror, from+string(filepath.Separator))):
			return fs.SkipDir
		case entry.IsDir() || entry.Name() == ".git" || disk.Exists(to):
			return nil
		}
		if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
			return err
		}
		return copyFile(from, to, entry)
	})
}

func copyFile(from, to string, entry fs.DirEntry) error {
	info, err := entry.Info()
	switch {
	case err != nil:
		return err
	case info.Mode()&fs.ModeSymlink != 0:
		target, err := os.Readlink(from)
		if err != nil {
			return err
		}
		return os.Symlink(target, to)
	case !info.Mode().IsRegular():
		return nil
	}
	return disk.Copy(from, to, info.Mode().Perm()|0o200)
}

// linkIn links path's mirrored place to it. If that is a folder on the way to the copy, it links what is in it.
func (t *Tree) linkIn(path string) error {
	to := t.mirrored(path)
	if !disk.Exists(path) {
		return nil
	}
	if !disk.Exists(to) {
		if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
			return err
		}
		return os.Symlink(path, to)
	}
	if info, err := os.Lstat(to); within(t.repo.root, path) || err != nil || !info.IsDir() {
		return err
	}
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		if err == nil {
			err = t.linkIn(filepath.Join(path, entry.Name()))
		}
	}
	return err
}

func within(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}
