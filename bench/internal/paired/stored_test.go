package paired

import (
	"encoding/json"
	"reflect"
	"testing"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/judge"
)

func TestStoredEvidenceGivesTheSameResults(t *testing.T) {
	taken := Evidence{
		scattered(enoughRounds, 0.1, 0.02), scattered(2, 0.1, 0), Method{Slack: 0.06, Among: 7, Shortened: 0.5, Apart: "a lock"},
	}
	sometimes := &taken.full[1].samples[1]
	sometimes.Values = append(sometimes.Values, benchfmt.Value{Value: 3, Unit: "misses"})
	var read Evidence
	data, err := json.Marshal(taken)
	if err == nil {
		err = json.Unmarshal(data, &read)
	}
	got, want := read.Judge(judge.NewPolicy(), nil), taken.Judge(judge.NewPolicy(), nil)
	if err != nil || read.Method != taken.Method ||
		!reflect.DeepEqual(got.Results[0], want.Results[0]) || len(got.Results) != len(want.Results) {
		t.Fatalf("%v: got %+v, want %+v", err, got.Results, want.Results)
	}
	_, isInFirst := read.full[0].samples[1].Value("misses")
	if misses, _ := read.full[1].samples[1].Value("misses"); isInFirst || misses != 3 {
		t.Errorf("a unit that one run reports is read from %s as %+v", data, read.full)
	}
}
