//go:build ignore

// In package testing: //go:build amd64 || arm64

package testing

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"unsafe"
)

// antbenchDump writes the heap to path.heap, the variables to path.data, and the rest to path.rest: the address of
// the next benchmark's function, the settings of the process, and each open file, with a zero byte between them.
//
//go:nocheckptr
func antbenchDump(path string, next *B) {
	write := func(suffix string, fill func(file uintptr)) {
		file, err := syscall.Open(path+suffix, syscall.O_WRONLY|syscall.O_CREAT|syscall.O_TRUNC|syscall.O_CLOEXEC, 0o600)
		if err != nil {
			panic(err)
		}
		fill(uintptr(file))
		syscall.Close(file)
	}
	// The second collection empties every sync.Pool.
	runtime.GC()
	runtime.GC()
	write(".heap", debug.WriteHeapDump)
	write(".data", func(file uintptr) {
		t := &antbenchTracing
		antbenchWriteSparse(file, unsafe.String((*byte)(unsafe.Pointer(t.data)), t.dataEnd-t.data))
	})
	var function uintptr
	if next != nil {
		function = *(*uintptr)(unsafe.Pointer(&next.benchFunc))
	}
	percent := debug.SetGCPercent(-1)
	debug.SetGCPercent(percent)
	dir, _ := syscall.Getwd()
	rest := fmt.Sprintf("%d\x00%v %q", function, []int64{int64(percent), debug.SetMemoryLimit(-1), int64(runtime.GOMAXPROCS(0))}, dir)
	for _, setting := range os.Environ() {
		if !strings.HasPrefix(setting, "ANTBENCH_") {
			rest += " " + setting
		}
	}
	var name [4096]byte
	for file := 3; file < 1024; file++ {
		if n, err := syscall.Readlink(fmt.Sprint("/proc/self/fd/", file), name[:]); err == nil {
			rest += "\x00" + string(name[:n])
		}
	}
	write(".rest", func(file uintptr) { antbenchWrite(file, rest) })
}

// antbenchWriteSparse passes over zeros, of which package crypto alone has 32 MB.
func antbenchWriteSparse(file uintptr, data string) {
	zeros := strings.Repeat("\x00", 4096)
	syscall.Ftruncate(int(file), int64(len(data)))
	for at := 0; at < len(data); at += len(zeros) {
		if page := data[at:min(len(data), at+len(zeros))]; page != zeros {
			syscall.Seek(int(file), int64(at), 0)
			antbenchWrite(file, page)
		}
	}
}

// antbenchSteadyHash stands in for the runtime's hash of a word. It takes a type by its own hash and not by its
// address, so that a map with types for keys has the same order in every binary.
//
//go:nosplit
//go:nocheckptr
//go:norace
func antbenchSteadyHash(key *uintptr, seed uintptr) uintptr {
	const hashAt, odd = 16, 0x9e3779b97f4a7c15
	word, t := *key, &antbenchTracing
	if t.types <= word && word < t.typesEnd && word%8 == 0 && word+hashAt < t.typesEnd {
		word = uintptr(*(*uint32)(unsafe.Pointer(word + hashAt)))
	}
	word = (word ^ seed) * odd
	word = (word ^ word>>32) * odd
	return word ^ word>>32
}

// antbenchClearSlot stands in where the allocator clears a new object, but not the rest of its slot.
// Slots over 32 bytes are multiples of 16.
//
//go:nosplit
//go:nocheckptr
//go:norace
func antbenchClearSlot(object unsafe.Pointer, size uintptr) {
	if size > 32 {
		size = (size + 15) &^ 15
	}
	for offset := uintptr(0); offset < size; offset += 8 {
		*(*uint64)(unsafe.Add(object, offset)) = 0
	}
}
