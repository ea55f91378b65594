package cli

import (
	"cmp"
	"context"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/suite"
)

// single builds the one revision in args, or the work tree.
func (v *invocation) single(ctx context.Context, args []string) (*suite.Side, error) {
	side, err := v.Side(ctx, "the code", append(args, "")[0])
	if err != nil {
		return nil, err
	}
	return side, v.RequireBenchmarks(side)
}

// baseAndHead builds the revisions in args. The head defaults to the work tree, and the base to the last commit.
func (v *invocation) baseAndHead(ctx context.Context, args []string) (base, head *suite.Side, err error) {
	revisions := [2]string{"HEAD", ""}
	copy(revisions[:], args)
	if first, last, isRange := strings.Cut(revisions[0], ".."); isRange && len(args) == 1 && !strings.HasPrefix(last, ".") {
		revisions = [2]string{cmp.Or(first, "HEAD"), cmp.Or(last, "HEAD")}
	}
	// A misspelt head should not wait for the base to be built.
	if _, err := v.Repo.Resolve(ctx, cmp.Or(revisions[1], revisions[0])); err != nil {
		return nil, nil, err
	}
	if base, err = v.Side(ctx, "base", cmp.Or(revisions[0], "HEAD")); err != nil {
		return nil, nil, err
	}
	if head, err = v.Side(ctx, "head", revisions[1]); err != nil {
		return nil, nil, err
	}
	return base, head, v.RequireBenchmarks(base, head)
}
