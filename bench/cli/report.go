package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/internal/command"
)

func reportCommand() *cobra.Command {
	var o outputs
	var rules findings.Rules
	var settings judge.Settings
	cmd := &cobra.Command{
		Use:   "report FOLDER...",
		Short: "One report and exit code from the shards of a comparison",
		Long: `Report merges the --out folders of "antbench compare --shard I/N", and measures nothing. It needs every shard,
all of the same commits, flags, environment and Go. It judges by the shards' --threshold, --better and --accept, or by its own.`,
		Example: `  antbench compare main --shard 1/2 --out part1
  antbench compare main --shard 2/2 --out part2
  antbench report part1 part2 --out comment.md`,
		Args: command.Args(1, -1),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			o.stdout = cmd.OutOrStdout()
			_, err := settings.Policy()
			if err := errors.Join(err, o.checkOutputs()); err != nil {
				return err
			}
			found, err := findings.Merge(dirs, settings)
			if err != nil {
				return err
			}
			found.Warnings = append(found.Warnings, outdated(cmd.Context(), found.Head)...)
			return o.writeComparison(findings.Folder{Comparison: found}, nil, rules)
		},
	}
	addPolicyFlags(cmd.Flags(), &settings)
	o.addOutputFlags(cmd.Flags())
	addRuleFlags(cmd, &rules)
	return cmd
}

// outdated warns if the checkout around here has gone on since the shards' head. Folders that a runner has kept then
// stand for shards that never started.
func outdated(ctx context.Context, head string) []string {
	repo, err := source.Open(ctx, ".")
	if err != nil {
		return nil
	}
	head = strings.TrimSuffix(head, "-dirty")
	if now, err := repo.Resolve(ctx, "HEAD"); err == nil && now.Hash != head && repo.Contains(ctx, now.Hash, head) {
		return []string{fmt.Sprintf("the shards measured %.10s, and this checkout has gone on to %s", head, now.Short())}
	}
	return nil
}
