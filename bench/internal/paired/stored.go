package paired

import (
	"encoding/json"
	"errors"
	"slices"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/record"
)

// storedEvidence has the samples in columns, which takes a fraction of the room.
type storedEvidence struct {
	Method
	Rounds storedRounds `json:"rounds"`
	Full   storedRounds `json:"full"`
}

// storedRounds has one entry for each round in each of its lists.
type storedRounds struct {
	Layouts []int      `json:"layouts,omitempty"`
	Base    storedSide `json:"base,omitzero"`
	Head    storedSide `json:"head,omitzero"`
}

type storedSide struct {
	Operations []int    `json:"operations"`
	Units      []column `json:"units"`
}

// column has nil where a run did not report the unit.
type column struct {
	Unit   string     `json:"unit"`
	Values []*float64 `json:"values"`
}

// MarshalJSON keeps all that Judge needs.
func (e Evidence) MarshalJSON() ([]byte, error) {
	return json.Marshal(storedEvidence{e.Method, store(e.rounds), store(e.full)})
}

// UnmarshalJSON refuses what could not be judged.
func (e *Evidence) UnmarshalJSON(data []byte) error {
	var s storedEvidence
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	if s.Among < 1 || !s.Rounds.isWhole() || !s.Full.isWhole() {
		return errors.New("a benchmark's samples are not whole")
	}
	*e = Evidence{s.Rounds.restore(), s.Full.restore(), s.Method}
	return nil
}

func store(rounds []round) (s storedRounds) {
	for _, r := range rounds {
		s.Layouts = append(s.Layouts, r.layout)
	}
	s.Base, s.Head = storeSide(sideOf(rounds, 0)), storeSide(sideOf(rounds, 1))
	return s
}

func storeSide(samples []record.Sample) (s storedSide) {
	for _, sample := range samples {
		s.Operations = append(s.Operations, sample.Iterations)
	}
	for _, unit := range record.Units(samples...) {
		c := column{unit, make([]*float64, len(samples))}
		for i, sample := range samples {
			if value, has := sample.Value(unit); has {
				c.Values[i] = &value
			}
		}
		s.Units = append(s.Units, c)
	}
	return s
}

func (s storedRounds) isWhole() bool {
	return !slices.ContainsFunc(s.Layouts, func(layout int) bool { return layout < 0 }) &&
		!slices.ContainsFunc([]storedSide{s.Base, s.Head}, func(side storedSide) bool {
			return len(side.Operations) != len(s.Layouts) ||
				slices.ContainsFunc(side.Units, func(c column) bool { return len(c.Values) != len(s.Layouts) })
		})
}

func (s storedRounds) restore() (rounds []round) {
	for i, layout := range s.Layouts {
		rounds = append(rounds, round{layout, [2]record.Sample{s.Base.sample(i), s.Head.sample(i)}})
	}
	return rounds
}

func (s storedSide) sample(round int) record.Sample {
	sample := record.Sample{Iterations: s.Operations[round]}
	for _, c := range s.Units {
		if value := c.Values[round]; value != nil {
			sample.Values = append(sample.Values, benchfmt.Value{Value: *value, Unit: c.Unit})
		}
	}
	return sample
}
