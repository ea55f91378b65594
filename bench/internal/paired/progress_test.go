package paired

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/display"
)

func TestOnlyAnOverrunThatNothingForetoldIsNoted(t *testing.T) {
	for _, c := range []struct {
		name            string
		foretold, takes time.Duration
		noted           bool
	}{
		{"slow, but in time", time.Second, 12 * time.Second, false},
		{"late, as foretold", 20 * time.Second, 20 * time.Second, false},
		{"late", time.Second, 20 * time.Second, true},
	} {
		synctest.Test(t, func(t *testing.T) {
			var said strings.Builder
			r := newRun(10*time.Second, 2*time.Second)
			r.Session = &suite.Session{Config: suite.Config{Progress: display.NewLoggedProgress(&said)}}
			costs := suite.Costs{Pace: 1, StartUp: c.foretold / 2}
			stop := r.watchOverrun(&Contest{IDs: [2]record.ID{1: {Name: "Put"}}, plan: &plan{costs: [2]suite.Costs{costs, costs}}})
			time.Sleep(c.takes)
			if stop(); strings.Contains(said.String(), "--time 10s is over, but Put gets slower") != c.noted {
				t.Errorf("%s: said %q", c.name, &said)
			}
		})
	}
}
