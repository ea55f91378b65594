// Package kernels has the colony's hot operations, H_ord, H_pos and selection, in three sets that give
// identical results: scalar, blocked and flat.
//
// All sets are always compiled. The build tag kernel_scalar or kernel_blocked picks the default one; without
// either it is flat. The tag purego leaves out flat's assembly, and ANTFLOOR_SIMD=avx2 or off caps it.
package kernels

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/kernels/internal/blocked"
	"github.com/antfloor/antfloor/kernels/internal/flat"
	"github.com/antfloor/antfloor/kernels/internal/scalar"
)

type family uint8

const (
	flatFamily family = iota
	blockedFamily
	scalarFamily
)

// Set is one implementation of the kernels. The zero Set is flat, in portable Go.
type Set struct {
	family family
	level  flat.Level
}

// Default is the set that this build's solver calls. It fails if ANTFLOOR_SIMD holds an unknown value.
func Default() (Set, error) {
	level, err := cappedLevel()
	if set := (Set{family: bound}); set.family != flatFamily {
		return set, err
	}
	return Set{flatFamily, level}, err
}

var cappedLevel = sync.OnceValues(func() (flat.Level, error) {
	switch value := os.Getenv("ANTFLOOR_SIMD"); strings.ToLower(value) {
	case "", "avx512":
		return flat.Highest(), nil
	case "avx2":
		return min(flat.Highest(), flat.AVX2), nil
	case "off":
		return flat.Go, nil
	default:
		return flat.Go, fmt.Errorf("ANTFLOOR_SIMD is %q; set it to avx512, avx2 or off", value)
	}
})

// All lists the sets that this build can run on this CPU, the slowest first.
func All() []Set {
	sets := []Set{{family: scalarFamily}, {family: blockedFamily}}
	for level := range flat.Highest() + 1 {
		sets = append(sets, Set{flatFamily, level})
	}
	return sets
}

// String is scalar, blocked, flat/go, flat/avx2 or flat/avx512.
func (s Set) String() string {
	switch s.family {
	case scalarFamily:
		return "scalar"
	case blockedFamily:
		return "blocked"
	default:
		return "flat/" + s.level.String()
	}
}

// Open makes one worker's kernels. It serves the solver: other modules cannot name its types.
func (s Set) Open(size choice.Size) (choice.Chooser, choice.Updater) {
	switch s.family {
	case scalarFamily:
		return scalar.NewChooser(size.Grid, size.Machines), scalar.NewUpdater(size.Grid)
	case blockedFamily:
		return blocked.NewChooser(size.Grid, size.Machines, blocked.BlockSide()), flat.NewUpdater(flat.Go, size.Grid)
	default:
		return flat.NewChooser(s.level, size), flat.NewUpdater(s.level, size.Grid)
	}
}

// Moves returns annealing's kernels, which are plain Go in every set but flat. Like Open, it serves the solver.
func (s Set) Moves() moves.Kernels { return s.level.Moves() }
