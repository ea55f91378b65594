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
	// parent ends with the command, and running when the process is killed.
	parent, running context.Context
	kill            context.CancelCauseFunc
	watchdog        *time.Timer
	// exit is known once exited is closed.
	exited chan struct{}
	exit   error
	// release frees the pipes.
	release func()
	// entered has the benchmarks that it is in, from the outermost.
	entered []string
}

var errHung = errors.New("hung")

// grace is what a process gets to end through TestMain once the command is interrupted. A run of full length fits.
const grace = 2 * time.Second

func (s *Side) launch(ctx context.Context, pkg *build.Package, layout, procs int) (*process, error) {
	binary, err := pkg.Binary(ctx, layout)
	if err != nil {
		return nil, s.compileFailure(ctx, pkg, err)
	}
	return s.launchFile(ctx, pkg, binary, procs, nil)
}

func (s *Side) launchFile(ctx context.Context, pkg *build.Package, binary string, procs int, env []string) (*process, error) {
	if err := cmp.Or(ctx.Err(), s.requireAgent(pkg)); err != nil {
		return nil, err
	}
	p := &process{side: s, pkg: pkg, parent: ctx, exited: make(chan struct{})}
	p.running, p.kill = context.WithCancelCause(context.WithoutCancel(ctx))
	flags := slices.Concat([]string{"-test.bench=" + s.session.Bench}, pkg.TestFlags())
	if procs > 0 {
		flags = slices.Insert(slices.DeleteFunc(flags, isCPUFlag), 0, "-test.cpu="+strconv.Itoa(procs))
		env = append(env, "GOMAXPROCS="+strconv.Itoa(procs))
	}
	p.cmd = testCommand(p.running, pkg, binary, env, flags)
	mailbox := filepath.Join(s.session.Scratch.Dir, rand.Text())
	output, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	var name string
	if p.commands, name, err = proc.Mailbox(p.cmd, mailbox); err != nil {
		return nil, errors.Join(err, output.Close(), input.Close())
	}
	closePipes := func() { _, _, _, _ = p.commands.Close(), output.Close(), input.Close(), os.Remove(mailbox) }
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = append(p.cmd.Env, agent.CommandsEnv+"="+name), input, input
	if err := p.cmd.Start(); err != nil {
		closePipes()
		return nil, err
	}
	stopWaiting := context.AfterFunc(ctx, func() {
		p.dismiss()
		time.AfterFunc(grace, func() { p.kill(nil) })
	})
	p.release = func() { stopWaiting(); closePipes() }
	// Fd makes reads block. Through the poller, this process would keep a core busy as each turn starts.
	output.Fd()
	p.transcript = transcript{reader: bufio.NewReaderSize(output, longestLine), units: benchfmt.UnitMetadataMap{}}
	p.watchdog = time.AfterFunc(s.session.Timeout, func() { p.kill(errHung) })
	go func() {
		p.exit = proc.Wait(p.cmd)
		close(p.exited)
		// A worker that has left the process's group may keep the output open for ever.
		_, _ = io.WriteString(input, "\n"+agent.Marker+endOfOutput+"\n")
	}()
	return p, nil
}

// testCommand runs benchmarks, and no tests.
func testCommand(ctx context.Context, pkg *build.Package, binary string, env, flags []string) *exec.Cmd {
	args := slices.Concat(pkg.Command(binary), []string{"-test.run=^$", "-test.paniconexit0"}, flags)
	// Under -race, each process would sleep for a second as it ends.
	race := []string{"GORACE=atexit_sleep_ms=0 " + os.Getenv("GORACE")}
	return proc.Command(ctx, pkg.Dir, slices.Concat(pkg.Env(), race, env), args[0], args[1:]...)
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
	if p.watchdog.Stop(); err == nil {
		return m, p.parent.Err()
	}
	switch <-p.exited; {
	case p.parent.Err() != nil:
		return m, p.parent.Err()
	case errors.Is(context.Cause(p.running), errHung):
		return m, p.side.hang(p.place())
	case p.exit != nil || len(p.entered) > 0:
		return m, p.failure(fmt.Sprintf("failed (%v)%s", cmp.Or(p.exit, errors.New("it ended the process")), details(p.lastLines)))
	}
	return m, errEnded
}

// enter answers the message "enter" with a command that runs the benchmark.
func (p *process) enter(name, command string) {
	p.entered, p.lastLines = append(p.entered, name), nil
	p.tell(command)
}

func (p *process) current() string { return p.entered[len(p.entered)-1] }

// leave takes the message "left", and returns the failure that it tells of.
func (p *process) leave(m message) (failure error) {
	if m.field(1) == "failed" {
		failure = p.failure("failed" + details(strings.Split(m.field(2), "\n")))
	}
	p.entered = p.entered[:max(0, len(p.entered)-1)]
	return failure
}

// place is the benchmark that the process is in. It has no name outside of all.
func (p *process) place() record.ID {
	if len(p.entered) == 0 {
		return record.ID{Package: p.pkg.Path}
	}
	return record.ID{Package: p.pkg.Path, Name: p.current()}
}

func (p *process) failure(what string) *Failure { return p.side.failure(p.place(), what) }

// nameIn is the name in the message "enter" or "left", as an ID has it.
func nameIn(m message) string { return strings.TrimPrefix(m.field(0), "Benchmark") }

// dismiss has the process pass over all that is left.
func (p *process) dismiss() {
	p.tell("finish")
	proc.Resume(p.cmd)
}

// close lets the process end through TestMain, which may have a lock or a socket to give back. Only one that hangs is killed.
func (p *process) close() {
	if !p.ended {
		p.dismiss()
	}
	for p.watchdog.Reset(p.side.session.Timeout); !p.ended; {
		_, _ = p.next() // whatever it still says is too late to count
	}
	p.watchdog.Stop()
	p.kill(nil)
	<-p.exited
	p.release()
	p.side.addUnits(p.units)
}
