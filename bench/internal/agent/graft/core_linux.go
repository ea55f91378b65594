//go:build ignore

package testing

import (
	"syscall"
	"unsafe"
)

// antbenchMoveTo moves this thread to a core and frees it again, so that both sides start their turns on the same one.
func antbenchMoveTo(core int) {
	var allowed, one [16]uint64
	if core < 0 || core >= 64*len(one) {
		return
	}
	one[core/64] = 1 << (core % 64)
	if _, _, failed := syscall.RawSyscall(syscall.SYS_SCHED_GETAFFINITY, 0, unsafe.Sizeof(allowed), uintptr(unsafe.Pointer(&allowed))); failed == 0 {
		syscall.RawSyscall(syscall.SYS_SCHED_SETAFFINITY, 0, unsafe.Sizeof(one), uintptr(unsafe.Pointer(&one)))
		syscall.RawSyscall(syscall.SYS_SCHED_SETAFFINITY, 0, unsafe.Sizeof(allowed), uintptr(unsafe.Pointer(&allowed)))
	}
}
