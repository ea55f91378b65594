//go:build !kernel_scalar && !kernel_blocked

package kernels

const bound = flatFamily
