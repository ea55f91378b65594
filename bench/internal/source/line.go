package source

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// Line is the first-parent line that leads to last, oldest first, so a merged branch is one step. It starts at first.
// If a merge brought first in from the side, as git pull does, it starts where first's branch left the line.
func (r *Repo) Line(ctx context.Context, first, last string) ([]Commit, error) {
	_, later, err := r.after(ctx, first, last)
	if err != nil {
		return nil, err
	}
	// A line that shares no commit with first's branch has a root of its own.
	if parent, err := r.Resolve(ctx, later[0].Hash+"^"); err == nil {
		return append([]Commit{parent}, later...), nil
	}
	return later, ctx.Err()
}

// Heirs lists first, and then the commits of last's first-parent line that contain it.
func (r *Repo) Heirs(ctx context.Context, first, last string) ([]Commit, error) {
	from, later, err := r.after(ctx, first, last)
	if err != nil {
		return nil, err
	}
	heir := slices.IndexFunc(later, func(c Commit) bool { return r.Contains(ctx, c.Hash, from.Hash) })
	return append([]Commit{from}, later[max(0, heir):]...), ctx.Err()
}

// after lists the commits of last's first-parent line that first does not contain. There is at least one.
func (r *Repo) after(ctx context.Context, first, last string) (from Commit, later []Commit, err error) {
	if from, err = r.Resolve(ctx, first); err != nil {
		return from, nil, err
	}
	to, err := r.Resolve(ctx, last)
	if err != nil {
		return from, nil, err
	}
	if from == to || !r.Contains(ctx, to.Hash, from.Hash) {
		return from, nil, fmt.Errorf("%s does not come before %s in this clone's history", first, last)
	}
	later, err = r.log(ctx, "--first-parent", "--reverse", from.Hash+".."+to.Hash)
	return from, later, err
}

// Contains reports whether a commit is another, or descends from it.
func (r *Repo) Contains(ctx context.Context, commit, ancestor string) bool {
	_, err := git(ctx, r.dir, "merge-base", "--is-ancestor", "--end-of-options", ancestor, commit)
	return err == nil
}

// Trailers lists the values of a trailer in the messages of the commits that head has and base lacks.
func (r *Repo) Trailers(ctx context.Context, base, head, key string) ([]string, error) {
	out, err := git(ctx, r.dir, "log", "--no-show-signature", "--format=%(trailers:key="+key+",valueonly,unfold)", base+".."+head, "--")
	return strings.FieldsFunc(out, func(r rune) bool { return r == '\n' }), err
}
