//go:build !linux

package watch

import "errors"

// Watch is never made here.
type Watch struct{}

// Start fails, as this is written only for Linux.
func Start([]string) (*Watch, error) { return nil, errors.ErrUnsupported }

// Take has nothing to tell.
func (*Watch) Take() (map[string]bool, error) { return nil, errors.ErrUnsupported }

// Close has nothing to free.
func (*Watch) Close() {}
