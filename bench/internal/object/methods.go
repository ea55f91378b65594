package object

import (
	"encoding/binary"
	"go/token"
	"maps"
	"slices"
	"strings"
)

// A type lists its methods, so a new one changes the type. That counts only if the program can ask for the method:
// through an interface, which can change a type switch though the method never runs, or through reflection.

type method struct {
	name      string
	signature Key
}

// questions are the methods of all interfaces in a program. One without a signature is asked for by its name alone.
type questions map[method]bool

func (q questions) includes(m method) bool { return q[m] || q[method{name: m.name}] }

func isType(name string) bool {
	return strings.HasPrefix(name, "type:") && !strings.HasPrefix(name, "type:.")
}

// methodAt reads the entry of a table that starts with a name, and goes on with a signature.
func methodAt(p *Program, relocs []Reloc, name Reloc) method {
	m := method{name: decodeName(p.symbols[name.Target].data)}
	if i := slices.IndexFunc(relocs, func(r Reloc) bool { return r.Offset == name.Offset+4 && r.Size == 4 }); i >= 0 {
		m.signature = p.Key(relocs[i].Target)
	}
	return m
}

// learn takes in what one symbol asks.
func (q questions) learn(p *Program, id ID) {
	const kindAt, kindMask, interfaceKind = 23, 31, 20
	s := &p.symbols[id]
	if isType(s.name) && len(s.data) > kindAt && s.data[kindAt]&kindMask == interfaceKind {
		relocs := slices.Collect(p.Relocs(id))
		for _, r := range relocs {
			if strings.HasPrefix(p.Name(r.Target), "type:.namedata.") {
				q[methodAt(p, relocs, r)] = true
			}
		}
	}
	if !p.IsFunction(id) {
		return
	}
	for r := range p.Relocs(id) {
		// This is how the compiler notes MethodByName with a constant, and a call on a type parameter.
		if target := &p.symbols[r.Target]; r.Size == 0 && !isType(target.name) && target.info == nil {
			q[method{name: string(target.data)}] = true
		}
	}
}

// noteReflected takes in a type whose exported methods differ, if none of those is in an interface.
func (d *Diff) noteReflected(own, other ID) {
	sides := [2][]method{d.contentOf(d.Own, own).idle, d.contentOf(d.Other, other).idle}
	for i, methods := range sides {
		for _, m := range methods {
			if token.IsExported(m.name) && !slices.Contains(sides[1-i], m) {
				d.reflected[own] = true
			}
		}
	}
}

// Reflectors lists the functions that could tell by reflection that a type's methods differ.
func (d *Diff) Reflectors() (ids []ID) {
	if len(d.reflected) == 0 {
		return nil
	}
	for _, id := range d.functions {
		if d.Own.symbols[id].reflects {
			ids = append(ids, id)
		}
	}
	return ids
}

// Reflected lists those types. To mark either them or the Reflectors is enough.
func (d *Diff) Reflected() []ID { return slices.Collect(maps.Keys(d.reflected)) }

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

// withoutIdleMethods is a type's content, less the methods that no interface has. Its table of methods ends it.
// Each entry has the offsets of a name, a signature and two functions.
func (q questions) withoutIdleMethods(p *Program, c content) content {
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
			m := methodAt(p, c.relocs, r)
			if asked[r.Offset] = q.includes(m); !asked[r.Offset] {
				kept.idle = append(kept.idle, m)
			}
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
