// Package object reads the machine code and the data that the compiler made, and finds what differs between two builds.
//
// It reads the object files in Go's build cache, so it needs no build of its own, and sees dependencies, assembly
// and the user's compiler flags as they are. Their format has been the same since Go 1.20, and another is refused.
package object

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Archive names one compiled package.
type Archive struct {
	Package, File string
	Standard      bool
	// Shared says that other builds have the same file, so it is worth keeping.
	Shared bool
}

// archive is one that was read.
type archive struct {
	Archive
	// files starts with the compiler's. The rest are the assembler's.
	files []*file
	// native has what a C compiler made, and linkerLines what cgo asks of the linker.
	native      [][]byte
	linkerLines []byte
}

// Library reads each shared archive once.
type Library struct {
	archives sync.Map // file → func() (*archive, error)
}

// load goes in the linker's order, which decides whose copy of a generic function is linked.
func (l *Library) load(archives []Archive) (loaded []*archive, err error) {
	unread := map[string]Archive{}
	for _, a := range archives {
		unread[a.Package] = a
	}
	for queue := []string{"main", "runtime"}; len(unread) > 0; queue = queue[1:] {
		if len(queue) == 0 {
			queue = slices.Sorted(maps.Keys(unread))
		}
		wanted, found := unread[queue[0]]
		if !found {
			continue
		}
		delete(unread, queue[0])
		a, err := l.open(wanted)
		if err != nil {
			return nil, err
		}
		loaded, queue = append(loaded, a), append(queue, a.files[0].imports...)
	}
	return loaded, nil
}

func (l *Library) open(a Archive) (*archive, error) {
	read := sync.OnceValues(func() (*archive, error) { return readArchive(a) })
	if !a.Shared {
		return read()
	}
	known, _ := l.archives.LoadOrStore(a.File, read)
	return known.(func() (*archive, error))()
}

var errFormat = errors.New("it is not in the format that this antbench knows")

func readArchive(name Archive) (*archive, error) {
	const headerSize, nameSize, sizeAt, sizeEnd = 60, 16, 48, 58
	data, err := os.ReadFile(name.File)
	if err != nil {
		return nil, err
	}
	a := &archive{Archive: name}
	data, valid := bytes.CutPrefix(data, []byte("!<arch>\n"))
	for valid && len(data) >= headerSize {
		size, err := strconv.Atoi(strings.TrimSpace(string(data[sizeAt:sizeEnd])))
		if valid = err == nil && size >= 0 && size <= len(data)-headerSize; valid {
			valid = a.add(strings.TrimSpace(string(data[:nameSize])), data[headerSize:][:size])
			data = data[min(len(data), headerSize+size+size%2):]
		}
	}
	if !valid || len(a.files) == 0 {
		return nil, fmt.Errorf("the compiled package %s: %w", name.Package, errFormat)
	}
	return a, nil
}

func (a *archive) add(name string, member []byte) (valid bool) {
	switch {
	case name == "__.PKGDEF":
		return true
	case !bytes.HasPrefix(member, []byte("go object ")):
		a.native = append(a.native, member)
		return true
	}
	header, body, _ := bytes.Cut(member, []byte("\n!\n"))
	if _, lines, found := bytes.Cut(header, []byte("$$  // cgo")); found {
		a.linkerLines = lines
	}
	f, valid := readFile(body)
	a.files = append(a.files, f)
	return valid
}
