package profiles

import (
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Sources finds the lines that a profile names, in the tree that was built.
type Sources struct {
	root string
	// modules maps the path of each module in the tree to its folder.
	modules map[string]string
	files   map[string][]string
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
	file = strings.TrimPrefix(file, filepath.ToSlash(s.root)+"/")
	candidates := []string{filepath.Join(s.root, file)}
	for module, dir := range s.modules {
		if rest, found := strings.CutPrefix(file, module+"/"); found {
			candidates = append(candidates, filepath.Join(dir, rest))
		}
	}
	for _, candidate := range candidates {
		if lines := s.read(candidate); line >= 1 && line <= len(lines) {
			return filepath.ToSlash(strings.TrimPrefix(candidate, s.root+string(filepath.Separator))), strings.TrimSpace(lines[line-1])
		}
	}
	return file, ""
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
