//go:build ignore

package testing

func antbenchMoveTo(int) {}
