//go:build kernel_scalar

package kernels

const bound = scalarFamily
