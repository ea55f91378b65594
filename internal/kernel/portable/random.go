// Package portable has the random numbers and the functions that give the same bits on every architecture.
package portable

import "math/bits"

// Stream is a SplitMix64 generator. Its value is also a key from which independent streams derive.
type Stream uint64

const golden = 0x9e3779b97f4a7c15

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Fork derives the n-th stream below s, and leaves s as it is.
func (s Stream) Fork(n int) Stream { return Stream(mix(mix(uint64(s)+golden) + uint64(n))) }

// Uint64 draws 64 bits.
func (s *Stream) Uint64() uint64 {
	*s += golden
	return mix(uint64(*s))
}

// Float draws from [0, 1).
func (s *Stream) Float() float64 { return float64(float64(int64(s.Uint64()>>11)) * 0x1p-53) }

// Below draws from 0 to n-1.
func (s *Stream) Below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Shuffle puts items in a random order.
func Shuffle[T any](s *Stream, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
