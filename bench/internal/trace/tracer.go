// Package trace runs benchmarks in a copy of their binary that has a trap in each function, and watches the tree
// meanwhile. So it tells which functions each one executes, and which files it opens.
package trace

import (
	"cmp"
	"context"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/image"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Site is a side's tree, as runs need to know it.
type Site struct {
	side *suite.Side
	// scratch is where runs make their folders.
	scratch string
	watched []string
	// realRoot is the tree's, without links.
	realRoot string
}

// NewSite opens every folder of the tree, which a run that is under way would take for its own doing.
func NewSite(side *suite.Side, scratch string) (s *Site, err error) {
	s = &Site{side: side, scratch: scratch}
	if s.realRoot, err = filepath.EvalSymlinks(side.Tree.Root); err != nil {
		return nil, err
	}
	return s, filepath.WalkDir(side.Tree.Root, func(path string, entry fs.DirEntry, err error) error {
		// Something large that git ignores is only linked into the tree.
		if err == nil && (entry.IsDir() || entry.Type()&fs.ModeSymlink != 0 && side.Tree.IsIgnored(path)) {
			s.watched = append(s.watched, path)
		}
		return err
	})
}

// Tracer serves one package. It can make several runs at once.
type Tracer struct {
	*Site
	Image *image.Image
	pkg   *build.Package
	traps []trap
	// slots is the agent's file, before anything has run.
	slots []byte
}

type trap struct {
	slot int
	keys []object.Key
	// door is the function's name, if it is one.
	door string
}

// Tracer links the package, whose compiled code is program. It says why not, if that cannot be traced.
func (s *Site) Tracer(ctx context.Context, pkg *build.Package, program *object.Program) (*Tracer, error) {
	binary, err := pkg.Binary(ctx, 0)
	if err = cmp.Or(err, pkg.Ungrafted()); err != nil {
		return nil, err
	}
	t := &Tracer{Site: s, pkg: pkg}
	if t.Image, err = image.Open(binary, program); err != nil {
		return nil, err
	}
	functions := slices.DeleteFunc(slices.Clone(t.Image.Functions()), func(f image.Function) bool { return !Sees(program, f.Symbols[0]) })
	var offsets []int
	if t.slots, offsets, err = t.Image.Slots(functions); err != nil {
		return nil, err
	}
	for i, f := range functions {
		t.traps = append(t.traps, newTrap(program, f, offsets[i]))
	}
	return t, nil
}

func newTrap(p *object.Program, f image.Function, slot int) trap {
	t := trap{slot: slot}
	for _, id := range f.Symbols {
		t.keys = append(t.keys, p.Key(id))
	}
	if IsDoor(p, f.Symbols[0]) {
		t.door = p.Name(f.Symbols[0])
	}
	return t
}

// Sees reports whether a function gets a trap. The runtime, and what it calls, may run where a signal would kill it.
func Sees(p *object.Program, id object.ID) bool {
	origin := p.Origin(id)
	first, _, _ := strings.Cut(origin.Package, "/")
	switch {
	case !origin.Standard || IsDoor(p, id):
		return true
	case first == "sync" || origin.Package == "testing":
		// Which package's copy of a generic function is linked depends on what else is.
		return strings.Contains(p.Name(id), "[")
	}
	return first != "runtime" && first != "internal" && first != "syscall"
}

const (
	startsProgram = "syscall.forkExec"
	// Writes is also the door to standard output.
	Writes = "syscall.write"
)

var doors = []string{
	startsProgram, Writes, "syscall.pwrite", "syscall.mmap", "syscall.connect", "syscall.bind", "syscall.sendto", "syscall.sendmsg",
	"syscall.Mkdirat", "syscall.Setpriority", "syscall.Setrlimit", "time.newTimer",
}

// IsDoor knows the functions through which a process can leave behind what a dump of its memory does not show.
func IsDoor(p *object.Program, id object.ID) bool {
	name, origin := p.Name(id), p.Origin(id)
	isOutside := strings.Contains(name, "._Cfunc_") || origin.Package == "golang.org/x/sys/unix" && !strings.Contains(name, ".init")
	return slices.Contains(doors, name) || !origin.Standard && isOutside
}
