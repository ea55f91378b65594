package image

import (
	"debug/elf"
	"encoding/binary"
)

var le = binary.LittleEndian

// machine is the little that must be known of an instruction set.
type machine struct {
	// target decodes the address in the bytes of an instruction at site that the linker filled in.
	target func(filled []byte, site uint64) (uint64, bool)
	isCall func(code []byte, at, size int) bool
	call   func(from, to uint64) []byte
	// loadOne puts 1 where a function's result goes, and is as long as a call.
	loadOne, ret []byte
	// jumpWithTrue is a body that goes on in another function, with true as a third argument.
	jumpWithTrue func(from, to uint64) []byte
}

var machines = map[elf.Machine]*machine{
	elf.EM_X86_64: {
		target: func(filled []byte, site uint64) (uint64, bool) {
			if len(filled) != 4 {
				return 0, false
			}
			return site + 4 + uint64(int32(le.Uint32(filled))), true
		},
		isCall:  func(code []byte, at, size int) bool { return size == 4 && (code[at-1] == 0xe8 || code[at-1] == 0xe9) },
		call:    func(from, to uint64) []byte { return le.AppendUint32([]byte{0xe8}, uint32(to-from-5)) },
		loadOne: []byte{0xb8, 1, 0, 0, 0}, // MOVL $1, AX
		ret:     []byte{0xc3},
		jumpWithTrue: func(from, to uint64) []byte {
			return le.AppendUint32([]byte{0xb9, 1, 0, 0, 0, 0xe9}, uint32(to-from-10)) // MOVL $1, CX; JMP
		},
	},
	elf.EM_AARCH64: {
		target:  pageAndOffset,
		isCall:  func(_ []byte, _, size int) bool { return size == 4 },
		call:    func(from, to uint64) []byte { return words(0x94000000 | uint32((to-from)>>2)&0x3ffffff) },
		loadOne: words(0xd2800020), // MOVD $1, R0
		ret:     words(0xd65f03c0),
		jumpWithTrue: func(from, to uint64) []byte {
			return words(0xd2800022, 0x14000000|uint32((to-from-4)>>2)&0x3ffffff) // MOVD $1, R2; B
		},
	},
}

func words(instructions ...uint32) (code []byte) {
	for _, instruction := range instructions {
		code = le.AppendUint32(code, instruction)
	}
	return code
}

// pageAndOffset decodes an ADRP, and the ADD, load or store after it.
func pageAndOffset(filled []byte, site uint64) (uint64, bool) {
	if len(filled) != 8 || le.Uint32(filled)&0x9f000000 != 0x90000000 {
		return 0, false
	}
	first, second := le.Uint32(filled), le.Uint32(filled[4:])
	pages := int64(int32((first>>5&0x7ffff)<<13|(first>>29&3)<<11) >> 11)
	offset := uint64(second >> 10 & 0xfff)
	if isLoadOrStore := second&0x3b000000 == 0x39000000; isLoadOrStore {
		offset <<= second >> 30
	}
	return site&^0xfff + uint64(pages<<12) + offset, true
}
