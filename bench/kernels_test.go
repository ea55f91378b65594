package bench

import (
	"testing"

	"github.com/antfloor/antfloor/solver/pieces"
)

// BenchmarkOrder is H_ord, over one walk.
func BenchmarkOrder(b *testing.B) { eachSet(b, "candidates", (*pieces.Colony).Order) }

// BenchmarkPosition is H_pos, over one walk.
func BenchmarkPosition(b *testing.B) { eachSet(b, "candidates", (*pieces.Colony).Position) }

// BenchmarkSelection is twenty choices by reservoir and roulette.
func BenchmarkSelection(b *testing.B) { eachSet(b, "candidates", (*pieces.Colony).Selection) }

// BenchmarkAnt is a whole walk.
func BenchmarkAnt(b *testing.B) { eachSet(b, "ants", (*pieces.Colony).Ant) }

// BenchmarkUpdate is the merge of an iteration's deposits, and the update of all trails.
func BenchmarkUpdate(b *testing.B) { eachSet(b, "cells", (*pieces.Colony).Update) }
