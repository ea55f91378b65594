package timeline

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/exp/trace"

	"github.com/antfloor/antfloor/bench/internal/agent"
)

// activity is how a goroutine counts at an instant.
type activity int

const (
	absent activity = iota
	running
	calling
	locked
	ready
	asleep
	collecting
	activities
)

type goroutine struct {
	activity activity
	role     role
	// at is where it last stopped, and waited whether that was to sleep.
	at     *Stack
	waited bool
	// These are the sweep's clocks when its activity began.
	shareClock, timedClock float64
}

// sweep goes through the events in their order.
type sweep struct {
	threads    int
	kept, turn *ledger
	goroutines map[trace.GoID]*goroutine
	stacks     map[trace.Stack]*Stack
	counts     [activities]int
	now        trace.Time
	on         bool
	// shareClock sums one goroutine's share of each timed instant, and timedClock the instants themselves.
	shareClock, timedClock float64
	// unclaimed is the time since anything ran.
	unclaimed float64
	// stopped is set while the collector has stopped the world, and marking while it marks.
	stopped, marking bool
}

// Read reads the trace of a process with some number of threads.
func Read(path string, threads int) (t *Timeline, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	defer func() {
		// The reader panics at some things that a newer Go may write.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	reader, err := trace.NewReader(bufio.NewReader(file))
	s := &sweep{
		threads: threads, kept: newLedger(), turn: newLedger(), goroutines: map[trace.GoID]*goroutine{}, stacks: map[trace.Stack]*Stack{},
	}
	for err == nil {
		var event trace.Event
		if event, err = reader.ReadEvent(); err == nil {
			s.take(event)
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	if s.mark("turn"); s.kept.timed == 0 {
		return nil, errors.New("it does not show the benchmark's timer")
	}
	return s.kept.conclude(), nil
}

func (s *sweep) take(event trace.Event) {
	s.advance(event.Time())
	switch event.Kind() {
	case trace.EventStateTransition:
		if t := event.StateTransition(); t.Resource.Kind == trace.ResourceGoroutine {
			s.move(t)
		}
	case trace.EventStackSample:
		if g, stack := s.goroutines[event.Goroutine()],
			s.stack(event.Stack()); s.on && g != nil && g.activity == running && stack.role == user {
			h := s.turn.hits[stack]
			s.turn.hits[stack] = hits{h.count + 1, h.weight + 1/float64(s.sharers())}
		}
	case trace.EventLog:
		if log := event.Log(); log.Category == agent.TraceCategory {
			s.mark(log.Message)
		}
	case trace.EventLabel:
		if g := s.goroutines[event.Goroutine()]; g != nil && strings.HasPrefix(event.Label().Label, "GC") {
			g.role = collector
			s.set(g, collecting)
		}
	case trace.EventRangeBegin, trace.EventRangeActive, trace.EventRangeEnd:
		if name, begins := event.Range().Name, event.Kind() != trace.EventRangeEnd; strings.HasPrefix(name, "stop-the-world (GC") {
			s.stopped = begins
		} else if name == "GC concurrent mark phase" {
			s.marking = begins
		}
	default:
	}
}

// displacing counts the collector's workers that take a thread which a goroutine wants.
func (s *sweep) displacing() int { return min(s.counts[collecting], s.counts[ready]) }

func (s *sweep) sharers() int {
	return s.counts[running] + s.counts[calling] + s.counts[locked] + s.displacing()
}

func (s *sweep) advance(to trace.Time) {
	passed, l, n := float64(to-s.now), s.turn, &s.counts
	if s.now = to; !s.on || passed <= 0 {
		return
	}
	l.timed, s.timedClock = l.timed+passed, s.timedClock+passed
	switch sharers := float64(s.sharers()); {
	case s.stopped:
		l.collected += passed
	case sharers == 0:
		s.unclaimed += passed
	default:
		share := passed / sharers
		l.running = l.running + share*float64(n[running])
		l.collected = l.collected + share*float64(s.displacing())
		s.shareClock = s.shareClock + share
	}
	idle := passed * float64(max(0, s.threads-n[running]-n[calling]-n[collecting]))
	l.all, l.busy, l.idle = l.all+passed*float64(s.threads), l.busy+passed*float64(n[running]+n[calling]), l.idle+idle
	if l.collecting += passed * float64(n[collecting]); n[locked] > 0 {
		l.locked += idle
	} else if s.stopped || s.marking {
		l.collecting += idle
	}
	if n[running]+n[calling]+n[locked]+n[ready] > 1 {
		l.company += passed
	}
}

func (s *sweep) mark(event string) {
	switch event {
	case "on":
		s.on = true
	case "off":
		s.on = false
	default:
		for _, g := range s.goroutines {
			s.set(g, g.activity)
		}
		if event == "turn" {
			s.kept.add(s.turn)
		}
		s.turn, s.unclaimed = newLedger(), 0
	}
}

func (s *sweep) stack(handle trace.Stack) *Stack {
	if s.stacks[handle] == nil {
		var frames []Frame
		for f := range handle.Frames() {
			frames = append(frames, Frame{f.Func, f.File, int(f.Line)})
		}
		s.stacks[handle] = newStack(frames)
	}
	return s.stacks[handle]
}

func (s *sweep) move(t trace.StateTransition) {
	id := t.Resource.Goroutine()
	g, stack := s.goroutines[id], s.stack(t.Stack)
	if g == nil {
		g = &goroutine{at: stack}
		s.goroutines[id] = g
	}
	from, to := t.Goroutine()
	if from == to {
		return
	}
	if len(stack.Frames) > 0 && (from == trace.GoRunning || from == trace.GoNotExist || from == trace.GoUndetermined) {
		s.set(g, absent)
		g.at, g.role, g.waited = stack, stack.role, to == trace.GoWaiting
	}
	next := s.activityOf(g, to)
	if next == running && s.unclaimed > 0 {
		s.claim(g)
	}
	if s.set(g, next); to == trace.GoNotExist {
		delete(s.goroutines, id)
	}
}

func (s *sweep) activityOf(g *goroutine, state trace.GoState) activity {
	switch {
	case g.role == collector && state == trace.GoRunning:
		return collecting
	case g.role != user:
		return absent
	case state == trace.GoRunning:
		return running
	case state == trace.GoRunnable && g.activity == locked:
		return locked // until it runs again
	case state == trace.GoRunnable:
		return ready
	case state == trace.GoSyscall && s.on && g.at.Own != nil:
		return calling
	case state == trace.GoWaiting && g.at.locks:
		return locked
	case state == trace.GoWaiting:
		return asleep
	}
	return absent
}

// claim gives the time in which nothing ran to the goroutine that ends it.
func (s *sweep) claim(g *goroutine) {
	if g.at.allocates || !g.waited && s.marking {
		s.turn.collected += s.unclaimed
	} else if g.waited {
		s.turn.timedPlaces[Place{g.at, Waiting}] += s.unclaimed
	} else {
		s.turn.running += s.unclaimed
	}
	s.unclaimed = 0
}

// set books what a goroutine has had of its activity so far, and starts the next one.
func (s *sweep) set(g *goroutine, next activity) {
	if share := s.shareClock - g.shareClock; g.activity == calling {
		s.turn.timedPlaces[Place{g.at, System}] += share
	} else if g.activity == locked {
		s.turn.timedPlaces[Place{g.at, Waiting}] += share
	}
	if (g.activity == locked || g.activity == asleep) && g.at.Own != nil {
		s.turn.asleep[g.at] += s.timedClock - g.timedClock
	}
	s.counts[g.activity]--
	s.counts[next]++
	g.activity, g.shareClock, g.timedClock = next, s.shareClock, s.timedClock
}
