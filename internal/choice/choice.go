// Package choice is the contract between the colony and the kernel sets: what an ant asks, and the rules
// by which every set must answer, bit for bit.
//
// Scores are float32. Sums run in the order of their lists, and each product is rounded by a conversion,
// so that no compiler fuses it.
package choice

import "github.com/antfloor/antfloor/internal/kernel/portable"

// Chooser makes one worker's choices, for ants that walk side by side. Each has a lane, which is the index of its
// question, and all have one Exponent. A pick or a draw refers to the last scoring of its kind.
type Chooser interface {
	// Lanes is the most questions that one scoring takes.
	Lanes() int

	// ScoreOrder is H_ord: it scores every unplaced machine.
	ScoreOrder(qs []Order)
	// PickMachine takes the best score, breaking ties by reservoir selection.
	PickMachine(lane int, random portable.Stream) int
	// DrawMachine draws in proportion to Exponent.Weight.
	DrawMachine(lane int, random portable.Stream) int

	// ScorePlaces is H_pos: it sets each question's Best.
	ScorePlaces(qs []Placement)
	// PickPlace takes the best score, breaking ties by reservoir selection in the order of Grid.Rank.
	PickPlace(lane int, random portable.Stream) (winner Position, ties int)
	// DrawPlace returns the first of at most limit trials that is accepted.
	DrawPlace(lane int, random portable.Stream, limit int) (winner Position, accepted bool)
}

// Updater is one worker's trail update.
type Updater interface {
	// Update merges deposits into a trail, lets it evaporate, and refills its table.
	Update(trail *Trail, deposits []Deposit, rates Rates)
}

// Heuristic values lie between these bounds, so that MaxPower factors neither overflow nor vanish.
const (
	MinHeuristic = 0x1p-15
	MaxHeuristic = 0x1p15
	MaxPower     = 6
)

// Exponent says how β is applied: a kernel multiplies Power times, and the true score is the kernel's
// to the power Root. Root does not change which score is best, so only the roulette needs it.
type Exponent struct {
	Power int
	Root  float64
}

// Raise is h to the power Power.
func (e Exponent) Raise(h float32) float32 {
	product := h
	for range e.Power - 1 {
		product *= h
	}
	return product
}

// RoundUp is the least multiple of step that is not under n.
func RoundUp(n, step int) int { return (n + step - 1) / step * step }

// Size is what a worker's kernels must have room for.
type Size struct {
	Grid     Grid
	Machines int
	// Lanes is the most ants that would walk side by side.
	Lanes int
	// Slots is above any Shape.Slot.
	Slots int
	// Deposits is the most that one trail gets in an iteration.
	Deposits int
}
