//go:build kernel_blocked && !kernel_scalar

package kernels

const bound = blockedFamily
