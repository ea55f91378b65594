package cli

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

var roles = [2]string{"base", "head"}

// revisions reads "BASE HEAD", "A..B" or "A...B". The head defaults to the work tree, which is "", and the base to the last commit.
func (v *invocation) revisions(ctx context.Context, args []string) (revisions [2]string, err error) {
	copy(revisions[:], args)
	if first, last, isRange := strings.Cut(revisions[0], ".."); isRange && len(args) == 1 {
		last, forks := strings.CutPrefix(last, ".")
		if revisions = [2]string{cmp.Or(first, "HEAD"), cmp.Or(last, "HEAD")}; forks {
			fork, err := v.Repo.Fork(ctx, revisions[0], revisions[1])
			return [2]string{fork.Hash, revisions[1]}, err
		}
	}
	revisions[0] = cmp.Or(revisions[0], "HEAD")
	// A misspelt head should not wait for the base to be read.
	_, err = v.Repo.Resolve(ctx, cmp.Or(revisions[1], revisions[0]))
	return revisions, err
}

// discoverAll is for the commands that cannot do without any benchmark.
func (v *invocation) discoverAll(ctx context.Context, side *suite.Side) error {
	failures := []error{v.Discover(ctx, side, side.Packages...)}
	for _, failure := range side.Failures {
		failures = append(failures, failure)
	}
	v.warnings = append(v.warnings, findings.SkipWarnings(side.Skips)...)
	return errors.Join(failures...)
}

func (v *invocation) built(ctx context.Context, role, revision string) (*suite.Side, error) {
	side, err := v.List(ctx, role, revision)
	if err != nil {
		return nil, err
	}
	return side, v.discoverAll(ctx, side)
}

// single builds the one revision in args, or the work tree.
func (v *invocation) single(ctx context.Context, args []string) (*suite.Side, error) {
	side, err := v.built(ctx, "the code", append(args, "")[0])
	if err != nil {
		return nil, err
	}
	return side, v.RequireBenchmarks(side)
}

// baseAndHead builds the two revisions in args.
func (v *invocation) baseAndHead(ctx context.Context, args []string) (base, head *suite.Side, err error) {
	revisions, err := v.revisions(ctx, args)
	if err == nil {
		base, err = v.built(ctx, roles[0], revisions[0])
	}
	if err == nil {
		head, err = v.built(ctx, roles[1], revisions[1])
	}
	if err != nil {
		return nil, nil, err
	}
	return base, head, v.RequireBenchmarks(base, head)
}
