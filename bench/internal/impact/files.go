package impact

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/trace"
)

// fileChange is how two trees differ.
type fileChange struct {
	own, other *Subject
	// names are the files and links that differ, or are on one side only.
	names []string
	// differs also has folders whose list of names does, and all that a link that differs leads to.
	differs map[string]bool
	// above has each folder that holds one of the names, however deep.
	above map[string]bool
	// lone is one that only the other side has, or "". A program that looks for it in vain leaves no trace.
	lone string
	// library is one that the C linker could take in, or "".
	library string
	// reworded has the other side's text of the Go files in which only comments and spaces differ.
	reworded map[string][]byte
}

// gitHead differs between any two commits, and only git reads it.
const gitHead = ".git/HEAD"

func newFileChange(own, other *Subject) *fileChange {
	c := &fileChange{own: own, other: other, differs: map[string]bool{}, above: map[string]bool{}, reworded: map[string][]byte{}}
	for _, name := range own.files.Differing(other.files) {
		if c.differs[name] = true; c.isFolder(name) || name == gitHead {
			continue
		}
		if c.names = append(c.names, name); !c.isOwn(name) && c.lone == "" {
			c.lone = name
		}
		if isCompiled(filepath.Join(own.Tree.Root, name)) || isCompiled(filepath.Join(other.Tree.Root, name)) {
			c.library = name
		}
		for dir := name; dir != "."; {
			dir = path.Dir(dir)
			c.above[dir] = true
		}
		if own.files[name].Mode&fs.ModeSymlink != 0 {
			c.addTarget(name)
		}
		c.noteReworded(name)
	}
	return c
}

func (c *fileChange) isOwn(name string) bool {
	_, found := c.own.files[name]
	return found
}

func (c *fileChange) isFolder(name string) bool {
	a, inOwn := c.own.files[name]
	b, inOther := c.other.files[name]
	return (a.Mode.IsDir() || !inOwn) && (b.Mode.IsDir() || !inOther)
}

// addTarget is needed as the kernel tells of the file that is opened, and not of the links on the way.
func (c *fileChange) addTarget(link string) {
	root, _ := filepath.EvalSymlinks(c.own.Tree.Root)
	target, _ := filepath.EvalSymlinks(filepath.Join(root, link))
	for name := range c.own.files {
		if strings.HasPrefix(filepath.Join(root, name)+"/", target+"/") && target != "" {
			c.differs[name] = true
		}
	}
}

// hasData reports whether anything differs but Go source.
func (c *fileChange) hasData() bool {
	return slices.ContainsFunc(c.names, func(name string) bool { return !isGoSource(name) })
}

func isGoSource(name string) bool {
	return path.Ext(name) == ".go" && !slices.Contains(strings.Split(name, "/"), "testdata")
}

// used returns a file that differs among those in the evidence, or "".
func (c *fileChange) used(e trace.Evidence) string {
	for _, name := range e.Opened {
		if c.differs[name] {
			return name
		}
	}
	for _, name := range e.Named {
		// A folder that was not opened can only tell that it is there.
		if c.differs[name] && (!c.isFolder(name) || c.own.files[name].Mode != c.other.files[name].Mode) {
			return name
		}
		// The way may lead through a link that differs.
		for dir := path.Dir(name); dir != path.Dir(dir); dir = path.Dir(dir) {
			if c.differs[dir] && !c.isFolder(dir) {
				return dir
			}
		}
	}
	return ""
}

// mayBeAnothers reports whether a file that differs was opened, and perhaps by another run.
func (c *fileChange) mayBeAnothers(e trace.Evidence) bool {
	return slices.ContainsFunc(e.Opened, func(name string) bool { return c.differs[name] && !slices.Contains(e.Named, name) })
}

// comesNear reports whether a run that went on could be expected to read Go source that differs.
func (c *fileChange) comesNear(e trace.Evidence) bool {
	return len(c.names) > 0 && e.Programs ||
		slices.ContainsFunc(e.Opened, func(name string) bool { return c.above[name] || isGoSource(name) })
}

// made returns a file in the evidence that an earlier run left in the tree, or "". Each side has made its own.
func (c *fileChange) made(e trace.Evidence) string {
	for _, name := range e.Named {
		if !filepath.IsAbs(name) && !c.isOwn(name) && isRegular(filepath.Join(c.own.Tree.Root, name)) && !c.isUntracked(name) {
			return name
		}
	}
	return ""
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (c *fileChange) isUntracked(name string) bool {
	return c.own.Tree.IsIgnored(filepath.Join(c.own.Tree.Root, name))
}

// untracked lists the files in the evidence that git ignores, or that were read in the repository and not in its copy.
func (c *fileChange) untracked(e trace.Evidence, scratch string) (names []string) {
	for _, name := range slices.Concat(e.Opened, e.Named) {
		switch {
		case !filepath.IsAbs(name):
			if c.isUntracked(name) && isRegular(filepath.Join(c.own.Tree.Root, name)) {
				names = append(names, name)
			}
		case c.own.Tree.InOriginal(name) != "" && !strings.HasPrefix(name, scratch) && isRegular(name):
			names = append(names, c.own.Tree.InOriginal(name))
		}
	}
	return names
}

// builtInto reports whether a file that differs can bear on the code of a package or its counterpart.
func (c *fileChange) builtInto(own, other *build.Package) bool {
	return slices.ContainsFunc(c.names, func(name string) bool {
		bears := (*build.Package).MayBuildFrom
		if c.reworded[name] != nil {
			bears = (*build.Package).MayBuildFromComments
		}
		return bears(own, filepath.Join(c.own.Tree.Root, name)) || bears(other, filepath.Join(c.other.Tree.Root, name))
	})
}

func isCompiled(path string) bool {
	if !isRegular(path) {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 8))
	return bytes.HasPrefix(start, []byte("\x7fELF")) || bytes.HasPrefix(start, []byte("!<"))
}
