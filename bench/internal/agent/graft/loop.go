//go:build ignore

package testing

import "time"

// antbenchLooped sums the turns of the benchmark that is looping.
var antbenchLooped struct {
	operations int
	timed      time.Duration
}

// loopSlowPath takes all turns inside one b.Loop, so that its set-up is paid once, as under go test.
func (b *B) loopSlowPath() bool {
	if !antbenchSteers(b) || !antbench.takesTurns {
		return b.antbenchLoopSlowPath()
	}
	sum, verb := &antbenchLooped, "turn"
	if antbench.looping != b {
		antbench.looping, b.benchTime.n = b, 1
		antbenchStartWatch()
		sum.operations, sum.timed = 0, 0
	}
	if b.antbenchLoopSlowPath() {
		return true
	}
	if sum.operations == 0 {
		verb = "ready"
	}
	sum.operations, sum.timed = sum.operations+b.N, sum.timed+b.duration
	b.antbenchSayTurn(verb)
	if b.antbenchAwaitTurn() == 0 {
		// What follows the loop may work out metrics from these.
		b.N, b.duration = sum.operations, sum.timed
		return false
	}
	b.loop = new(B).loop
	b.StartTimer()
	return b.antbenchLoopSlowPath()
}
