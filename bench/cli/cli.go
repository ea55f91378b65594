// Package cli is the antbench command, which runs, profiles and judges the benchmarks of any Go module.
package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/internal/command"
)

// Run runs antbench with the arguments after its name, and returns the exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:     "antbench",
		Version: command.Version(),
		Long: `antbench runs, profiles and judges the benchmarks of any Go module, and is right on a noisy machine.

Exit 0: nothing is worse. Exit 1: something is worse, or does not scale. Exit 2: it could not measure.
Exit 3, with --strict: nothing is worse, but something is unsure.`,
	}
	root.AddCommand(compareCommand(), reportCommand(), historyCommand(),
		bisectCommand(), profileCommand(), diffCommand(), scaleCommand(), buildsCommand())
	if err := withdrawReports(args); err != nil {
		fmt.Fprintln(stderr, "antbench:", err)
		return 2
	}
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	return command.Run(ctx, root)
}
