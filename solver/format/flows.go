package format

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/antfloor/antfloor/solver/layout"
)

type flowEntry struct {
	From   string   `json:"from"`
	To     string   `json:"to"`
	Amount *float64 `json:"amount"`
	Cost   *float64 `json:"cost"`
	Rating bool     `json:"rating"`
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
	number := func(name []byte) int {
		n, known := numbers[string(name)]
		if !known {
			n, numbers[string(name)], l.names = len(l.names), len(l.names), append(l.names, string(name))
		}
		return n
	}
	const chunk = 1 << 14
	var chunks [][]layout.Flow
	_, err := decoder.ReadToken()
	for whole := true; err == nil && decoder.PeekKind() != ']'; {
		f, isUsual := scanUsual(decoder.UnreadBuffer())
		if isUsual {
			_, err = decoder.ReadValue()
		} else {
			f, err = decodeFlow(decoder)
		}
		if whole && len(l.names) <= 2*layout.MaxMachines {
			if whole = !math.IsNaN(f.amount); len(l.flows) == chunk {
				chunks, l.flows = append(chunks, l.flows), make([]layout.Flow, 0, chunk)
			}
			l.flows = append(l.flows, layout.Flow{From: number(f.from), To: number(f.to), Amount: f.amount, Cost: f.cost, Rating: f.rating})
		}
	}
	if l.flows = slices.Concat(append(chunks, l.flows)...); err == nil {
		_, err = decoder.ReadToken()
	}
	return err
}

// spelledFlow has an amount of NaN if it gives none.
type spelledFlow struct {
	from, to     []byte
	amount, cost float64
	rating       bool
}

func decodeFlow(decoder *jsontext.Decoder) (spelledFlow, error) {
	var entry flowEntry
	err := json.UnmarshalDecode(decoder, &entry)
	return spelledFlow{
		[]byte(entry.From), []byte(entry.To), *cmp.Or(entry.Amount, new(math.NaN())), *cmp.Or(entry.Cost, new(1.0)), entry.Rating,
	}, err
}

// scanUsual is a fast decodeFlow for from, to and amount in that order, without escapes. It leaves the syntax to be checked.
func scanUsual(text []byte) (f spelledFlow, isUsual bool) {
	field := func(key string) bool {
		for len(text) > 0 && (text[0] <= ' ' || text[0] == ',' || text[0] == '{') {
			text = text[1:]
		}
		found := len(text) > len(key)+1 && string(text[:len(key)]) == key
		if found {
			if text = text[len(key):]; text[0] == ' ' {
				text = text[1:]
			}
		}
		return found
	}
	quoted := func(into *[]byte) bool {
		end := 1 + bytes.IndexByte(text[1:], '"')
		if text[0] != '"' || end == 0 {
			return false
		}
		*into, text = text[1:end], text[end+1:]
		return bytes.IndexByte(*into, '\\') < 0
	}
	if !field(`"from":`) || !quoted(&f.from) || !field(`"to":`) || !quoted(&f.to) || !field(`"amount":`) {
		return f, false
	}
	end := bytes.IndexByte(text[:min(len(text), 64)], '}')
	amount, err := strconv.ParseFloat(string(bytes.TrimSpace(text[:max(0, end)])), 64)
	f.amount, f.cost = amount, 1
	return f, err == nil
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
