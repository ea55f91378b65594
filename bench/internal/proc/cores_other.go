//go:build !linux

package proc

// Cores is empty, as a process cannot be confined here.
func Cores() []int { return nil }

// Confine does nothing here.
func Confine(int, []int) {}
