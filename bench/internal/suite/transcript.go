package suite

import (
	"bufio"
	"errors"
	"io"
	"strconv"
	"strings"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/internal/render/display"
)

const (
	longestLine = 64 << 10
	keptLines   = 25
	// endOfOutput is the message that antbench itself adds, once the process has ended.
	endOfOutput = "exited"
)

// transcript reads a test binary's output. Whatever a benchmark prints, even in the middle of a line, cannot
// hide a message of the agent's, as each starts a line of its own.
type transcript struct {
	reader *bufio.Reader
	units  benchfmt.UnitMetadataMap
	// The start of a crash says why, and the last lines before any other failure do.
	lastLines []string
	crashed   bool
	ended     bool
}

// message is a verb, and its fields without their quotes.
type message struct {
	verb   string
	fields []string
}

func (m message) field(i int) string {
	if i < len(m.fields) {
		return m.fields[i]
	}
	return ""
}

// next returns the next message, or io.EOF.
func (t *transcript) next() (message, error) {
	for !t.ended {
		data, err := t.reader.ReadSlice('\n')
		line := strings.TrimRight(string(data), "\r\n")
		if text, found := strings.CutPrefix(line, agent.Marker); !found {
			t.remember(line)
			t.ended = err != nil && !errors.Is(err, bufio.ErrBufferFull)
		} else if t.ended = text == endOfOutput; !t.ended {
			return parseMessage(text), nil
		}
	}
	return message{}, io.EOF
}

func parseMessage(text string) (m message) {
	for m.verb, text, _ = strings.Cut(text, " "); text != ""; text = strings.TrimPrefix(text, " ") {
		var field string
		if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
			field, _ = strconv.Unquote(quoted)
			text = text[len(quoted):]
		} else {
			field, text, _ = strings.Cut(text, " ")
		}
		m.fields = append(m.fields, field)
	}
	return m
}

func (t *transcript) remember(line string) {
	if strings.HasPrefix(line, "Unit ") {
		for reader := benchfmt.NewReader(strings.NewReader(line), ""); reader.Scan(); {
			if unit, ok := reader.Result().(*benchfmt.UnitMetadata); ok {
				t.units[unit.UnitMetadataKey] = unit
			}
		}
	}
	t.keep(line)
}

// keep notes a line for the message of a failure.
func (t *transcript) keep(line string) {
	if line == "" || t.crashed && len(t.lastLines) >= keptLines {
		return
	}
	if !t.crashed && (strings.Contains(line, "panic: ") || strings.Contains(line, "fatal error: ")) {
		t.crashed, t.lastLines = true, nil
	}
	t.lastLines = append(t.lastLines[max(0, len(t.lastLines)+1-keptLines):], line[max(0, len(line)-300):])
}

// details indents lines, to follow a message.
func details(lines []string) (text string) {
	for _, line := range lines {
		if line = strings.TrimSpace(display.Printable(line)); line != "" {
			text += "\n    " + line
		}
	}
	return text
}
