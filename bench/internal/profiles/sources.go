package profiles

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// Sources finds the lines that a profile names, in the tree that was built.
type Sources struct {
	root string
	// modules maps the path of each module in the tree to its folder.
	modules  map[string]string
	files    map[string][]string
	literals edits.Literals
}

// NewSources serves the tree of a side.
func NewSources(side *suite.Side) *Sources {
	s := &Sources{root: side.Tree.Root, modules: map[string]string{}, files: map[string][]string{}}
	// What cannot be read only goes without its text.
	_ = source.Walk(s.root, func(path string) error {
		if filepath.Base(path) == "go.mod" {
			text, _ := os.ReadFile(path)
			s.modules[modfile.ModulePath(text)] = filepath.Dir(path)
		}
		return nil
	})
	return s
}

// Locate returns a file's path in the repository and the text of a line in it, or else file and "".
func (s *Sources) Locate(file string, line int) (path, text string) {
	if s == nil {
		return file, ""
	}
	if found := s.find(file, line); found != "" {
		return filepath.ToSlash(strings.TrimPrefix(found, s.root+string(filepath.Separator))), strings.TrimSpace(s.read(found)[line-1])
	}
	return strings.TrimPrefix(file, filepath.ToSlash(s.root)+"/"), ""
}

// find returns the path of a file in the tree that has the line, or "".
func (s *Sources) find(file string, line int) string {
	file = strings.TrimPrefix(file, filepath.ToSlash(s.root)+"/")
	candidates := []string{filepath.Join(s.root, file)}
	for module, dir := range s.modules {
		if rest, found := strings.CutPrefix(file, module+"/"); found {
			candidates = append(candidates, filepath.Join(dir, rest))
		}
	}
	if i := slices.IndexFunc(candidates, func(path string) bool { return line >= 1 && line <= len(s.read(path)) }); i >= 0 {
		return candidates[i]
	}
	return ""
}

// literal also reads a dependency's source, where the profile has its whole path.
func (s *Sources) literal(compiled, file string, line int) (edits.Literal, bool) {
	if s == nil || !symbol.IsLiteral(compiled) {
		return edits.Literal{}, false
	}
	return s.literals.Find(compiled, cmp.Or(s.find(file, line), file), line)
}

// Function is what a report calls the function that has a symbol, and a line in a file.
func (s *Sources) Function(compiled, file string, line int) string {
	if literal, isNamed := s.literal(compiled, file, line); isNamed {
		return literal.Name
	}
	return symbol.Placed(compiled, file, 0)
}

func (s *Sources) read(path string) []string {
	lines, known := s.files[path]
	if !known {
		if data, err := os.ReadFile(path); err == nil {
			lines = strings.Split(string(data), "\n")
		}
		s.files[path] = lines
	}
	return lines
}
