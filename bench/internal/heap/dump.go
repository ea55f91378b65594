// Package heap reads the memory of two processes, and finds the variables through which they differ.
package heap

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/image"
)

// Dump is a process at one moment, as the agent wrote it. Close frees it.
type Dump struct {
	// Open has the paths of its open files.
	Open []string

	image *image.Image
	// objects are those in the heap, in the order of their addresses.
	objects []block
	size    int
	// variables has all writable memory of the binary, and pointers the addresses in it that hold one.
	variables *os.File
	pointers  map[uint64]bool
	// itabs leads from the first word of an interface to the type of its value.
	itabs map[uint64]uint64
	// starts has the go statement of each goroutine that is not the runtime's.
	starts []uint64
	// next is the function of the benchmark that was to run, or 0.
	next     uint64
	settings string
}

// block is an object or a variable.
type block struct {
	address uint64
	data    []byte
	// pointers are offsets, in order.
	pointers []uint64
}

// Read takes the files at path. Wherever they spell the folder root, it reads alias if that is as long.
func Read(path string, m *image.Image, root, alias string) (*Dump, error) {
	heap, heapErr := os.ReadFile(path + ".heap")
	rest, restErr := os.ReadFile(path + ".rest")
	if err := cmp.Or(heapErr, restErr); err != nil {
		return nil, err
	}
	if root != alias && len(root) == len(alias) {
		heap, rest = bytes.ReplaceAll(heap, []byte(root), []byte(alias)), bytes.ReplaceAll(rest, []byte(root), []byte(alias))
	}
	d := &Dump{image: m, pointers: map[uint64]bool{}, itabs: map[uint64]uint64{}}
	fields := strings.Split(string(rest), "\x00")
	next, err := strconv.ParseUint(fields[0], 10, 64)
	if err != nil || len(fields) < 2 || !d.parse(heap) {
		return nil, errors.New("the dump of memory is not in the format that this antbench knows")
	}
	d.next, d.settings, d.Open = next, fields[1], fields[2:]
	slices.SortFunc(d.objects, func(a, b block) int { return cmp.Compare(a.address, b.address) })
	d.variables, err = os.Open(path + ".data")
	return d, err
}

// Close frees the dump.
func (d *Dump) Close() { d.variables.Close() }

// The records of debug.WriteHeapDump, as far as the variables, which are the last that matter.
const (
	objectRecord    = 1
	goroutineRecord = 4
	itabRecord      = 8
	dataRecord      = 12
	bssRecord       = 13
)

// layouts has a letter for each field of a record: an integer, a string of bytes, or a list of pointers.
var layouts = map[uint64]string{
	objectRecord: "isp", goroutineRecord: "iiiiiiiisiiii", itabRecord: "ii", dataRecord: "isp", bssRecord: "isp",
	3: "iisi", 5: "iiisiiisp", 6: "iiiissi", 9: "iii", 14: "iiiiiii", 15: "iiiiii",
}

func (d *Dump) parse(heap []byte) (valid bool) {
	heap, valid = bytes.CutPrefix(heap, []byte("go1.7 heap dump\n"))
	r := &reader{rest: heap, valid: valid}
	for r.valid {
		tag := r.integer()
		numbers, b := r.record(layouts[tag])
		if !r.valid {
			break
		}
		switch tag {
		case objectRecord:
			d.objects, d.size = append(d.objects, b), d.size+len(b.data)
		case itabRecord:
			d.itabs[numbers[0]] = numbers[1]
		case goroutineRecord:
			if start, isSystem := numbers[3], numbers[5] != 0; !isSystem {
				d.starts = append(d.starts, start)
			}
		case dataRecord, bssRecord:
			for _, offset := range b.pointers {
				d.pointers[b.address+offset] = true
			}
			if tag == bssRecord {
				return true
			}
		}
	}
	return false
}

type reader struct {
	rest    []byte
	valid   bool
	numbers []uint64
}

func (r *reader) integer() uint64 {
	value, width := binary.Uvarint(r.rest)
	r.valid, r.rest = r.valid && width > 0, r.rest[max(0, width):]
	return value
}

// record returns the integers, which hold until the next call, and the memory that the record may describe.
func (r *reader) record(layout string) ([]uint64, block) {
	var b block
	r.numbers, r.valid = r.numbers[:0], r.valid && layout != ""
	for _, field := range layout {
		switch value := r.integer(); field {
		case 'i':
			r.numbers = append(r.numbers, value)
			b.address = r.numbers[0]
		case 's':
			if r.valid = r.valid && value <= uint64(len(r.rest)); r.valid {
				b.data, r.rest = r.rest[:value], r.rest[value:]
			}
		case 'p':
			for kind := value; kind != 0; kind = r.integer() {
				b.pointers = append(b.pointers, r.integer())
			}
		}
	}
	return r.numbers, b
}

// objectAt finds the object that holds an address.
func (d *Dump) objectAt(address uint64) (block, bool) {
	if len(d.objects) == 0 || address < d.objects[0].address {
		return block{}, false
	}
	after, _ := slices.BinarySearchFunc(d.objects, address, func(b block, address uint64) int {
		return cmp.Or(cmp.Compare(b.address, address), -1)
	})
	b := d.objects[after-1]
	return b, address-b.address < uint64(len(b.data))
}

func (d *Dump) isWritable(address uint64) bool {
	from, to := d.image.Variables()
	return from <= address && address < to
}

func (d *Dump) variable(address uint64, size int) (block, error) {
	b := block{address: address, data: make([]byte, size)}
	for offset := uint64(0); offset < uint64(size); offset += wordSize {
		if d.pointers[address+offset] {
			b.pointers = append(b.pointers, offset)
		}
	}
	from, _ := d.image.Variables()
	_, err := d.variables.ReadAt(b.data, int64(address-from))
	return b, err
}
