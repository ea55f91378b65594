//go:build ignore

// In package testing: //go:build amd64 || arm64

// A traced binary has a trap at the entry of each function. The first call springs it: the handler puts the
// instruction back, and notes the call in a file that antbench shares. The rest runs at full speed.
// This starts before any package is initialised, so it has only bare system calls.

package testing

import (
	antbenchlog "internal/testlog"
	"os"
	"runtime"
	"sync"
	"syscall"
	"unsafe"
)

// antbenchTracing is filled in by antbench, in a copy of the binary. Package agent has its layout.
var antbenchTracing = struct {
	// displaced is the initialiser of the runtime in whose place antbenchStartTracing is called.
	displaced       uintptr
	text, textEnd   uintptr
	data, dataEnd   uintptr
	types, typesEnd uintptr
	// inFile is not 0, so that the variable has bytes in the binary.
	inFile uintptr
	path   [1024]byte
}{inFile: 1}

// These keep the linker from dropping the functions.
var antbenchStart, antbenchHash, antbenchClear = antbenchStartTracing, antbenchSteadyHash, antbenchClearSlot

// antbenchSlot stands for 16 bytes of code.
type antbenchSlot struct {
	instruction uint32
	// ran is set by the handler: the first while packages are initialised, and the second later.
	ran     [2]byte
	isEntry bool
	_       byte
}

// The handler reads these.
var (
	antbenchSlots []antbenchSlot
	antbenchPhase uintptr
)

func antbenchHandler() uintptr
func antbenchOnTrap()
func antbenchSetTrap(address uintptr)

// antbenchMust ends the process, which antbench takes as "cannot be seen".
func antbenchMust(result, _ uintptr, failure syscall.Errno) uintptr {
	if failure != 0 {
		println("antbench: the system refuses a call of the agent's: error", failure)
		syscall.Exit(3)
	}
	return result
}

func antbenchOpen(suffix string, flags int) uintptr {
	length := 0
	for antbenchTracing.path[length] != 0 {
		length++
	}
	path, here := []byte(string(antbenchTracing.path[:length])+suffix+"\x00"), -100
	return antbenchMust(syscall.RawSyscall(syscall.SYS_OPENAT, uintptr(here),
		uintptr(unsafe.Pointer(&path[0])), uintptr(flags|syscall.O_CLOEXEC)))
}

//go:nocheckptr
func antbenchStartTracing() {
	t := &antbenchTracing
	displaced := &t.displaced
	(*(*func())(unsafe.Pointer(&displaced)))()

	count, file := (t.textEnd-t.text+15)/16, antbenchOpen(".slots", syscall.O_RDWR)
	const readWrite = syscall.PROT_READ | syscall.PROT_WRITE
	slots := antbenchMust(syscall.RawSyscall6(syscall.SYS_MMAP, 0, 8*count, readWrite, syscall.MAP_SHARED, file, 0))
	syscall.RawSyscall(syscall.SYS_CLOSE, file, 0, 0)
	antbenchSlots = unsafe.Slice((*antbenchSlot)(unsafe.Pointer(slots)), count)
	first := t.text &^ uintptr(syscall.Getpagesize()-1)
	antbenchMust(syscall.RawSyscall(syscall.SYS_MPROTECT, first, t.textEnd-first, readWrite|syscall.PROT_EXEC))

	antbenchHandle(syscall.SIGTRAP, antbenchHandler())
	antbenchNames.file = antbenchOpen(".names", syscall.O_WRONLY|syscall.O_APPEND)
	antbenchlog.SetLogger(&antbenchNames)
	antbenchSetTraps()
}

// antbenchHandle keeps the flags, the mask and the way back of the runtime's own handler for traps.
func antbenchHandle(signal syscall.Signal, handler uintptr) {
	var action [4]uintptr
	antbenchMust(syscall.RawSyscall6(syscall.SYS_RT_SIGACTION, uintptr(syscall.SIGTRAP), 0, uintptr(unsafe.Pointer(&action)), 8, 0, 0))
	action[0] = handler
	antbenchMust(syscall.RawSyscall6(syscall.SYS_RT_SIGACTION, uintptr(signal), uintptr(unsafe.Pointer(&action)), 0, 8, 0, 0))
}

// antbenchSetTraps starts afresh, so that each benchmark shows all that it uses.
func antbenchSetTraps() {
	for i := range antbenchSlots {
		if antbenchSlots[i].isEntry {
			antbenchSetTrap(antbenchTracing.text + 16*uintptr(i))
		}
	}
	antbenchNames.Chdir("")
}

func antbenchInitialised() {
	if antbenchSlots == nil {
		runtime.KeepAlive(antbenchStart)
		runtime.KeepAlive(antbenchHash)
		runtime.KeepAlive(antbenchClear)
		return
	}
	antbenchPhase = 1
	if path := os.Getenv("ANTBENCH_DUMP"); path != "" {
		antbenchDump(path, nil)
		syscall.Exit(0)
	}
	antbenchSetTraps()
}

// antbenchSayUntraced keeps the agent's messages from looking like the benchmark's own output.
func antbenchSayUntraced(line string) bool {
	if antbenchSlots != nil {
		antbenchWrite(1, line)
	}
	return antbenchSlots != nil
}

func antbenchWrite(file uintptr, text string) {
	for len(text) > 0 {
		n, _, failure := syscall.Syscall(syscall.SYS_WRITE, file, uintptr(unsafe.Pointer(unsafe.StringData(text))), uintptr(len(text)))
		if failure != syscall.EINTR && failure != syscall.EAGAIN {
			text = text[antbenchMust(n, 0, failure):]
		}
	}
}

// antbenchNames notes the paths that package os is given, through the hook by which go test knows that a cached
// result is stale. A watch on the folder misses those that do not exist, or are only asked about.
var antbenchNames antbenchNameLog

type antbenchNameLog struct {
	mutex sync.Mutex
	seen  map[string]bool
	file  uintptr
}

func (l *antbenchNameLog) Open(name string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.seen[name] || name == "" {
		return
	}
	if l.seen[name] = true; name[0] != '/' {
		var dir [4096]byte
		if n, _, failure := syscall.RawSyscall(syscall.SYS_GETCWD, uintptr(unsafe.Pointer(&dir)), uintptr(len(dir)), 0); failure == 0 {
			name = string(dir[:n-1]) + "/" + name
		}
	}
	antbenchWrite(l.file, name+"\x00")
}

func (l *antbenchNameLog) Stat(name string) { l.Open(name) }
func (l *antbenchNameLog) Getenv(string)    {}

func (l *antbenchNameLog) Chdir(string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.seen = map[string]bool{}
}
