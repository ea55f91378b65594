package format

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

func FuzzScanUsualEqualsTheDecoder(f *testing.F) {
	for _, text := range []string{
		`{"from": "a", "to": "b, }", "amount": 1.5e2}`, `{"from":"a\"","to":"b","amount":1}`, `{"from":"a","to":"b","amount":1,"cost":2}`,
		`{"from":"a","to":"b","amount":1e999}`, `{"from":"a","to":"b","amount":null}`,
		"{\n \"from\": \"ä\",\n \"to\": \"\",\n \"amount\": -0\n}",
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if got, isUsual := scanUsual(text); isUsual && jsontext.Value(text).IsValid() {
			want, err := decodeFlow(jsontext.NewDecoder(bytes.NewReader(text), json.RejectUnknownMembers(true)))
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, want %+v (%v)", got, want, err)
			}
		}
	})
}

func TestTheFurtherRulesAreWrittenAsTheyWereRead(t *testing.T) {
	for _, path := range []string{"testdata/rules-v1.json", "testdata/areas-v1.json"} {
		want, err := ReadProblem(path)
		var text bytes.Buffer
		if err != nil || WriteProblem(&text, want) != nil || want.Machines[0].Area == 0 {
			t.Fatalf("%s: %+v, %v", path, want, err)
		}
		if got, err := parseProblem(text.Bytes(), ""); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v\n%s", path, err, &text)
		}
	}
}
