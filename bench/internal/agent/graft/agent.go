//go:build ignore

// The files of this folder are compiled into package testing, by any Go from 1.23 on.
//
// The agent says "enter NAME" before each benchmark, and is told "go", "skip" or "finish". At one that has no
// sub-benchmarks it says "ready", answers each "run" with a "turn", and goes on at "next". It ends with "left".
// Told "free" in place of "go", it lets package testing run the benchmark as it always does, and waits after "left".

package testing

import (
	"bufio"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"
)

var antbench struct {
	commands *bufio.Reader
	// out stays standard output, even if a benchmark replaces os.Stdout.
	out *os.File
	// keepsGarbage lets one turn leave its garbage to the next, so that the collector costs what it does in a long run.
	keepsGarbage bool
	finished     bool
	// free is set once package testing has been left to run a benchmark.
	free bool
	// looping is the benchmark that takes its turns inside b.Loop.
	looping *B
	began   time.Time
	spare   [][]byte
}

func init() { antbench.out = os.Stdout }

func antbenchSay(fields ...string) {
	if line := "\n\x16antbench " + strings.Join(fields, " ") + "\n"; !antbenchSayUntraced(line) {
		antbench.out.WriteString(line)
	}
}

func antbenchHear() (verb, rest string) {
	line, err := antbench.commands.ReadString('\n')
	if err != nil {
		os.Exit(3)
	}
	verb, rest, _ = strings.Cut(strings.TrimSuffix(line, "\n"), " ")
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
	if !antbench.keepsGarbage {
		runtime.GC()
	}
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
	if verb == "dump" {
		antbenchDump(rest, b)
		verb, rest = antbenchHear()
	}
	switch verb {
	case "go":
		b.antbenchTakeTurns()
	case "free":
		b.antbenchRunFree(rest)
	default:
		antbench.finished = verb == "finish"
		return false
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
	if antbench.free {
		antbenchHear()
		antbenchSetTraps()
	}
	return false
}

// antbenchRunFree takes a number of operations or, if that is 0, a time in nanoseconds.
func (b *B) antbenchRunFree(length string) {
	operations, nanoseconds, _ := strings.Cut(length, " ")
	b.benchTime.n, _ = strconv.Atoi(operations)
	d, _ := strconv.ParseInt(nanoseconds, 10, 64)
	b.benchTime.d, antbench.free = time.Duration(d), true
	if antbenchSetTraps(); b.antbenchRun1() {
		b.doBench()
	}
}

func (b *B) antbenchTakeTurns() {
	antbench.keepsGarbage, antbench.began = true, time.Now()
	if b.antbenchRun1() && antbench.looping != b {
		b.antbenchSayTurn("ready")
		go func() {
			defer func() { b.signal <- true }()
			for n := b.antbenchAwaitTurn(); n > 0; n = b.antbenchAwaitTurn() {
				b.output = b.output[:0]
				if b.runN(n); b.failed {
					return
				}
				b.antbenchSayTurn("turn")
			}
		}()
		<-b.signal
	}
}

// antbenchAwaitTurn obeys commands until one asks for operations. It returns their number, or 0 to go on.
func (b *B) antbenchAwaitTurn() int {
	for {
		switch verb, rest := antbenchHear(); verb {
		case "run":
			var n, core int
			var pace float64
			var collects bool
			fmt.Sscan(rest, &n, &pace, &core, &collects)
			// RunParallel sizes its batches by the run before.
			b.previousN, b.previousDuration = 1000, time.Duration(1000*pace)
			if b.benchTime.n = n; collects {
				runtime.GC()
			}
			if antbenchMoveTo(core); antbenchOnTimer != nil {
				antbenchOnTimer("turn")
			}
			antbench.began = time.Now()
			return n
		case "next":
			return 0
		case "warm":
			antbenchWarmHeap()
		default:
			antbenchWatch(verb, rest)
		}
		antbenchSay("done")
	}
}

func (b *B) antbenchSayTurn(verb string) {
	fields := []string{verb, fmt.Sprint(b.N, int64(b.duration), int64(time.Since(antbench.began)), b.netAllocs, b.netBytes, b.bytes, runtime.GOMAXPROCS(0))}
	for unit, value := range b.extra {
		fields = append(fields, strconv.FormatFloat(value, 'g', -1, 64), unit)
	}
	antbenchSay(fields...)
}

// antbenchWarmHeap pays for the pages of the smallest heap, which a long run pays for only once.
func antbenchWarmHeap() {
	const pieces, piece, page = 80, 64 << 10, 4096
	for i := 0; i < pieces; i++ {
		antbench.spare = append(antbench.spare, make([]byte, piece))
		for at := 0; at < piece; at += page {
			antbench.spare[i][at] = 1
		}
	}
	antbench.spare = nil
	runtime.GC()
}
