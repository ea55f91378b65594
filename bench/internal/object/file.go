package object

import (
	"bytes"
	"encoding/binary"
	"net/url"
	"strings"
)

// file is one Go object. The format is described in Go's cmd/internal/goobj.
type file struct {
	// packages are those whose symbols it names by number, which can be more than it imports.
	imports, packages []string
	// sources are the files that its functions come from.
	sources []string
	// symbols has four runs of definitions, and then the names that it only uses.
	symbols []symbol
	// These are where the later runs start.
	shortHashed, hashed, byName, undefined int
}

type symbol struct {
	name         string
	abi          uint16
	size         int
	data, relocs []byte
	// info describes a function, and is nil for data.
	info []byte
	// anonymous says that its name, if it has one, does not last from one build to the next.
	anonymous bool
	// reflects says that it looks up methods by a name or a number that it learns when it runs.
	reflects bool
}

// reference is a symbol's number in a package, or in one of the runs of its own file.
type reference struct{ pkg, index uint32 }

const (
	refByName = 1<<31 - 1 - iota
	refShortHashed
	refHashed
	refBuiltin
	refSelf
)

// The blocks that are read, by their place in the header.
const (
	blockImports    = 0
	blockPackages   = 1
	blockSources    = 2
	blockSymbols    = 3
	blockRelocIndex = 11
	blockAuxIndex   = 12
	blockDataIndex  = 13
	blockRelocs     = 14
	blockAux        = 15
	blockData       = 16
)

const (
	magic                                    = "\x00go120ld"
	stringSize, importSize                   = 8, 16
	symbolSize, relocSize, auxSize           = 21, 23, 9
	staticABI, reflectsFlag, auxFunctionInfo = 0xffff, 1 << 5, 1
)

var le = binary.LittleEndian

func referenceAt(b []byte) reference { return reference{le.Uint32(b), le.Uint32(b[4:])} }

func readFile(data []byte) (f *file, valid bool) {
	if !bytes.HasPrefix(data, []byte(magic)) {
		return nil, false
	}
	// An offset out of bounds is all that a damaged file can cause.
	defer func() { valid = recover() == nil }()
	const offsetsAt = len(magic) + 12
	start := func(block int) int { return int(le.Uint32(data[offsetsAt+4*block:])) }
	texts := string(data[:start(0)])
	text := func(at int) string { return texts[le.Uint32(data[at+4:]):][:le.Uint32(data[at:])] }
	part := func(index, block, size, i int) []byte {
		bounds := data[start(index)+4*i:]
		return data[start(block):][size*int(le.Uint32(bounds)) : size*int(le.Uint32(bounds[4:]))]
	}
	run := func(n int) int { return (start(blockSymbols+n) - start(blockSymbols)) / symbolSize }

	f = &file{symbols: make([]symbol, run(5)), shortHashed: run(1), hashed: run(2), byName: run(3), undefined: run(4)}
	for at := start(blockImports); at < start(blockPackages); at += importSize {
		f.imports = append(f.imports, text(at))
	}
	for at := start(blockPackages); at < start(blockPackages+1); at += stringSize {
		// A dot in the last part of a path is spelt %2e.
		path, _ := url.PathUnescape(text(at))
		f.packages = append(f.packages, path)
	}
	for at := start(blockSources); at < start(blockSources+1); at += stringSize {
		f.sources = append(f.sources, text(at))
	}
	for i := range f.symbols {
		at, s := start(blockSymbols)+i*symbolSize, &f.symbols[i]
		if s.name, s.abi = text(at), le.Uint16(data[at+8:]); i >= f.undefined {
			continue
		}
		s.size, s.reflects = int(le.Uint32(data[at+13:])), data[at+11]&reflectsFlag != 0
		s.data, s.relocs = part(blockDataIndex, blockData, 1, i), part(blockRelocIndex, blockRelocs, relocSize, i)
		for aux := part(blockAuxIndex, blockAux, auxSize, i); len(aux) > 0; aux = aux[auxSize:] {
			if aux[0] == auxFunctionInfo {
				s.info = part(blockDataIndex, blockData, 1, f.local(referenceAt(aux[1:])))
			}
		}
		s.anonymous = s.abi == staticABI || f.shortHashed <= i && i < f.byName || isNumbered(s.name)
	}
	return f, true
}

// local is a reference's place in symbols, or -1 if it leads out of the file.
func (f *file) local(r reference) int {
	switch r.pkg {
	case refSelf:
		return int(r.index)
	case refShortHashed:
		return f.shortHashed + int(r.index)
	case refHashed:
		return f.hashed + int(r.index)
	case refByName:
		return f.byName + int(r.index)
	}
	return -1
}

// isNumbered knows what the compiler counts through a whole package, as in m..stmp_7 and m.init.func2.
// One more variable renames all that follow it.
func isNumbered(name string) bool {
	if name == "" {
		return true
	}
	last := name[len(name)-1]
	return '0' <= last && last <= '9' && strings.Contains(name, "..") ||
		strings.Contains(name, ".init.") && !strings.HasPrefix(name, "type:")
}

// These are places in a function's info.
const startLineAt, filesAt = 12, 16

// source has the line at which a function starts, and the numbers of its own file and of those that it has inlined from.
func (s *symbol) source() (line int, files []int) {
	if len(s.info) < filesAt+4 {
		return 0, nil
	}
	for i, rest := 0, s.info[filesAt+4:]; i < int(le.Uint32(s.info[filesAt:])) && len(rest) >= 4; i, rest = i+1, rest[4:] {
		files = append(files, int(le.Uint32(rest)))
	}
	return int(le.Uint32(s.info[startLineAt:])), files
}

// inlined lists the functions whose bodies are in this one.
func (s *symbol) inlined() (functions []reference) {
	const nodeSize, functionAt = 24, 12
	if len(s.info) < filesAt+4 {
		return nil
	}
	nodes := s.info[min(len(s.info), filesAt+4+4*int(le.Uint32(s.info[filesAt:]))+4):]
	for ; len(nodes) >= nodeSize; nodes = nodes[nodeSize:] {
		functions = append(functions, referenceAt(nodes[functionAt:]))
	}
	return functions
}
