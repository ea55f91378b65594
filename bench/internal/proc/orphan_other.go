//go:build unix && !linux

package proc

import "syscall"

// dieWithParent is something that only Linux offers.
func dieWithParent(*syscall.SysProcAttr) {}
