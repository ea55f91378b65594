package build

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/disk"
)

// MayBuildFrom reports whether a file of the copy can bear on the compiled code. It errs towards yes.
func (p *Package) MayBuildFrom(path string) bool {
	isModuleFile := slices.Contains([]string{".mod", ".sum", ".work", ".pgo"}, filepath.Ext(path)) || filepath.Base(path) == "modules.txt"
	return isModuleFile || p.hasOpenFlags() || slices.ContainsFunc(p.Units, func(u *Unit) bool {
		if !p.mayChange(u) {
			return false
		}
		// C and assembly can include a file from anywhere.
		embeds := len(u.EmbedPatterns)+len(u.TestEmbedPatterns)+len(u.XTestEmbedPatterns) > 0
		return u.UsesC() || len(u.SFiles) > 0 || embeds && strings.HasPrefix(path, u.Dir+string(filepath.Separator)) ||
			filepath.Dir(path) == u.Dir && !slices.Contains([]string{".md", ".txt", ".yml", ".yaml", ".json", ""}, filepath.Ext(path))
	})
}

// MayBuildFromComments is MayBuildFrom for the plain comments of a Go file. They can be C, they can be embedded
// with the file, and they move the lines by which a profile guides the compiler.
func (p *Package) MayBuildFromComments(path string) bool {
	return p.hasOpenFlags() || disk.Exists(filepath.Join(p.Dir, "default.pgo")) || slices.ContainsFunc(p.Units, func(u *Unit) bool {
		isEmbedded := slices.ContainsFunc(u.EmbedFiles, func(name string) bool { return filepath.Join(u.Dir, name) == path })
		return isEmbedded || u.UsesC() && p.mayChange(u)
	})
}

// hasOpenFlags reports whether the build has a flag that can bring in any file.
func (p *Package) hasOpenFlags() bool {
	flags := slices.Concat(p.module.flags.Build, p.target.flags(p.module))
	return slices.ContainsFunc([]string{"overlay", "toolexec", "pgo", "gcflags", "ldflags"}, func(flag string) bool {
		return slices.ContainsFunc(valuesOf(flags, flag), func(value string) bool { return value != "off" && value != "auto" })
	})
}
