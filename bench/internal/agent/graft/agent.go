//go:build ignore

// The files of this folder are compiled into package testing, by any Go from 1.23 on.
//
// The agent says "enter NAME" before each benchmark, and "left" after each that ran. In between it is told:
//
//	skip    to pass over it
//	go      to say "ready" if it has no sub-benchmarks, answer each "run" with a "turn", and go on at "next"
//	full    to let package testing run it as it always does, and report that as one "turn"
//	free    the same without a report, and to wait after "left"
//
// At any time, "finish" makes it pass over all that is left, so that the process ends through TestMain.

package testing

import (
	"bufio"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

var antbench struct {
	// lost is the nanoseconds for which the benchmark's clock has stood. It comes first, to be aligned.
	lost        int64
	lostAtStart time.Duration
	started     time.Time

	commands *bufio.Reader
	// out stays standard output, even if a benchmark replaces os.Stdout.
	out *os.File
	// takesTurns lets one turn leave its garbage to the next, so that the collector costs what it does in a long run.
	takesTurns          bool
	finished, panicking bool
	// stalled is set by a thread that gives up waiting for a shared core.
	stalled      bool
	askedForTime atomic.Bool
	// looping is the benchmark that takes its turns inside b.Loop.
	looping *B
}

func init() { antbench.out, antbench.started = os.Stdout, time.Now() }

func antbenchSay(fields ...string) {
	if line := "\n\x16antbench " + strings.Join(fields, " ") + "\n"; !antbenchSayUntraced(line) {
		antbench.out.WriteString(line)
	}
}

func antbenchHear() (verb, rest string) {
	if !antbench.finished {
		line, err := antbench.commands.ReadString('\n')
		verb, rest, _ = strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		antbench.finished = err != nil || verb == "finish"
	}
	if antbench.finished {
		return "finish", ""
	}
	return verb, rest
}

// antbenchSteers is false for testing.Benchmark, whose benchmarks have no name.
func antbenchSteers(b *B) bool {
	if path := os.Getenv("ANTBENCH_COMMANDS"); antbench.commands == nil && path != "" && b.name != "" {
		file, err := os.Stdin, error(nil)
		if path != "-" {
			file, err = os.Open(path)
		}
		if err != nil {
			panic(err)
		}
		// Fd makes reads block, which wakes faster than the poller.
		file.Fd()
		antbench.commands = bufio.NewReader(file)
		os.Unsetenv("ANTBENCH_COMMANDS")
		runtime.GOMAXPROCS(cpuList[0])
	}
	return antbench.commands != nil && b.name != ""
}

func antbenchCollect() {
	if !antbench.takesTurns {
		runtime.GC()
	}
}

// runN notes a panic. Package testing goes on beside one, and could end the process before it is printed.
func (b *B) runN(n int) {
	returned := false
	defer func() {
		if !returned || !antbench.takesTurns {
			antbenchEndSlices()
		}
		if !returned && !b.finished {
			antbench.panicking = true
		}
	}()
	antbenchBeginSlices()
	b.antbenchRunN(n)
	returned = true
}

// run1 returns false, as nothing is left for package testing to do.
func (b *B) run1() bool {
	if !antbenchSteers(b) {
		return b.antbenchRun1()
	}
	if antbench.finished {
		return false
	}
	antbenchSay("enter", strconv.Quote(b.name))
	verb, rest := antbenchHear()
	for ; verb == "dump" || verb == "share"; verb, rest = antbenchHear() {
		if verb == "dump" {
			antbenchDump(rest, b)
		} else {
			antbenchShare(rest)
		}
	}
	switch antbench.takesTurns = verb == "go"; verb {
	case "go":
		b.antbenchTakeTurns()
	case "full", "free":
		b.antbenchRunAsUsual(rest, verb == "full")
	default:
		return false
	}
	b.antbenchSayLeft()
	if verb == "free" {
		antbenchHear()
		antbenchSetTraps()
	}
	return false
}

func (b *B) antbenchSayLeft() {
	if antbenchStopSharing(); antbench.panicking {
		// A bare runtime.Goexit looks the same, so this does not wait for ever.
		time.Sleep(5 * time.Second)
		antbench.panicking = false
	}
	status := "ok"
	if b.failed {
		status = "failed"
	} else if b.skipped {
		status = "skipped"
	} else if antbench.looping == b {
		b.antbenchSayTurn("metrics")
	}
	antbenchSay("left", strconv.Quote(b.name), status, strconv.Quote(string(b.output[max(0, len(b.output)-2000):])))
}

// antbenchRunAsUsual takes a number of operations or, if that is 0, a time in nanoseconds.
func (b *B) antbenchRunAsUsual(length string, reports bool) {
	operations, nanoseconds, _ := strings.Cut(length, " ")
	b.benchTime.n, _ = strconv.Atoi(operations)
	d, _ := strconv.ParseInt(nanoseconds, 10, 64)
	b.benchTime.d = time.Duration(d)
	antbenchStartWatch()
	if antbenchSetTraps(); !b.antbenchRun1() {
		return
	}
	// A run that is shorter than go test's second must not end on the first call either, which is cold.
	if reports && b.duration < time.Second {
		b.benchTime.d = max(b.benchTime.d, b.duration+1)
	}
	runtime.GOMAXPROCS(cpuList[0])
	if b.doBench(); reports && !b.failed && !b.skipped && !antbench.panicking {
		b.antbenchSayTurn("turn")
	}
}
