package build

import (
	"context"
	"debug/elf"
	"debug/gosym"
	"debug/macho"
)

// Alignment says of each function in a binary whether it starts in the second half of a 64-byte cache line.
// The linker aligns functions to half a line, and a small loop can be a fifth slower in one half than in the other.
type Alignment map[string]bool

// Alignment is empty where the binary's format does not tell.
func (p *Package) Alignment(ctx context.Context, layout int) Alignment {
	path, err := p.Binary(ctx, layout)
	if err != nil {
		return nil
	}
	lines, start := lineTable(path)
	table, err := gosym.NewTable(nil, gosym.NewLineTable(lines, start))
	if err != nil {
		return nil
	}
	alignment := make(Alignment, len(table.Funcs))
	for _, f := range table.Funcs {
		alignment[f.Name] = f.Entry%64 >= 32
	}
	return alignment
}

// lineTable reads the runtime's own table of functions, which stripping leaves in.
func lineTable(path string) (lines []byte, textStart uint64) {
	if file, err := elf.Open(path); err == nil {
		defer func() { _ = file.Close() }()
		if table, text := file.Section(".gopclntab"), file.Section(".text"); table != nil && text != nil {
			lines, _ = table.Data()
			return lines, text.Addr
		}
	} else if file, err := macho.Open(path); err == nil {
		defer func() { _ = file.Close() }()
		if table, text := file.Section("__gopclntab"), file.Section("__text"); table != nil && text != nil {
			lines, _ = table.Data()
			return lines, text.Addr
		}
	}
	return nil, 0
}
