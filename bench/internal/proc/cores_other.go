//go:build !linux

package proc

import "time"

// Cores is empty, as a process cannot be confined here.
func Cores() []int { return nil }

// Confine does nothing here.
func Confine(int, []int) {}

// Used is zero, as the system does not tell.
func Used(int) time.Duration { return 0 }

// Idle is zero, as the system does not tell.
func Idle() time.Duration { return 0 }
