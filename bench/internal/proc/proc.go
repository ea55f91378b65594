// Package proc runs child processes so that none outlives its command.
package proc

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// Command runs in dir with env added. Ending ctx kills it, and every process that it started.
func Command(ctx context.Context, dir string, env []string, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = dir
	cmd.Env = append(slices.DeleteFunc(cmd.Environ(), namesRepository), env...)
	// A grandchild that keeps the output open must not keep us waiting.
	cmd.WaitDelay = 200 * time.Millisecond
	isolate(cmd)
	return cmd
}

// namesRepository knows the variables that git gives a hook. They would lead git, in any folder, to the hook's repository.
func namesRepository(setting string) bool {
	name, _, _ := strings.Cut(setting, "=")
	return slices.Contains([]string{
		"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX", "GIT_IMPLICIT_WORK_TREE",
	}, name)
}

// Run runs a Command, and then kills whatever it left running.
func Run(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	return Wait(cmd)
}

// Wait waits for a Command that was started, and then kills whatever it left running.
func Wait(cmd *exec.Cmd) error {
	err := cmd.Wait()
	_ = cmd.Cancel() // fails if nothing is left, as is usual
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return err
}

// Output returns a command's standard output without the last line end. The error is its standard error.
func Output(ctx context.Context, dir string, env []string, name string, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd := Command(ctx, dir, env, name, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil {
		return "", cmp.Or(ctx.Err(), errors.New(cmp.Or(strings.TrimSpace(stderr.String()), err.Error())))
	}
	return strings.TrimSuffix(stdout.String(), "\n"), nil
}
