// Package command has what antfloor and antbench share: exit codes, signals and the version.
package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/antfloor/antfloor/internal/render/suggest"
)

// ErrNo ends a command with exit code 1 and no further message: it ran, and the answer is no.
var ErrNo = errors.New("the answer is no")

// ErrUnsure ends a command with exit code 3 and no further message: it ran, and cannot tell.
var ErrUnsure = errors.New("the answer is not known")

// Run executes root, and returns the exit code: 0, 1 for ErrNo or for an error that wraps one of noes, 3 for ErrUnsure, or else 2.
func Run(ctx context.Context, root *cobra.Command, noes ...error) int {
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(explainFlag)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, ErrNo):
		return 1
	case errors.Is(err, ErrUnsure):
		return 3
	}
	fmt.Fprintf(root.ErrOrStderr(), "%s: %s\n", root.Name(), strings.TrimSpace(err.Error()))
	for _, no := range noes {
		if errors.Is(err, no) {
			return 1
		}
	}
	return 2
}

func explainFlag(cmd *cobra.Command, err error) error {
	hint := ""
	if name, unknown := strings.CutPrefix(err.Error(), "unknown flag: "); unknown {
		var known []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
		hint = suggest.Hint(name, known)
	}
	return fmt.Errorf("%w%s (see %s --help)", err, hint, cmd.CommandPath())
}

// PassesOn is the annotation of a command whose words after "--" are not its own arguments.
const PassesOn = "passes on"

// Args accepts from least to most arguments, or any number from least if most is negative, and otherwise shows the usage line.
func Args(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if dash := cmd.ArgsLenAtDash(); dash >= 0 && cmd.Annotations[PassesOn] != "" {
			args = args[:dash]
		}
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("wrong number of arguments; usage: %s", cmd.UseLine())
		}
		return nil
	}
}

// Interruptible is a context that the first Ctrl-C ends. The second ends the process.
func Interruptible() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}

// Version is the module version of this binary.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
