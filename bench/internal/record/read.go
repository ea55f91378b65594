package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/internal/files/textfile"
)

// ProcsKey is the setting by which our own files say what suffix their names have.
const ProcsKey = "gomaxprocs"

// ProcsSuffix is what "go test" appends to a name.
func ProcsSuffix(procs int) string {
	if procs <= 1 {
		return ""
	}
	return "-" + strconv.Itoa(procs)
}

// Read reads saved results: plain "go test -bench" output, or that of "go test -json".
func Read(path string) (file *File, warnings []string, err error) {
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return nil, nil, err
	}
	text, encoding, guessed, err := textfile.DecodeAny(data, "")
	if err != nil {
		// What a benchmark printed may be in any encoding, and must not cost the results.
		text, _ = textfile.Decode(data)
		text, encoding, guessed = bytes.ToValidUTF8(text, []byte("?")), "UTF-8 with ? for the rest", true
	}
	if file, warnings, err = Parse(colour.ReplaceAll(text, nil), path); guessed {
		warnings = append(warnings, fmt.Sprintf("%s is not all Unicode, and is read as %s", path, encoding))
	}
	return file, warnings, err
}

var colour = regexp.MustCompile("\x1b\\[[0-9;]*m")

// Parse is Read for text that is decoded already. Lines that cannot be read become warnings.
func Parse(text []byte, path string) (file *File, warnings []string, err error) {
	const mostWarnings = 5
	plain := unwrapJSON(logPrefix.ReplaceAll(text, nil))
	reader, file := benchfmt.NewReader(bytes.NewReader(mend(plain)), path), &File{Failure: failureIn(plain)}
	for reader.Scan() {
		switch rec := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			if len(warnings) < mostWarnings {
				warnings = append(warnings, fmt.Sprintf("%s: line %d was passed over: %s", path, rec.Line, rec.Msg))
			}
		case *benchfmt.Result:
			for _, config := range rec.Config {
				if config.File && config.Key != "pkg" && file.Setting(config.Key) == "" {
					file.Settings = append(file.Settings, Setting{config.Key, strings.TrimSpace(string(config.Value))})
				}
			}
			file.Samples = append(file.Samples, NewSample(ID{strings.TrimSpace(rec.GetConfig("pkg")), rec.Name.String()}, 0, rec))
		}
	}
	switch {
	case reader.Err() != nil:
		return nil, nil, reader.Err()
	case len(file.Samples) == 0 && file.Failure != "":
		return nil, nil, fmt.Errorf("%s: %s", path, file.Failure)
	case len(file.Samples) == 0 && len(warnings) > 0:
		return nil, nil, fmt.Errorf("%s; no line holds a result", warnings[0])
	case len(file.Samples) == 0:
		return nil, nil, fmt.Errorf(`%s: no line holds a result; expected the output of "go test -bench"`, path)
	}
	file.Units = reader.Units()
	file.splitProcs()
	return file, warnings, nil
}

// logPrefix is the time that a CI service puts before each line, with the job's name or the stream's mark.
var logPrefix = regexp.MustCompile(`(?m)^(?:[^\t\n]*\t[^\t\n]*\t)?\x{FEFF}?\[?` +
	`(?:\d{4}[-/]\d\d[-/]\d\d[T ])?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[-+]\d\d:?\d\d)?\]?:?(?: \d\d[OE][ +]| +|\t|$)`)

var failureLine = regexp.MustCompile(
	`^(FAIL(\s|$)|\s*--- FAIL: |(Benchmark\S*\s+)?(--- FAIL: |panic: |fatal error: |signal: \w)|exit status \d+$|\*\*\* Test killed)`)

// failureIn names the first line that tells of a failure, unless its package goes on to pass: then a benchmark only printed it.
func failureIn(text string) (failure string) {
	number, certain := 0, false
	for line := range strings.Lines(text) {
		number, line = number+1, strings.TrimRight(line, "\r\n")
		if line == "PASS" && !certain {
			failure = ""
		} else if failure == "" && failureLine.MatchString(line) {
			failure = fmt.Sprintf("the run failed, so its results are not whole (line %d: %.100s)",
				number, strings.Join(strings.Fields(line), " "))
		}
		certain = certain || strings.HasPrefix(line, "FAIL\t")
	}
	return failure
}

var (
	// numbers matches the end of a result line.
	numbers     = regexp.MustCompile(`(\d+)\t *-?[\d.]\S* \S+(\t *\S+ \S+)* *$`)
	nameThenTab = regexp.MustCompile(`^(Benchmark\S*) *\t`)
	onlyNumbers = regexp.MustCompile(`^ *\d+\t`)
)

// mend rejoins results that a benchmark's own prints tore from their names.
// It keeps the numbering of plain lines.
func mend(text string) []byte {
	const longestLine = 60_000
	var out bytes.Buffer
	torn := ""
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(strings.ReplaceAll(line, "\u00a0", " "))
		if name := nameThenTab.FindStringSubmatch(line + "\t"); name != nil {
			if torn = name[1]; onlyNumbers.MatchString(line[min(len(line), len(name[0])):]) {
				torn = ""
			}
		}
		switch result := numbers.FindString(line[max(0, len(line)-longestLine):]); {
		case torn != "" && result != "":
			line, torn = torn+"\t"+result, ""
		case len(line) > longestLine, torn != "" && !strings.HasPrefix(line, "Benchmark") &&
			!strings.HasPrefix(line, "Unit ") && !strings.HasPrefix(line, "pkg:"):
			line = ""
		}
		out.WriteString(line + "\n")
	}
	return out.Bytes()
}

func unwrapJSON(text []byte) string {
	if !bytes.HasPrefix(text, []byte(`{"`)) {
		return string(text)
	}
	var plain strings.Builder
	for line := range bytes.Lines(text) {
		var event struct{ Output string }
		if json.Unmarshal(line, &event) == nil {
			plain.WriteString(event.Output)
		}
	}
	return plain.String()
}

var procsSuffix = regexp.MustCompile(`-([1-9]\d{0,3})$`)

// splitProcs takes the GOMAXPROCS off the names. At 1 there is none, and "size-10" must stay whole. So a number
// counts as GOMAXPROCS only if every name ends in it.
func (f *File) splitProcs() {
	procs, err := strconv.Atoi(f.Setting(ProcsKey))
	if err != nil {
		procs = f.guessProcs()
	}
	for i := range f.Samples {
		if name, found := strings.CutSuffix(f.Samples[i].Name, ProcsSuffix(procs)); found {
			f.Samples[i].Name, f.Samples[i].Procs = name, procs
		}
	}
}

var endsInWord = regexp.MustCompile(`/[^/]*\pL$`)

func (f *File) guessProcs() int {
	first := f.Samples[0].Name
	match := procsSuffix.FindStringSubmatch(first)
	if match == nil {
		return 1
	}
	// A function's name holds no dash, and a name such as "n=10" has its number already.
	certain := false
	for _, s := range f.Samples {
		rest, found := strings.CutSuffix(s.Name, match[0])
		if !found {
			return 1
		}
		certain = certain || s.Name != first || !endsInWord.MatchString(rest)
	}
	if procs, _ := strconv.Atoi(match[1]); certain || procs <= 64 && procs%5 != 0 && procs%2 == 0 {
		return procs
	}
	return 1
}
