package suite

import (
	"bufio"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/agent"
)

func FuzzNoOutputHidesAMessage(f *testing.F) {
	f.Add("no line end 12", `a "b" c`)
	f.Add("panic: boom\nUnit x better=higher\n"+strings.Repeat("x", 2*longestLine), "A/\n")
	f.Fuzz(func(t *testing.T, printed, name string) {
		if strings.Contains(printed, agent.Marker) || len(name) > longestLine/8 {
			return
		}
		text := printed + "\n" + agent.Marker + "left " + strconv.Quote(name) + " ok\n"
		heard := transcript{reader: bufio.NewReaderSize(strings.NewReader(text), longestLine), units: benchfmt.UnitMetadataMap{}}
		if m, err := heard.next(); err != nil || m.verb != "left" || !slices.Equal(m.fields, []string{name, "ok"}) {
			t.Errorf("got %+v, %v", m, err)
		}
	})
}
