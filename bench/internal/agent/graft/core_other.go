//go:build ignore

// In package testing: //go:build !linux

package testing

func antbenchMoveTo(int) {}
