//go:build ignore

package testing

import (
	"syscall"
	"unsafe"
)

// antbenchCores is a thread's affinity. The system refuses an empty one, so that changes nothing.
type antbenchCores [16]uint64

func (c *antbenchCores) apply() {
	syscall.RawSyscall(syscall.SYS_SCHED_SETAFFINITY, 0, unsafe.Sizeof(*c), uintptr(unsafe.Pointer(c)))
}

// antbenchHoldTo keeps this thread on a core, unless that is negative, and returns those that it was allowed.
func antbenchHoldTo(core int) (allowed antbenchCores) {
	var one antbenchCores
	if core < 0 || core >= 64*len(one) {
		return allowed
	}
	one[core/64] = 1 << (core % 64)
	_, _, failed := syscall.RawSyscall(syscall.SYS_SCHED_GETAFFINITY, 0, unsafe.Sizeof(allowed), uintptr(unsafe.Pointer(&allowed)))
	if failed == 0 {
		one.apply()
	}
	return allowed
}

// antbenchMoveTo moves this thread to a core and frees it again, so that both sides start their turns on the same one.
func antbenchMoveTo(core int) {
	if core >= 0 {
		allowed := antbenchHoldTo(core)
		allowed.apply()
	}
}
