// Package proc runs child processes so that none outlives its command.
package proc

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os/exec"
	"strings"
	"sync"
	"time"
)

// Command runs in dir with env added. Ending ctx kills it, and every process that it started.
func Command(ctx context.Context, dir string, env []string, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	// A grandchild that keeps the output open must not keep us waiting.
	cmd.WaitDelay = 200 * time.Millisecond
	isolate(cmd)
	return cmd
}

// Run runs a Command, and then kills whatever it left running.
func Run(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	return finish(cmd)
}

// RunSampled is Run for a Go program that takes its CPU profile, and adds samples to that where the system allows.
func RunSampled(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	var sampler sync.WaitGroup
	sampler.Go(func() { sample(ctx, cmd.Process.Pid) })
	defer sampler.Wait()
	defer stop()
	return finish(cmd)
}

func finish(cmd *exec.Cmd) error {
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
