package cli

import (
	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/internal/command"
)

func reportCommand() *cobra.Command {
	var o outputs
	var rules findings.Rules
	cmd := &cobra.Command{
		Use:   "report FOLDER...",
		Short: "One report and exit code from the shards of a comparison",
		Long:  `Report merges the --out folders of "antbench compare --shard I/N", and measures nothing. It needs every shard.`,
		Example: `  antbench compare main --shard 1/2 --out part1
  antbench compare main --shard 2/2 --out part2
  antbench report part1 part2 --out comment.md`,
		Args: command.Args(1, -1),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			o.stdout = cmd.OutOrStdout()
			if err := o.checkOutputs(); err != nil {
				return err
			}
			found, err := findings.Merge(dirs)
			if err != nil {
				return err
			}
			return o.writeComparison(found, nil, rules)
		},
	}
	o.addOutputFlags(cmd.Flags())
	addRuleFlags(cmd, &rules)
	return cmd
}
