//go:build !unix

package proc

import "os/exec"

// isolate keeps the default, which kills the child alone: there are no process groups here.
func isolate(*exec.Cmd) {}
