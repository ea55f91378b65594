//go:build !unix

package proc

import (
	"errors"
	"io"
	"os"
	"os/exec"
)

// isolate keeps the default, which kills the child alone: there are no process groups here.
func isolate(*exec.Cmd) {}

// Pause does nothing here, so a process's background work goes on.
func Pause(*exec.Cmd) {}

// Resume undoes Pause.
func Resume(*exec.Cmd) {}

// Mailbox opens a pipe to the standard input of a Command that has not started, which is named "-".
func Mailbox(cmd *exec.Cmd, _ string) (pipe io.WriteCloser, name string, err error) {
	pipe, err = cmd.StdinPipe()
	return pipe, "-", err
}

// NamedPipe fails here.
func NamedPipe(string) (*os.File, error) { return nil, errors.ErrUnsupported }
