package suite

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/antfloor/antfloor/bench/internal/build"
)

// Pass is one process in which package testing runs benchmarks as it does under go test. Nothing is timed.
type Pass struct {
	Package *build.Package
	// Binary stands in for the package's own.
	Binary string
	Env    []string
	// Enter is asked before each benchmark, and Left told after each that ran. The process waits for them.
	Enter func(name string) Visit
	Left  func(name string, skipped bool, failure error)
}

// Visit is how one benchmark runs: for a number of operations or, if that is 0, for a time. With neither it is skipped.
type Visit struct {
	Operations int
	Length     time.Duration
	// Dump is a path to which a traced binary first writes its memory, or "".
	Dump string
}

// Pass returns a Failure if the process does not end well.
func (s *Side) Pass(ctx context.Context, pass Pass) error {
	p, err := s.launchFile(ctx, pass.Package, pass.Binary, 0, pass.Env)
	if err != nil {
		return err
	}
	defer p.close()
	for {
		m, err := p.hear()
		switch {
		case errors.Is(err, errEnded):
			return nil
		case err != nil:
			return err
		case m.verb == "enter":
			p.visit(nameIn(m), pass.Enter(nameIn(m)))
		case m.verb == "left":
			pass.Left(nameIn(m), m.field(1) == "skipped", p.leave(m))
			p.tell("next")
		}
	}
}

func (p *process) visit(name string, v Visit) {
	if v.Operations == 0 && v.Length == 0 {
		p.tell("skip")
		return
	}
	if v.Dump != "" {
		p.tell("dump " + v.Dump)
	}
	p.enter(name, fmt.Sprintf("free %d %d", v.Operations, v.Length))
}
