// Package image finds a program's symbols in its linked binary, and makes copies of that which trace themselves.
// It knows ELF, for amd64 and arm64.
package image

import (
	"bytes"
	"cmp"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/object"
)

// Image is a linked binary.
type Image struct {
	*object.Program
	// Linked has the symbols that the linker kept, and some data that it may have dropped.
	Linked []object.ID

	file     []byte
	segments []*elf.Prog
	machine  *machine
	// table is the binary's own, which has all functions and variables, but no constant and nothing anonymous.
	table     map[string]elf.Symbol
	addresses map[object.ID]uint64
	functions []Function
	// places is every symbol whose address is known, in that order. It is made when it is first needed.
	places []place
}

// Function is one in the binary. It has several symbols if their names cannot be told apart there.
type Function struct {
	Address uint64
	Symbols []object.ID
}

// Open says why not, if a binary cannot be traced.
func Open(path string, program *object.Program) (*Image, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	f, err := elf.NewFile(bytes.NewReader(data))
	if err != nil || machines[f.Machine] == nil || f.OSABI != elf.ELFOSABI_NONE && f.OSABI != elf.ELFOSABI_LINUX {
		return nil, errors.New("traps are written only for Linux on amd64 and arm64")
	}
	if f.Type != elf.ET_EXEC {
		return nil, errors.New("the binary is position-independent")
	}
	symbols, err := f.Symbols()
	if err != nil {
		return nil, fmt.Errorf("the binary has no symbols: %w", err)
	}
	m := &Image{
		Program: program, file: data, segments: f.Progs, machine: machines[f.Machine],
		table: map[string]elf.Symbol{}, addresses: map[object.ID]uint64{},
	}
	m.match(symbols)
	reach := program.NewReach(m.Has)
	for id := range m.addresses {
		reach.Add(id)
	}
	m.Linked = reach.Symbols()
	return m, m.check()
}

// linkedName is a symbol's name in the binary, less what marks a function in assembly there.
func linkedName(name string) string {
	return strings.TrimSuffix(strings.ReplaceAll(name, "·", "."), ".abi0")
}

func (m *Image) match(symbols []elf.Symbol) {
	byName := make(map[string][]object.ID, len(symbols))
	for _, s := range symbols {
		byName[linkedName(s.Name)] = nil
	}
	for id := range m.Symbols() {
		if m.IsFunction(id) || !m.IsAnonymous(id) {
			name := linkedName(m.Name(id))
			if ids, isLinked := byName[name]; isLinked {
				byName[name] = append(ids, id)
			}
		}
	}
	for _, s := range symbols {
		m.table[s.Name] = s
		isFunction := elf.ST_TYPE(s.Info) == elf.STT_FUNC
		ids := slices.DeleteFunc(slices.Clone(byName[linkedName(s.Name)]), func(id object.ID) bool {
			return m.IsFunction(id) != isFunction
		})
		for _, id := range ids {
			if _, placed := m.addresses[id]; !placed || uint64(m.Size(id)) == s.Size {
				m.addresses[id] = s.Value
			}
		}
		if isFunction && len(ids) > 0 {
			m.functions = append(m.functions, Function{s.Value, ids})
		}
	}
}

// check makes sure that no function was taken for dropped only because it has another name in the binary.
func (m *Image) check() error {
	for _, f := range m.functions {
		if len(f.Symbols) > 1 || m.Origin(f.Symbols[0]).Standard {
			continue
		}
		for r := range m.Relocs(f.Symbols[0]) {
			if r.Size > 0 && !r.IsWeak() && !m.Has(r.Target) {
				return fmt.Errorf("the binary lacks %s, which %s calls", m.Name(r.Target), m.Name(f.Symbols[0]))
			}
		}
	}
	return nil
}

// Has is false for a function that the linker dropped.
func (m *Image) Has(id object.ID) bool {
	_, found := m.addresses[id]
	return found || !m.IsFunction(id)
}

// Functions lists those that were compiled from Go or Go's assembly.
func (m *Image) Functions() []Function { return m.functions }

// Variables bounds the memory that can be written.
func (m *Image) Variables() (from, to uint64) {
	return m.table["runtime.noptrdata"].Value, m.table["runtime.enoptrbss"].Value
}

// offset is where the file has some bytes of memory, or -1.
func (m *Image) offset(address uint64, size int) int {
	for _, s := range m.segments {
		if s.Type == elf.PT_LOAD && s.Vaddr <= address && address+uint64(size) <= s.Vaddr+s.Filesz {
			return int(s.Off + address - s.Vaddr)
		}
	}
	return -1
}

// IsCall tells a call or a jump from the taking of a function's address.
func (m *Image) IsCall(id object.ID, r object.Reloc) bool {
	at := m.offset(m.addresses[id]+uint64(r.Offset), r.Size)
	return at > 0 && m.machine.isCall(m.file, at, r.Size)
}

type place struct {
	address uint64
	id      object.ID
}

// Address is where a symbol is, if that is known.
func (m *Image) Address(id object.ID) (uint64, bool) {
	m.locate()
	address, found := m.addresses[id]
	return address, found
}

// At returns the symbol that holds an address, or None, and the offset in it.
func (m *Image) At(address uint64) (id object.ID, offset uint64) {
	m.locate()
	after, _ := slices.BinarySearchFunc(m.places, address+1, func(p place, address uint64) int { return cmp.Compare(p.address, address) })
	if after == 0 {
		return object.None, 0
	}
	if p := m.places[after-1]; address-p.address < uint64(max(1, m.Size(p.id))) {
		return p.id, address - p.address
	}
	return object.None, 0
}

// locate finds the symbols that the table lacks, from what the linker wrote in those that refer to them.
func (m *Image) locate() {
	if m.places != nil {
		return
	}
	for id, address := range m.addresses {
		m.places = append(m.places, place{address, id})
	}
	ambiguous := map[object.ID]bool{}
	for _, f := range m.functions {
		for _, id := range f.Symbols {
			ambiguous[id] = len(f.Symbols) > 1 && m.IsAnonymous(id)
		}
	}
	for i := 0; i < len(m.places); i++ {
		from := m.places[i]
		for r := range m.Relocs(from.id) {
			if _, known := m.addresses[r.Target]; known || ambiguous[from.id] || m.IsFunction(r.Target) {
				continue
			}
			if address, found := m.target(from, r); found {
				m.addresses[r.Target], m.places = address, append(m.places, place{address, r.Target})
			}
		}
	}
	// Of those at one address, At takes the last.
	slices.SortFunc(m.places, func(a, b place) int {
		return cmp.Or(cmp.Compare(a.address, b.address), cmp.Compare(m.Size(a.id), m.Size(b.id)), cmp.Compare(m.Key(a.id), m.Key(b.id)))
	})
}

func (m *Image) target(from place, r object.Reloc) (address uint64, found bool) {
	site := from.address + uint64(r.Offset)
	at := m.offset(site, r.Size)
	switch {
	case at < 0:
	case m.IsFunction(from.id):
		address, found = m.machine.target(m.file[at:][:r.Size], site)
	case r.Size == 8:
		address = le.Uint64(m.file[at:])
		found = address != 0
	}
	return address - uint64(r.Addend), found
}
