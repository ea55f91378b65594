package object

import (
	"fmt"
	"hash/maphash"
	"iter"
	"slices"
)

// ID is a symbol's number in one program.
type ID int32

// None is no symbol.
const None ID = -1

// Key stands for a symbol in every program: its name, or its content if it is anonymous.
type Key uint64

// Program is all the symbols that the linker is given. Only its plain accessors may be called from several goroutines.
type Program struct {
	archives     []*archive
	packages     map[string]*placedFile
	symbols      []placedSymbol
	named        map[name]ID
	firstBuiltin ID
}

type name struct {
	text string
	abi  uint16
}

type placedFile struct {
	*file
	archive *archive
	first   ID
}

type placedSymbol struct {
	*symbol
	// file is nil for one that the linker makes.
	file *placedFile
	// chosen is the definition that counts, of all that have this name.
	chosen ID
	key    Key
}

// mostBuiltins bounds the symbols of the runtime that the compiler knows by number only. The numbers are the same
// in every build of one toolchain.
const mostBuiltins = 1024

// Link resolves the references among the archives of a main package.
func (l *Library) Link(archives []Archive) (*Program, error) {
	loaded, err := l.load(archives)
	if err != nil {
		return nil, err
	}
	p := &Program{archives: loaded, packages: map[string]*placedFile{}}
	var files []*placedFile
	count := 0
	for _, a := range loaded {
		for _, f := range a.files {
			files, count = append(files, &placedFile{f, a, ID(count)}), count+len(f.symbols)
		}
		p.packages[a.Package] = files[len(files)-len(a.files)]
	}
	p.symbols, p.named = make([]placedSymbol, 0, count+mostBuiltins), make(map[name]ID, count/3)
	for _, f := range files {
		if i := slices.IndexFunc(f.packages, func(path string) bool { return path != "" && p.packages[path] == nil }); i >= 0 {
			return nil, fmt.Errorf("%s uses %s, which the go command did not list", f.archive.Package, f.packages[i])
		}
		for i := range f.symbols {
			p.place(f, i)
		}
	}
	for id := range p.symbols {
		if s := &p.symbols[id]; !s.anonymous {
			s.chosen = p.named[name{s.name, s.abi}]
		}
	}
	p.firstBuiltin = ID(count)
	for index := range ID(mostBuiltins) {
		p.symbols = append(p.symbols, placedSymbol{symbol: &symbol{name: fmt.Sprint("builtin ", index)}, chosen: p.firstBuiltin + index})
	}
	return p, nil
}

// place chooses among definitions as the linker does: the first, unless a later one is larger or fills it in.
func (p *Program) place(f *placedFile, i int) {
	s, id := placedSymbol{symbol: &f.symbols[i], chosen: f.first + ID(i)}, f.first+ID(i)
	if i < f.undefined {
		s.file = f
	}
	if p.symbols = append(p.symbols, s); s.anonymous {
		return
	}
	first, known := p.named[name{s.name, s.abi}]
	rival := p.symbols[first]
	if !known || s.file != nil && (rival.file == nil || s.size > rival.size || len(rival.data) == 0 && len(s.data) > 0) {
		p.named[name{s.name, s.abi}] = id
	}
}

func (p *Program) resolve(f *placedFile, r reference) ID {
	switch {
	case r.pkg == 0:
		return None
	case r.pkg == refBuiltin:
		return p.firstBuiltin + ID(r.index)
	case r.pkg >= refSelf:
		return p.symbols[f.first+ID(f.local(r))].chosen
	}
	return p.symbols[p.packages[f.packages[r.pkg]].first+ID(r.index)].chosen
}

// Symbols lists every definition that counts.
func (p *Program) Symbols() iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for i := range p.symbols {
			if s := &p.symbols[i]; s.file != nil && s.chosen == ID(i) && s.name != "" && !yield(ID(i)) {
				return
			}
		}
	}
}

