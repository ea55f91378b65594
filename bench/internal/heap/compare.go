package heap

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/object"
)

const wordSize = 8

// Differences are those of one process from another.
type Differences struct {
	// Variables lead to memory that differs.
	Variables []object.ID
	// Captured says that what the next benchmark's function holds does.
	Captured bool
	// HeapSize says that one heap is so much larger that the collector would run at another pace.
	HeapSize bool
}

// Compare follows each variable that both programs have, in both processes at once. Addresses do not count.
// It fails if something differs, or may, that is not in memory.
func Compare(own, other *Dump, diff *object.Diff) (Differences, error) {
	// Against the smallest heap, of 4 MB, this much makes an eighth more collections.
	const negligibleHeap = 512 << 10
	if own.settings != other.settings {
		return Differences{}, errors.New("the environment, the folder or a setting of the runtime differs")
	}
	if starter := cmp.Or(own.starter(), other.starter()); starter != "" {
		return Differences{}, errors.New("a goroutine of " + starter + " is still there")
	}
	w := &walk{own: own, other: other, diff: diff, pairs: map[[2]uint64]*pair{}, partners: [2]map[uint64]bool{{}, {}}}
	roots := map[object.ID]*pair{}
	for _, id := range own.image.Linked {
		if counterpart := other.image.Counterpart(own.image.Program, id); counterpart != object.None && !isExempt(own, id) {
			roots[id] = w.variables(id, counterpart)
		}
	}
	next := &pair{}
	next.differs = !w.sameWord(next, own.next, other.next, true)
	w.finish()
	found := Differences{Captured: next.differs, HeapSize: max(own.size-other.size, other.size-own.size) > negligibleHeap}
	for _, id := range own.image.Linked {
		if root := roots[id]; root != nil && root.differs {
			found.Variables = append(found.Variables, id)
		}
	}
	return found, w.err
}

// starter names a function whose goroutine is alive, other than those that run the benchmarks.
func (d *Dump) starter() string {
	for _, address := range d.starts {
		if id, _ := d.image.At(address); id != object.None {
			if origin := d.image.Origin(id).Package; origin != "testing" && origin != "runtime" {
				return d.image.Name(id)
			}
		}
	}
	return ""
}

// isExempt knows the variables that differ between any two processes, or only remember what can be worked out again.
func isExempt(d *Dump, id object.ID) bool {
	name, origin := d.image.Name(id), d.image.Origin(id)
	first, _, _ := strings.Cut(origin.Package, "/")
	switch name {
	case "runtime.MemProfileRate", "runtime.blockprofilerate", "runtime.mutexprofilerate":
		return false
	case "os.Args", "time.startNano", "time.localLoc", "time.localOnce":
		return true
	}
	return origin.Package == "main" || object.IsInitTask(name) ||
		origin.Standard && (strings.HasPrefix(origin.Package, "crypto/internal/") ||
			slices.Contains([]string{"runtime", "internal", "testing", "flag", "sync", "syscall", "reflect", "unique"}, first))
}

// pair is a block of each process that the same path leads to.
type pair struct {
	own, other block
	differs    bool
	holders    []*pair
}

type walk struct {
	own, other *Dump
	diff       *object.Diff
	pairs      map[[2]uint64]*pair
	order      []*pair
	// partners has the blocks of each side that are in a pair.
	partners [2]map[uint64]bool
	err      error
}

func (w *walk) pairOf(own, other block) *pair {
	key := [2]uint64{own.address, other.address}
	if w.pairs[key] == nil {
		// What is shared on one side must be shared on the other.
		differs := len(own.data) != len(other.data) || w.partners[0][own.address] || w.partners[1][other.address]
		w.pairs[key] = &pair{own: own, other: other, differs: differs}
		w.order, w.partners[0][own.address], w.partners[1][other.address] = append(w.order, w.pairs[key]), true, true
	}
	return w.pairs[key]
}

// variables is nil unless both symbols are linked, and can be written.
func (w *walk) variables(own, other object.ID) *pair {
	a, _ := w.own.image.Address(own)
	b, _ := w.other.image.Address(other)
	if !w.own.isWritable(a) || !w.other.isWritable(b) || w.own.image.Size(own) == 0 {
		return nil
	}
	if known := w.pairs[[2]uint64{a, b}]; known != nil {
		return known
	}
	first, firstErr := w.own.variable(a, w.own.image.Size(own))
	second, secondErr := w.other.variable(b, w.other.image.Size(other))
	w.err = cmp.Or(w.err, firstErr, secondErr)
	return w.pairOf(first, second)
}

// finish compares all pairs, and has each differ that leads to one that does.
func (w *walk) finish() {
	var differing []*pair
	for i := 0; i < len(w.order); i++ {
		if p := w.order[i]; p.differs || !w.sameContent(p) {
			p.differs, differing = true, append(differing, p)
		}
	}
	for i := 0; i < len(differing); i++ {
		for _, holder := range differing[i].holders {
			if !holder.differs {
				holder.differs, differing = true, append(differing, holder)
			}
		}
	}
}

func (w *walk) sameContent(p *pair) bool {
	a, b, pointers := p.own.data, p.other.data, p.own.pointers
	if !slices.Equal(pointers, p.other.pointers) {
		return false
	}
	for offset := uint64(0); len(a) >= wordSize; a, b, offset = a[wordSize:], b[wordSize:], offset+wordSize {
		isPointer := len(pointers) > 0 && pointers[0] == offset
		if isPointer {
			pointers = pointers[1:]
		}
		// An object may start with its type or its code, and an interface has its type before its pointer.
		mayBeAddress := isPointer || offset == 0 || len(pointers) > 0 && pointers[0] == offset+wordSize
		x, y := binary.LittleEndian.Uint64(a), binary.LittleEndian.Uint64(b)
		if (x != y || mayBeAddress) && !w.sameWord(p, x, y, isPointer) {
			return false
		}
	}
	return bytes.Equal(a, b)
}

// sameWord leaves what the words lead to for later. One that is no pointer may still be the address of a type or of code.
func (w *walk) sameWord(holder *pair, a, b uint64, isPointer bool) bool {
	if a == 0 || b == 0 {
		return a == b
	}
	first, inOwn := w.own.objectAt(a)
	second, inOther := w.other.objectAt(b)
	if inOwn && inOther && a-first.address == b-second.address {
		p := w.pairOf(first, second)
		p.holders = append(p.holders, holder)
		return true
	}
	if ownType, otherType := w.own.itabs[a], w.other.itabs[b]; ownType != 0 && otherType != 0 {
		return w.sameWord(holder, ownType, otherType, true)
	}
	own, ownOffset := w.own.image.At(a)
	other, otherOffset := w.other.image.At(b)
	switch {
	case own == object.None || other == object.None || ownOffset != otherOffset:
		return !isPointer && a == b
	case !isPointer && a == b && ownOffset > 0:
		return true
	case !w.own.isWritable(a):
		return w.diff.Corresponds(own, other)
	}
	isNamed := !w.own.image.IsAnonymous(own) || !w.other.image.IsAnonymous(other)
	if isNamed && w.own.image.Key(own) != w.other.image.Key(other) {
		return false
	}
	if isNamed && isExempt(w.own, own) {
		return true
	}
	p := w.variables(own, other)
	if p != nil {
		p.holders = append(p.holders, holder)
	}
	return p != nil || w.own.image.Size(own) == 0
}
