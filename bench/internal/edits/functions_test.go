package edits_test

import (
	"testing"

	"github.com/antfloor/antfloor/bench/internal/edits"
)

func TestALiteralBelongsToTheFunctionAroundIt(t *testing.T) {
	index := edits.NewIndex([]edits.Function{{Package: "example.com/m/a", Name: "New"}})
	for symbol, want := range map[string]int{
		"example.com/m/a.New":            1,
		"example.com/m/a.New.func1":      1,
		"example.com/m/b.Open.New.func1": 1,
		"example.com/m/b.New":            0,
		"example.com/m/b.New.func1":      0,
		"example.com/b%2ev3.New.func1":   0,
	} {
		if found := index.Find(symbol); len(found) != want {
			t.Errorf("%s is from %v, want %d functions", symbol, found, want)
		}
	}
}