// Find returns the variable or the Go function of that name, or None.
func (p *Program) Find(text string) ID {
	const goABI = 1
	for _, abi := range []uint16{goABI, 0} {
		if id, found := p.named[name{text, abi}]; found && p.symbols[id].file != nil {
			return id
		}
	}
	return None
}

// Counterpart returns this program's symbol with the name that one of another has, or None.
func (p *Program) Counterpart(other *Program, id ID) ID {
	s := &other.symbols[id]
	if own, found := p.named[name{s.name, s.abi}]; found && !s.anonymous && p.symbols[own].file != nil {
		return own
	}
	return None
}

// Name is the compiler's name for a symbol.
func (p *Program) Name(id ID) string { return p.symbols[id].name }

// Size is in bytes.
func (p *Program) Size(id ID) int { return p.symbols[id].size }

// IsFunction tells code from data.
func (p *Program) IsFunction(id ID) bool { return p.symbols[id].info != nil }

// IsAnonymous reports whether a symbol is known by its content.
func (p *Program) IsAnonymous(id ID) bool { return p.symbols[id].anonymous }

// Origin is the package that defines a symbol. For what the linker makes, that is the runtime.
func (p *Program) Origin(id ID) Archive {
	if f := p.symbols[id].file; f != nil {
		return f.archive.Archive
	}
	return Archive{Package: "runtime", Standard: true}
}

// Start has the line at which a function starts, in one of the files.
func (p *Program) Start(id ID) (line int, files []string) {
	s := &p.symbols[id]
	line, numbers := s.source()
	for _, number := range numbers {
		if number < len(s.file.sources) {
			files = append(files, s.file.sources[number])
		}
	}
	return line, files
}

// Bodies names a function, and each one that is inlined in it.
func (p *Program) Bodies(id ID) []string {
	names := []string{p.Name(id)}
	for _, inlined := range p.inlinedIn(id) {
		names = append(names, p.Name(inlined))
	}
	return names
}

func (p *Program) inlinedIn(id ID) (functions []ID) {
	s := &p.symbols[id]
	for _, r := range s.inlined() {
		if inlined := p.resolve(s.file, r); inlined != None {
			functions = append(functions, inlined)
		}
	}
	return functions
}

// Reloc is a place in a symbol that the linker fills in with another's address. One of size 0 only tells it of a use.
type Reloc struct {
	Offset, Size int
	Addend       int64
	Target       ID
	kind         uint16
}

// IsWeak reports whether the linker may drop the target all the same.
func (r Reloc) IsWeak() bool { return r.kind&0x8000 != 0 }

// Relocs lists those of a symbol that have a target.
func (p *Program) Relocs(id ID) iter.Seq[Reloc] {
	return func(yield func(Reloc) bool) {
		s := &p.symbols[id]
		for b := s.relocs; len(b) > 0; b = b[relocSize:] {
			r := Reloc{Offset: int(int32(le.Uint32(b))), Size: int(b[4]), kind: le.Uint16(b[5:]), Addend: int64(le.Uint64(b[7:]))}
			if r.Target = p.resolve(s.file, referenceAt(b[15:])); r.Target != None && !yield(r) {
				return
			}
		}
	}
}

var seed = maphash.MakeSeed()

// Key holds within this process.
func (p *Program) Key(id ID) Key {
	s := &p.symbols[id]
	switch {
	case s.key != 0:
	case !s.anonymous:
		s.key = Key(maphash.Comparable(seed, name{s.name, s.abi}))
	default:
		s.key = 1 // what a jump table sees of the function that it leads back to
		var h maphash.Hash
		h.SetSeed(seed)
		maphash.WriteComparable(&h, [2]int{s.size, len(s.data)})
		_, _ = h.Write(s.data) // never fails
		for r := range p.Relocs(id) {
			if r.Size > 0 {
				maphash.WriteComparable(&h, p.Key(r.Target))
				r.Target = None
				maphash.WriteComparable(&h, r)
			}
		}
		s.key = Key(h.Sum64())
	}
	return s.key
}
