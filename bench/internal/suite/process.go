package suite

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// process is a running test binary, and the conversation with its agent.
type process struct {
	transcript
	side     *Side
	pkg      *build.Package
	cmd      *exec.Cmd
	commands io.WriteCloser
	// parent ends with the command. running also ends at a hang.
	parent, running context.Context
	kill            context.CancelCauseFunc
	watchdog        *time.Timer
	exited          chan error
	// release frees the pipes.
	release func()
	// entered has the benchmarks that it is in, from the outermost.
	entered []string
}

var errHung = errors.New("hung")

func (s *Side) launch(ctx context.Context, pkg *build.Package, layout, procs int) (*process, error) {
	binary, err := pkg.Binary(ctx, layout)
	if err != nil {
		return nil, s.compileFailure(ctx, pkg, err)
	}
	return s.launchFile(ctx, pkg, binary, procs, nil)
}

func (s *Side) launchFile(ctx context.Context, pkg *build.Package, binary string, procs int, env []string) (*process, error) {
	p := &process{side: s, pkg: pkg, parent: ctx, exited: make(chan error, 1)}
	p.running, p.kill = context.WithCancelCause(ctx)
	args := slices.Concat([]string{"-test.run=^$", "-test.paniconexit0", "-test.bench=" + s.session.Bench}, pkg.TestFlags())
	if procs > 0 {
		args, env = slices.Insert(slices.DeleteFunc(args, isCPUFlag), 0, "-test.cpu="+strconv.Itoa(procs)), append(env, "GOMAXPROCS="+strconv.Itoa(procs))
	}
	args = append(pkg.Command(binary), args...)
	p.cmd = proc.Command(p.running, pkg.Dir, slices.Concat(pkg.Env(), env), args[0], args[1:]...)
	mailbox := filepath.Join(s.session.Scratch.Dir, rand.Text())
	output, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer input.Close()
	var name string
	if p.commands, name, err = proc.Mailbox(p.cmd, mailbox); err != nil {
		return nil, errors.Join(err, output.Close())
	}
	p.release = func() { _, _, _ = p.commands.Close(), output.Close(), os.Remove(mailbox) }
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = append(p.cmd.Env, agent.CommandsEnv+"="+name), input, input
	if err := p.cmd.Start(); err != nil {
		p.release()
		return nil, cmp.Or(ctx.Err(), err)
	}
	// Fd makes reads block. Through the poller, this process would keep a core busy as each turn starts.
	output.Fd()
	p.transcript = transcript{reader: bufio.NewReaderSize(output, longestLine), units: benchfmt.UnitMetadataMap{}}
	p.watchdog = time.AfterFunc(s.session.Timeout, func() { p.kill(errHung) })
	go func() { p.exited <- proc.Wait(p.cmd); close(p.exited) }()
	return p, nil
}

func isCPUFlag(flag string) bool { return strings.HasPrefix(flag, "-test.cpu=") }

// tell cannot fail in a way that the next hear would not explain.
func (p *process) tell(command string) { _, _ = io.WriteString(p.commands, command+"\n") }

// errEnded says that the process has run all its benchmarks.
var errEnded = errors.New("ended")

// hear waits for the agent's next message.
func (p *process) hear() (message, error) {
	p.watchdog.Reset(p.side.session.Timeout)
	m, err := p.next()
	if err == nil {
		p.watchdog.Stop()
		return m, nil
	}
	switch exit := <-p.exited; {
	case p.parent.Err() != nil:
		return m, p.parent.Err()
	case errors.Is(context.Cause(p.running), errHung):
		f := p.failure(fmt.Sprintf("hangs: it did not end within %s (see --timeout)", p.side.session.Timeout))
		f.Hung = true
		return m, f
	case exit != nil || len(p.entered) > 0:
		return m, p.failure(fmt.Sprintf("failed (%v)%s", cmp.Or(exit, errors.New("it ended the process")), details(p.lastLines)))
	}
	return m, errEnded
}

func (p *process) enter(name string) {
	p.entered, p.lastLines = append(p.entered, name), nil
	p.tell("go")
}

// leave takes the message "left", and returns the failure that it tells of.
func (p *process) leave(m message) (failure error) {
	if m.field(1) == "failed" {
		failure = p.failure("failed" + details(strings.Split(m.field(2), "\n")))
	}
	p.entered = p.entered[:max(0, len(p.entered)-1)]
	return failure
}

func (p *process) failure(what string) *Failure {
	f := &Failure{ID: record.ID{Package: p.pkg.Path}, Side: p.side.Role}
	subject := "the test binary of " + p.pkg.Path
	if len(p.entered) > 0 {
		f.Name = p.entered[len(p.entered)-1]
		subject = f.String()
	}
	f.Message = fmt.Sprintf("%s: %s %s", p.side.Name, subject, what)
	return f
}

// nameIn is the name in the message "enter" or "left", as an ID has it.
func nameIn(m message) string { return strings.TrimPrefix(m.field(0), "Benchmark") }

// close kills what is left.
func (p *process) close() {
	p.watchdog.Stop()
	p.kill(nil)
	for range p.exited {
		continue // it was killed, or hear has told why it ended
	}
	p.release()
	p.side.addUnits(p.units)
}
