// Package source copies commits and the work tree to where they can be built. It never changes the user's
// work tree, index or stash.
package source

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/proc"
)

// Repo is the repository around a folder.
type Repo struct {
	dir string
	// root is empty outside git, where there is only the work tree.
	root string
}

// Commit is a commit or, where Dirty is set, the work tree on top of it.
type Commit struct {
	Hash, Subject string
	Dirty         bool
}

// ID is the full hash, marked if the work tree differs from it.
func (c Commit) ID() string {
	switch {
	case c.Hash == "":
		return "work tree"
	case c.Dirty:
		return c.Hash + "-dirty"
	}
	return c.Hash
}

// Short names the commit for people.
func (c Commit) Short() string {
	if c.Dirty || c.Hash == "" {
		return "work tree"
	}
	return c.Hash[:10]
}

// Open finds the repository that holds dir.
func Open(ctx context.Context, dir string) (*Repo, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return nil, err
	}
	root, err := git(ctx, dir, "rev-parse", "--show-toplevel")
	if err != nil && strings.Contains(err.Error(), "dubious ownership") {
		return nil, err
	}
	return &Repo{dir: dir, root: filepath.FromSlash(root)}, ctx.Err()
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	// Without optional locks, even "git status" leaves the index as it is.
	return proc.Output(ctx, dir, []string{"GIT_OPTIONAL_LOCKS=0", "LC_ALL=C"}, "git", args...)
}

// Resolve finds the commit that a revision names.
func (r *Repo) Resolve(ctx context.Context, revision string) (Commit, error) {
	if r.root == "" {
		return Commit{}, fmt.Errorf("%s is not in a git repository, so there is no commit %q", r.dir, revision)
	}
	hash, err := git(ctx, r.dir, "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{commit}")
	if err != nil {
		return Commit{}, r.missing(ctx, revision)
	}
	commits, err := r.log(ctx, "-1", hash)
	if err != nil {
		return Commit{}, err
	}
	return commits[0], nil
}

var fullHash = regexp.MustCompile(`^[0-9a-f]{40,64}$`)

func (r *Repo) missing(ctx context.Context, revision string) error {
	if shallow, _ := git(ctx, r.dir, "rev-parse", "--is-shallow-repository"); shallow != "true" {
		return errors.Join(ctx.Err(), fmt.Errorf("%q is not a commit of this repository, nor a file", revision))
	}
	fetch := "git fetch --unshallow"
	if branch := strings.TrimPrefix(revision, "origin/"); fullHash.MatchString(revision) {
		fetch = "git fetch --depth=1 origin " + revision
	} else if branch != revision && !strings.ContainsAny(branch, "~^@") {
		fetch = fmt.Sprintf("git fetch --depth=1 origin %s:refs/remotes/origin/%s", branch, branch)
	} else if !strings.ContainsAny(revision, "~^@") && strings.Trim(revision, "0123456789abcdef") != "" {
		fetch = fmt.Sprintf("git fetch --depth=1 origin %s:%s", revision, revision)
	}
	return fmt.Errorf("this shallow clone lacks %q; fetch it with: %s", revision, fetch)
}

func (r *Repo) log(ctx context.Context, args ...string) ([]Commit, error) {
	out, err := git(ctx, r.dir, append(append([]string{"log", "--no-show-signature", "--format=%H %s"}, args...), "--")...)
	var commits []Commit
	for line := range strings.Lines(out) {
		hash, subject, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		commits = append(commits, Commit{Hash: hash, Subject: subject})
	}
	return commits, err
}

// Fork finds the commit at which b left a.
func (r *Repo) Fork(ctx context.Context, a, b string) (Commit, error) {
	first, err := r.Resolve(ctx, a)
	if err != nil {
		return first, err
	}
	second, err := r.Resolve(ctx, b)
	if err != nil {
		return second, err
	}
	hash, err := git(ctx, r.dir, "merge-base", first.Hash, second.Hash)
	if err != nil {
		return Commit{}, fmt.Errorf("%s and %s have no commit in common in this clone; if it is shallow, run: git fetch --unshallow", a, b)
	}
	return r.Resolve(ctx, hash)
}

// Prefix is the current folder's path in the repository.
func (r *Repo) Prefix() string { return filepath.ToSlash(strings.TrimPrefix(r.dir, r.root)) }

func (r *Repo) workTreeCommit(ctx context.Context) Commit {
	// A repository may have no commit yet.
	head, _ := r.Resolve(ctx, "HEAD")
	changes, err := git(ctx, r.root, "status", "--porcelain", "--untracked-files=normal")
	head.Dirty = err != nil || changes != ""
	return head
}
