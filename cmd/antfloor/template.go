package main

import (
	"fmt"
	"os"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/export"
	"github.com/antfloor/antfloor/internal/command"
)

func templateCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "template FILE.xlsx",
		Short: "Write a workbook to fill in",
		Long: `Template writes a workbook with sheets for the machines, the flows and the floor. It holds an example, which
solves as it stands, and a note on each column.`,
		Args: command.Args(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := args[0]
			if extension(path) != ".xlsx" {
				return fmt.Errorf("%s: the name must end in .xlsx", path)
			}
			if _, err := os.Lstat(path); err == nil {
				return fmt.Errorf("cannot write %s: it exists, and what it holds would be lost; choose another name", path)
			}
			if err := saveFile(path, export.WriteTemplate); err != nil {
				return err
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Put your own rows in place of the example, and run:\n  %s\n",
				path, shellquote.Join("antfloor", "solve", path, "--out", "plan.html"))
			return err
		},
	}
}
