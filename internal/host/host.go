// Package host describes the CPU that a measurement ran on.
package host

import (
	"cmp"
	"fmt"
	"runtime"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// CPU is the model's name.
func CPU() string { return cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), "unknown "+runtime.GOARCH) }

// Features lists the instruction sets that matter most to speed.
func Features() string {
	var names []string
	for _, feature := range []cpuid.FeatureID{
		cpuid.SSE42, cpuid.AVX, cpuid.AVX2, cpuid.FMA3, cpuid.BMI2, cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL,
		cpuid.ASIMD, cpuid.SVE,
	} {
		if cpuid.CPU.Has(feature) {
			names = append(names, strings.ToLower(feature.String()))
		}
	}
	return cmp.Or(strings.Join(names, " "), "unknown")
}

// Caches lists the sizes of the data caches.
func Caches() string {
	var sizes []string
	for level, bytes := range []int{cpuid.CPU.Cache.L1D, cpuid.CPU.Cache.L2, cpuid.CPU.Cache.L3} {
		if bytes > 0 {
			sizes = append(sizes, fmt.Sprintf("L%d=%dKiB", level+1, bytes>>10))
		}
	}
	return cmp.Or(strings.Join(sizes, " "), "unknown")
}
