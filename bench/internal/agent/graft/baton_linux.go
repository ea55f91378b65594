//go:build ignore

// In package testing: //go:build amd64 || arm64

// Two processes share cores in slices. For each core there is a baton: a byte that they pass through a pair of pipes.
// The benchmark's clock stands while it waits for that. A signal handler calls this code, so it uses little stack.

package testing

import (
	"strconv"
	"syscall"
	"unsafe"
)

// antbenchBaton is this process's end of one core.
type antbenchBaton struct {
	core    int
	in, out int32
	// shared is false once the other side has ended, and held says that the core is this side's.
	shared, held bool
	// began is the start of this slice.
	began antbenchMoment
	usage syscall.Rusage
	sign  byte
}

// antbenchMoment has the time, a thread, what that has had of the time, and how often it has slept.
type antbenchMoment struct{ wall, thread, own, sleeps int64 }

// Linux's clocks.
const antbenchWall, antbenchProcess, antbenchThread = 1, 2, 3

// antbenchYours passes a core. Any other byte says that the other side has ended.
const antbenchYours = 'y'

func antbenchIsMarking() bool

// antbenchOpenBatons takes the pipes in a folder, whose names are a side and a core. Side 0 has the cores first.
func antbenchOpenBatons(s antbenchSharing) (batons []antbenchBaton) {
	open := func(side, core int) int32 {
		pipe, err := syscall.Open(s.pipes+"/"+strconv.Itoa(side)+"-"+strconv.Itoa(core), syscall.O_RDWR|syscall.O_CLOEXEC, 0)
		if err != nil {
			panic(err)
		}
		return int32(pipe)
	}
	for _, core := range s.cores {
		t := antbenchBaton{core: core, shared: s.pipes != "", held: s.side == 0}
		if t.shared {
			t.in, t.out = open(s.side, core), open(1-s.side, core)
		}
		batons = append(batons, t)
	}
	return batons
}

func (t *antbenchBaton) close() {
	if t.in != 0 {
		syscall.Close(int(t.in))
		syscall.Close(int(t.out))
	}
}

//go:nosplit
//go:norace
//go:nocheckptr
func antbenchRead(clock uintptr) int64 {
	var t syscall.Timespec
	syscall.RawSyscall6(syscall.SYS_CLOCK_GETTIME, clock, uintptr(unsafe.Pointer(&t)), 0, 0, 0, 0)
	return t.Sec*1e9 + t.Nsec
}

// antbenchUsed is what this thread, and the whole process, have had of the cores.
func antbenchUsed() (own, all int64) {
	return antbenchRead(antbenchThread), antbenchRead(antbenchProcess)
}

//go:nosplit
//go:norace
//go:nocheckptr
func (t *antbenchBaton) now() antbenchMoment {
	const thisThread = 1
	syscall.RawSyscall6(syscall.SYS_GETRUSAGE, thisThread, uintptr(unsafe.Pointer(&t.usage)), 0, 0, 0, 0)
	thread, _, _ := syscall.RawSyscall6(syscall.SYS_GETTID, 0, 0, 0, 0, 0, 0)
	return antbenchMoment{thread: int64(thread), sleeps: t.usage.Nvcsw, own: antbenchRead(antbenchThread), wall: antbenchRead(antbenchWall)}
}

// stolen is the part of this slice in which a stranger had the core. That is known only of a thread that never slept.
//
//go:nosplit
//go:norace
func (t *antbenchBaton) stolen(now antbenchMoment) int64 {
	// Less is the two clocks' own disagreement.
	const least = 20_000
	missing := now.wall - t.began.wall - (now.own - t.began.own)
	if missing > least && now.thread == t.began.thread && now.sleeps == t.began.sleeps {
		return missing
	}
	return 0
}

//go:nosplit
//go:norace
//go:nocheckptr
func (t *antbenchBaton) pass() {
	if t.shared && t.held {
		t.sign, t.held = antbenchYours, false
		syscall.RawSyscall6(syscall.SYS_WRITE, uintptr(t.out), uintptr(unsafe.Pointer(&t.sign)), 1, 0, 0, 0)
	}
}

// await returns false if a signal came first. In the end it stops sharing, as goroutines that wait for each other
// could have the two sides do that too. Marking a large heap can keep a core for over a second.
//
//go:nosplit
//go:norace
//go:nocheckptr
func (t *antbenchBaton) await(since int64) bool {
	const patience, readable = 3e9, 1
	if !t.shared || t.held {
		return true
	}
	wait := max(0, since+patience-antbenchRead(antbenchWall))
	watched, left := [2]int32{t.in, readable}, syscall.Timespec{Sec: wait / 1e9, Nsec: wait % 1e9}
	ready, _, failure := syscall.RawSyscall6(syscall.SYS_PPOLL,
		uintptr(unsafe.Pointer(&watched)), 1, uintptr(unsafe.Pointer(&left)), 0, 0, 0)
	if failure == syscall.EINTR {
		return false
	}
	if t.sign = 0; ready == 1 {
		syscall.RawSyscall6(syscall.SYS_READ, uintptr(t.in), uintptr(unsafe.Pointer(&t.sign)), 1, 0, 0, 0)
	} else {
		antbench.stalled = true
	}
	t.shared, t.held = t.sign == antbenchYours, true
	return true
}
