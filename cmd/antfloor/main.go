// Command antfloor places machines on a factory floor, so that moving material and rearranging machines cost least.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/host"
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/layout"
)

func main() {
	delayFirstCollection()
	os.Exit(run(command.Interruptible(), os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:     "antfloor",
		Version: command.Version(),
		Long: `antfloor places machines on a factory floor, so that moving material and rearranging machines cost least.

Exit 0: done. Exit 1: no layout exists or was found, or the layout has faults. Exit 2: it could not run.`,
	}
	root.AddCommand(solveCommand(args), checkCommand(), importCommand(args),
		templateCommand(), studyCommand(), studyTaskCommand(), versionCommand())
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	return command.Run(ctx, root, layout.ErrNoLayout)
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version, the CPU and the kernels in use",
		Args:  command.Args(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			set, err := kernels.Default()
			if err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "antfloor %s (%s %s/%s)\ncpu: %s\nfeatures: %s\ncaches: %s\nkernels: %s\n",
				command.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH, host.CPU(), host.Features(), host.Caches(), set)
			return err
		},
	}
}
