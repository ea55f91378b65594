package flat

import "math/bits"

// nthBit is the place of a set bit, counting from 0.
func nthBit(word uint64, n int) int {
	if n == 0 {
		return bits.TrailingZeros64(word)
	}
	// Each byte of before counts the bits up to its end, and the bytes in which that is at most n are passed over.
	before := word - word>>1&(0x55*everyByte)
	before = before&(0x33*everyByte) + before>>2&(0x33*everyByte)
	before = (before + before>>4) & (0x0F * everyByte) * everyByte
	passed := ((uint64(n)*everyByte | 0x80*everyByte) - before) >> 7 & everyByte * everyByte >> 53 & 56
	return int(passed) + int(nthInByte[uint8(word>>passed)][(n-int(uint8(before<<8>>passed)))&7])
}

var nthInByte = func() (table [256][8]uint8) {
	for value := range table {
		for n, rest := 0, uint8(value); rest != 0; n, rest = n+1, rest&(rest-1) {
			table[value][n] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

// transposed turns a tile's corners from column by column to row by row, by swapping ever larger squares.
func transposed(corners uint64) uint64 {
	swap := func(mask uint64, apart uint) {
		differ := (corners ^ corners>>apart) & mask
		corners ^= differ | differ<<apart
	}
	swap(0x00AA00AA00AA00AA, 7)
	swap(0x0000CCCC0000CCCC, 14)
	swap(0x00000000F0F0F0F0, 28)
	return corners
}
