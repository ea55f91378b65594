package format

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/antfloor/antfloor/solver/layout"
)

type flowEntry struct {
	From   string   `json:"from"`
	To     string   `json:"to"`
	Amount *float64 `json:"amount"`
	Cost   *float64 `json:"cost"`
}

// flowList holds millions of flows in little more room than they need. Their ends are indexes into names.
type flowList struct {
	flows []layout.Flow
	names []string
}

// UnmarshalJSONFrom stops keeping entries at the first without an amount, where resolve will stop.
func (l *flowList) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	if decoder.PeekKind() != '[' {
		return &json.SemanticError{GoType: reflect.TypeFor[[]flowEntry]()}
	}
	numbers := map[string]int{}
	number := func(name string) int {
		n, known := numbers[name]
		if !known {
			n, numbers[name], l.names = len(l.names), len(l.names), append(l.names, name)
		}
		return n
	}
	const chunk = 1 << 14
	var chunks [][]layout.Flow
	var amount, cost float64
	_, err := decoder.ReadToken()
	for entry, whole := new(flowEntry), true; err == nil && decoder.PeekKind() != ']'; {
		amount, cost = math.NaN(), 1
		*entry = flowEntry{Amount: &amount, Cost: &cost}
		if err = json.UnmarshalDecode(decoder, entry); whole && len(l.names) <= 2*layout.MaxMachines {
			if entry.Amount == nil {
				amount = math.NaN()
			}
			if whole = !math.IsNaN(amount); len(l.flows) == chunk {
				chunks, l.flows = append(chunks, l.flows), make([]layout.Flow, 0, chunk)
			}
			l.flows = append(l.flows, layout.Flow{From: number(entry.From), To: number(entry.To), Amount: amount, Cost: cost})
		}
	}
	if l.flows = slices.Concat(append(chunks, l.flows)...); err == nil {
		_, err = decoder.ReadToken()
	}
	return err
}

func (l *flowList) resolve(machines machineIndex) ([]layout.Flow, error) {
	found := make([]int, len(l.names))
	for i, name := range l.names {
		if m, known := machines.number[name]; known {
			found[i] = m
		} else {
			found[i] = -1
		}
	}
	for i := range l.flows {
		f := &l.flows[i]
		switch {
		case found[f.From] < 0:
			_, err := machines.find(l.names[f.From])
			return nil, fmt.Errorf("flows[%d].from: %w", i, err)
		case found[f.To] < 0:
			_, err := machines.find(l.names[f.To])
			return nil, fmt.Errorf("flows[%d].to: %w", i, err)
		case math.IsNaN(f.Amount):
			return nil, fmt.Errorf(`flows[%d]: "amount" is missing`, i)
		}
		f.From, f.To = found[f.From], found[f.To]
	}
	return l.flows, nil
}
