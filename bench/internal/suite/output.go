package suite

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/record"
)

// With -test.v=test2json, package testing starts each of its own announcements with this byte.
const marker = "\x16"

const (
	longestLine = 32 << 10
	keptLines   = 25
)

// output reads a test binary's output as it comes. Whatever a benchmark prints, even in the middle of a
// line, cannot hide a result: the announcement gives the name, and the result follows its last mention.
type output struct {
	pkg string
	// onStart is called as each benchmark starts.
	onStart func()

	partial []byte
	running string
	failed  string
	samples []record.Sample
	units   benchfmt.UnitMetadataMap
	// lastGap is the time between the last two samples.
	lastSample time.Time
	lastGap    time.Duration
	// The start of a crash says why, and the last lines before any other failure do.
	lastLines []string
	crashed   bool
}

func (o *output) Write(data []byte) (int, error) {
	for piece := range bytes.Lines(data) {
		if o.partial = append(o.partial, piece...); piece[len(piece)-1] == '\n' {
			o.readLine(strings.TrimRight(string(o.partial), "\r\n"))
			o.partial = o.partial[:0]
		} else if len(o.partial) > 2*longestLine {
			o.partial = append(o.partial[:0], o.partial[len(o.partial)-longestLine:]...)
		}
	}
	return len(data), nil
}

var afterName = regexp.MustCompile(`^(?:-(\d+))? *\t( *\d+\t.*)$`)

func (o *output) readLine(line string) {
	if _, name, found := strings.Cut(line, marker+"=== RUN   Benchmark"); found {
		o.running = name
		if o.failed == "" {
			o.lastLines = o.lastLines[:0]
		}
		o.onStart()
		return
	}
	if _, name, found := strings.Cut(line, marker+"--- FAIL: Benchmark"); found && o.failed == "" {
		o.failed = o.running
		if !strings.HasPrefix(name, o.running) {
			o.failed = name
		}
	}
	if strings.HasPrefix(line, "Unit ") {
		reader := benchfmt.NewReader(strings.NewReader(line), "")
		for reader.Scan() {
			if unit, ok := reader.Result().(*benchfmt.UnitMetadata); ok {
				o.units[unit.UnitMetadataKey] = unit
			}
		}
	}
	if name := "Benchmark" + o.running; o.running != "" && strings.Contains(line, name) {
		if match := afterName.FindStringSubmatch(line[strings.LastIndex(line, name)+len(name):]); match != nil {
			procs, _ := strconv.Atoi(match[1])
			o.addSample(max(1, procs), match[2])
			return
		}
	}
	o.remember(line)
}

func (o *output) addSample(procs int, numbers string) {
	reader := benchfmt.NewReader(strings.NewReader("BenchmarkX\t"+numbers), "")
	if !reader.Scan() {
		return
	}
	if result, ok := reader.Result().(*benchfmt.Result); ok {
		o.samples = append(o.samples, record.NewSample(record.ID{Package: o.pkg, Name: o.running}, procs, result))
		if len(o.samples) > 1 {
			o.lastGap = time.Since(o.lastSample)
		}
		o.lastSample = time.Now()
	}
}

var boilerplate = regexp.MustCompile(`^(\x16|goos: |goarch: |pkg: |cpu: |Benchmark\S*$|$)`)

func (o *output) remember(line string) {
	if boilerplate.MatchString(line) || o.crashed && len(o.lastLines) >= keptLines {
		return
	}
	if !o.crashed && (strings.Contains(line, "panic: ") || strings.Contains(line, "fatal error: ")) {
		o.crashed, o.lastLines = true, nil
	}
	o.lastLines = append(o.lastLines[max(0, len(o.lastLines)+1-keptLines):], line[max(0, len(line)-300):])
}
