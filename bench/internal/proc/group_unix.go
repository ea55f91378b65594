//go:build unix

package proc

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error {
		err := syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		if errors.Is(err, syscall.ESRCH) {
			return os.ErrProcessDone
		}
		return err
	}
}

// Pause stops a started Command and its children, collector and timers included.
func Pause(cmd *exec.Cmd) { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGSTOP) }

// Resume undoes Pause.
func Resume(cmd *exec.Cmd) { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGCONT) }

// Mailbox opens a pipe to a Command that has not started, and returns the name under which that finds it.
// A named pipe at path also reaches a process that the command starts in its own place.
func Mailbox(_ *exec.Cmd, path string) (pipe io.WriteCloser, name string, err error) {
	pipe, err = NamedPipe(path)
	return pipe, path, err
}

// NamedPipe makes one, and opens it without waiting for a reader.
func NamedPipe(path string) (*os.File, error) {
	if err := unix.Mkfifo(path, 0o600); err != nil {
		return nil, &os.PathError{Op: "mkfifo", Path: path, Err: err}
	}
	return os.OpenFile(path, os.O_RDWR, 0)
}
