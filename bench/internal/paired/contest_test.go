package paired

import (
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/suite"
)

func TestOnlySetUpThatRecursCostsSamples(t *testing.T) {
	const ms = time.Millisecond
	for _, c := range []struct {
		overhead, setUp time.Duration
		want            int
	}{{3 * ms, 0, 4}, {200 * ms, 100 * ms, 1}, {200 * ms, 0, 16}} {
		if _, repeats := shape(suite.Pace{Operation: 1e-6, Overhead: c.overhead, SetUp: c.setUp}, 0); repeats != c.want {
			t.Errorf("%+v: %d samples a process", c, repeats)
		}
	}
}
