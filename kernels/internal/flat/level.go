// Package flat keeps its state in flat arrays for vector code, and scores only the tiles that could win.
package flat

//go:generate go run -C gen . -out ../routines_amd64.s -stubs ../routines_amd64.go -pkg flat

// Level is an instruction set. Each routine has one body for each level, and they agree bit for bit.
type Level uint8

// The levels, from the portable one up.
const (
	Go Level = iota
	AVX2
	AVX512
)

func (level Level) String() string { return [...]string{"go", "avx2", "avx512"}[level] }
