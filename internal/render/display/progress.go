package display

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	barCells     = 24
	redrawPeriod = 80 * time.Millisecond
)

// Progress is a line that is redrawn in place on a terminal, and prints nothing anywhere else.
type Progress struct {
	terminal *os.File
	mutex    sync.Mutex
	drawn    time.Time
	log      io.Writer
}

// logPeriod keeps a log short, and empty for a command that ends soon.
const logPeriod = 10 * time.Second

// NewLoggedProgress is NewProgress, but writes a plain line now and then where w is no terminal.
func NewLoggedProgress(w io.Writer) *Progress {
	p := NewProgress(w)
	if p.terminal == nil {
		p.log, p.drawn = w, time.Now()
	}
	return p
}

// NewProgress draws on w if that is a terminal.
func NewProgress(w io.Writer) *Progress {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return &Progress{terminal: file}
	}
	return &Progress{}
}

// Bar shows a share from 0 to 1, and some text.
func (p *Progress) Bar(done float64, text string) {
	if p.terminal == nil && p.log == nil || time.Since(p.lastDrawn()) < redrawPeriod {
		return
	}
	done = max(0, min(done, 1))
	full := int(done * barCells)
	p.Say(fmt.Sprintf("[%s%s] %3.0f%%  %s", strings.Repeat("#", full), strings.Repeat("-", barCells-full), 100*done, text))
}

func (p *Progress) lastDrawn() time.Time {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.drawn
}

// Say shows text, cut to the terminal's width.
func (p *Progress) Say(text string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.log != nil && text != "" && time.Since(p.drawn) >= logPeriod {
		fmt.Fprintln(p.log, Printable(text))
		p.drawn = time.Now()
	}
	if p.terminal == nil {
		return
	}
	line := []rune(Printable(text))
	if columns, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && columns > 1 {
		line = line[:min(len(line), columns-1)]
	}
	fmt.Fprint(p.terminal, "\r", string(line), "\x1b[K")
	p.drawn = time.Now()
}

// Note writes a line that stays, unless nothing is shown at all.
func (p *Progress) Note(text string) {
	p.Clear()
	if p.terminal != nil {
		fmt.Fprintln(p.terminal, Printable(text))
	} else if p.log != nil {
		fmt.Fprintln(p.log, Printable(text))
	}
}

// Clear removes the line.
func (p *Progress) Clear() { p.Say("") }
