package object

import (
	"bytes"
	"crypto/sha256"
	"debug/elf"
	"fmt"
	"io"
)

// Native stands for the C in a program, and for what that asks of the linker, wherever the sources in root were.
// It is empty if only the standard library has any.
func (p *Program) Native(root string) string {
	sum, found := sha256.New(), false
	for _, a := range p.archives {
		if a.Standard || len(a.native)+len(a.linkerLines) == 0 {
			continue
		}
		found = true
		fmt.Fprintf(sum, "%q %q", a.Package, bytes.ReplaceAll(a.linkerLines, []byte(root), nil))
		for _, member := range a.native {
			writeCode(sum, member)
		}
	}
	if !found {
		return ""
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// writeCode leaves out debugging information, which has the lines and the folder.
func writeCode(to io.Writer, member []byte) {
	f, err := elf.NewFile(bytes.NewReader(member))
	if err != nil {
		fmt.Fprintf(to, "%x", member)
		return
	}
	isLoaded := func(i int) bool { return i < len(f.Sections) && f.Sections[i].Flags&elf.SHF_ALLOC != 0 }
	for i, s := range f.Sections {
		// With -flto, the code is in sections that are marked for the linker to drop.
		const excluded = 1 << 31
		if isLoaded(i) || s.Flags&excluded != 0 || (s.Type == elf.SHT_RELA || s.Type == elf.SHT_REL) && isLoaded(int(s.Info)) {
			data, _ := s.Data() // one that is all zeros has only a size
			fmt.Fprintf(to, "%q %d %x", s.Name, s.Size, data)
		}
	}
	symbols, _ := f.Symbols()
	for _, s := range symbols {
		fmt.Fprintf(to, "%q %d %d", s.Name, s.Info, s.Value)
	}
}
