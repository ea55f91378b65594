//go:build !linux

package proc

import "context"

// sample leaves a profile to the program's own timer, as only Linux shows which threads run.
func sample(context.Context, int) {}
