//go:build ignore

// In package testing: //go:build amd64 || arm64

// The slices of a benchmark that has one goroutine. A timer interrupts its thread wherever it is, so an operation
// may be of any length, and a set-up is not repeated.

package testing

import (
	"runtime"
	"syscall"
	"unsafe"
)

// antbenchSlices is used by one thread, and by the handler that interrupts it.
var antbenchSlices struct {
	baton *antbenchBaton
	timer int32
	// length sets a timer that fires once, so that a slow system cannot starve the benchmark.
	length  [2]syscall.Timespec
	allowed antbenchCores
}

// antbenchSignal is a real-time one, which neither the runtime nor the C library uses.
const antbenchSignal = 61

func antbenchTickHandler() uintptr
func antbenchOnTick()

// antbenchTick is the handler. The benchmark keeps the core, and its clock runs, if it has slept in this slice or
// its collector is marking: either would go on for nothing in the other side's slice.
//
//go:nosplit
//go:norace
func antbenchTick() {
	t := antbenchSlices.baton
	if t == nil {
		return
	}
	now := t.now()
	if now.sleeps == t.began.sleeps && !antbenchIsMarking() {
		antbench.lost += t.stolen(now)
		for t.pass(); !t.await(now.wall); {
		}
	}
	antbenchSetTimer()
	t.began = t.now()
	antbench.lost += t.began.wall - now.wall
}

//go:nosplit
//go:norace
//go:nocheckptr
func antbenchSetTimer() {
	s := &antbenchSlices
	syscall.RawSyscall6(syscall.SYS_TIMER_SETTIME, uintptr(s.timer), 0, uintptr(unsafe.Pointer(&s.length)), 0, 0, 0)
}

// antbenchBeginSlices holds this goroutine to its thread, and that to the core, if the cores are shared that way.
func antbenchBeginSlices() {
	s := &antbenchSlices
	if len(antbenchShared.batons) == 0 || antbenchShared.parallel || s.baton != nil {
		return
	}
	t := &antbenchShared.batons[0]
	runtime.LockOSThread()
	antbenchHandle(antbenchSignal, antbenchTickHandler())
	const toThread = 4
	event := struct {
		_                     uintptr
		signal, notify, where int32
		_                     [11]int32
	}{signal: antbenchSignal, notify: toThread, where: int32(syscall.Gettid())}
	antbenchMust(syscall.RawSyscall(syscall.SYS_TIMER_CREATE, antbenchWall,
		uintptr(unsafe.Pointer(&event)), uintptr(unsafe.Pointer(&s.timer))))
	s.length[1].Nsec, s.allowed = int64(antbenchShared.slice), antbenchHoldTo(t.core)
	for since := antbenchRead(antbenchWall); !t.await(since); {
	}
	t.began, s.baton = t.now(), t
	antbenchSetTimer()
}

func antbenchEndSlices() {
	if s := &antbenchSlices; s.baton != nil {
		s.baton = nil
		syscall.RawSyscall(syscall.SYS_TIMER_DELETE, uintptr(s.timer), 0, 0)
		s.allowed.apply()
		runtime.UnlockOSThread()
	}
}
