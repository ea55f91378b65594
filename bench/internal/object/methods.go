package object

import (
	"encoding/binary"
	"go/token"
	"slices"
	"strings"
)

// A type lists its methods, so a new one changes the type. That counts only if the program can ask for the method:
// through an interface, which can change a type switch though the method never runs, or through reflection.

// questions are the methods that a program can ask a type for.
type questions struct {
	names       map[string]bool
	allExported bool
}

func (q *questions) includes(method string) bool {
	return q.names[method] || q.allExported && token.IsExported(method)
}

func isType(name string) bool {
	return strings.HasPrefix(name, "type:") && !strings.HasPrefix(name, "type:.")
}

// learn takes in what one symbol asks.
func (q *questions) learn(p *Program, id ID) {
	const kindAt, kindMask, interfaceKind = 23, 31, 20
	s := &p.symbols[id]
	isInterface := isType(s.name) && len(s.data) > kindAt && s.data[kindAt]&kindMask == interfaceKind
	if q.allExported = q.allExported || s.reflects; !isInterface && s.info == nil {
		return
	}
	for r := range p.Relocs(id) {
		if target := &p.symbols[r.Target]; isInterface && strings.HasPrefix(target.name, "type:.namedata.") {
			q.names[decodeName(target.data)] = true
		} else if r.Size == 0 && !isType(target.name) {
			// This is how the compiler notes MethodByName with a constant, and a call on a type parameter.
			q.names[string(target.data)] = true
		}
	}
}

// decodeName reads a byte of flags, a length and the text.
func decodeName(data []byte) string {
	if len(data) == 0 {
		return ""
	}
	length, width := binary.Uvarint(data[1:])
	if width <= 0 || length > uint64(len(data)-1-width) {
		return ""
	}
	return string(data[1+width:][:length])
}

// withoutIdleMethods is a type's content, less the methods that nothing asks for. Its table of methods ends it.
// Each entry has the offsets of a name, a signature and two functions.
func (q *questions) withoutIdleMethods(p *Program, c content) content {
	const entrySize, codeAt, headerSize, flagsAt, hasMethods, isNamed = 16, 8, 16, 20, 1, 4
	if len(c.data) <= flagsAt || c.data[flagsAt]&hasMethods == 0 {
		return c
	}
	table := len(c.data)
	for _, r := range c.relocs {
		if r.Size == 4 && p.IsFunction(r.Target) {
			table = min(table, r.Offset-codeAt)
		}
	}
	count, header := (len(c.data)-table)/entrySize, table-headerSize
	// The header has the count and the way to the table. The fields of a struct lie between the two.
	for header > 0 && (int(le.Uint16(c.data[header+4:])) != count || header+int(le.Uint32(c.data[header+8:])) != table) {
		header -= 4
	}
	if header <= 0 {
		return c
	}
	kept := content{data: slices.Clone(c.data[:table]), size: table}
	clear(kept.data[header+4:][:4])
	asked := map[int]bool{}
	for _, r := range c.relocs {
		if r.Offset >= table && (r.Offset-table)%entrySize == 0 {
			asked[r.Offset] = q.includes(decodeName(p.symbols[r.Target].data))
		}
	}
	for _, r := range c.relocs {
		if place := (r.Offset - table) % entrySize; r.Offset < table {
			kept.relocs = append(kept.relocs, r)
		} else if asked[r.Offset-place] {
			r.Offset = table + place
			kept.relocs = append(kept.relocs, r)
		}
	}
	// A pointer type has the header only if it has methods.
	isPastTable := func(r Reloc) bool { return r.Offset >= table }
	if kept.data[flagsAt]&isNamed == 0 && header == table-headerSize && !slices.ContainsFunc(kept.relocs, isPastTable) {
		kept.data[flagsAt] &^= hasMethods
		kept.relocs = slices.DeleteFunc(kept.relocs, func(r Reloc) bool { return r.Offset >= header })
		kept.data, kept.size = kept.data[:header], header
	}
	return kept
}
