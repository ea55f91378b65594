package impact

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/token"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// node is a declaration in one test binary, or a whole package whose source is not looked into.
type node struct {
	*declaration
	// key is the same in every commit, and version differs where the code does.
	key     string
	version source.Digest
	file    string
	uses    []*node
	// methods are those of a type, and imports the paths that it selects from.
	methods []*node
	imports []string
}

// program is one test binary as a graph of names. It errs on the side of too many edges.
type program struct {
	pkg   *build.Package
	nodes map[string]*node
	// roots run before every benchmark. The background is there too, but nothing that runs need use it.
	roots, background []*node
	benchmarks        map[string][]*node
	// called has the methods that code outside the repository may call.
	called   map[string]bool
	reflects bool
	// opaque says that some file could not be understood.
	opaque bool
}

// scope maps the names of one package to their declarations.
type scope map[string][]*node

type linker struct {
	*Snapshot
	*program
	units  map[string]*build.Unit
	scopes map[*build.Unit]scope
	// whole has the node of each package itself, and declared those in it.
	whole    map[*build.Unit]*node
	declared map[*build.Unit][]*node
}

func (s *Snapshot) link(pkg *build.Package) *program {
	l := &linker{Snapshot: s, units: map[string]*build.Unit{}, scopes: map[*build.Unit]scope{}, whole: map[*build.Unit]*node{}, declared: map[*build.Unit][]*node{}}
	l.program = &program{pkg: pkg, nodes: map[string]*node{}, benchmarks: map[string][]*node{}, called: map[string]bool{}, opaque: pkg.Err != nil || len(pkg.Units) == 0}
	for _, u := range pkg.Units {
		l.units[u.ImportPath] = u
	}
	for _, u := range pkg.Units {
		if l.isOwn(u) {
			l.declare(u)
		} else {
			l.declareWhole(u)
		}
	}
	for _, u := range pkg.Units {
		l.connect(u)
	}
	return l.program
}

func (l *linker) isOwn(u *build.Unit) bool { return !u.Standard && l.tree.Relative(u.Dir) != "" }

// identity does not change when the module is renamed.
func (l *linker) identity(u *build.Unit) string {
	if l.isOwn(u) {
		return l.tree.Relative(u.Dir) + " " + u.Name
	}
	return u.Path()
}

func (l *linker) add(key string, d *declaration, version string) *node {
	for l.nodes[key] != nil {
		key += "+" // init and _ may repeat
	}
	n := &node{declaration: d, key: key, version: sha256.Sum256([]byte(version))}
	l.nodes[key] = n
	return n
}

// declareWhole knows a package by its folder, whose name holds the version, and by those of all that it imports.
func (l *linker) declareWhole(u *build.Unit) {
	var folders []string
	for _, path := range append(slices.Clone(u.Deps), u.ImportPath) {
		if dep := l.units[path]; dep != nil && !dep.Standard && !l.isOwn(dep) {
			folder, _ := filepath.EvalSymlinks(dep.Dir)
			folders = append(folders, folder)
		}
	}
	l.whole[u] = l.add(l.identity(u), &declaration{kind: other, names: []string{u.Name}}, fmt.Sprint(folders))
	l.background = append(l.background, l.whole[u])
	o := l.parser.outsider(u.Dir, slices.Concat(u.GoFiles, u.CgoFiles))
	for _, name := range o.methods {
		l.called[name] = true
	}
	// The standard library asks how many methods there are, but only templates and rpc call them.
	l.reflects = l.reflects || o.reflects && (!u.Standard || u.Name == "template" || u.Name == "rpc")
}

var (
	assemblyInput = regexp.MustCompile(`(?i)\.(s|h|inc)$`)
	noCInput      = regexp.MustCompile(`(?i)\.(go|md)$`)
)

func (l *linker) declare(u *build.Unit) {
	names, dir := scope{}, l.tree.Relative(u.Dir)
	l.scopes[u] = names
	// The package's own node holds what belongs to no declaration.
	var loose []string
	if u.Module != nil {
		loose = append(loose, u.Module.GoVersion)
	}
	var order []string
	for _, name := range slices.Concat(u.GoFiles, u.CgoFiles) {
		f := l.source(path.Join(dir, name))
		if f == nil {
			l.opaque = true
			continue
		}
		if loose = append(loose, f.loose); slices.Contains(u.CgoFiles, name) {
			loose = append(loose, string(f.text))
		}
		for _, d := range f.declarations {
			n := l.add(l.identity(u)+" "+d.name(), d, fmt.Sprint(d.digest, l.importsOf(u, f, d), l.embedded(u, d)))
			n.file, l.declared[u] = path.Join(dir, name), append(l.declared[u], n)
			l.place(n, names)
			if d.kind == variable {
				order = append(order, d.names...)
			}
		}
	}
	l.background = append(l.background, l.add(l.identity(u)+" (order)", &declaration{kind: other, names: []string{""}}, fmt.Sprint(order)))
	l.whole[u] = l.add(l.identity(u), &declaration{kind: other, names: []string{u.Name}, runsAnyway: true}, fmt.Sprint(strings.Join(loose, ""), l.native(u)))
	l.roots = append(l.roots, l.whole[u])
	if u.Dir == l.pkg.Dir {
		for _, function := range l.pkg.Functions {
			l.benchmarks[function] = append(l.benchmarks[function], names[function]...)
		}
	}
}

func (l *linker) place(n *node, names scope) {
	if n.kind == method {
		names["."+n.receiver] = append(names["."+n.receiver], n)
		return
	}
	for _, name := range slices.DeleteFunc(slices.Clone(n.names), func(name string) bool { return name == "_" }) {
		names[name] = append(names[name], n)
	}
	if n.runsAnyway {
		l.roots = append(l.roots, n)
	} else if n.kind == variable {
		l.background = append(l.background, n)
	}
}

func (l *linker) resolve(u *build.Unit, i imported) (target *build.Unit, name string) {
	if target = l.units[cmp.Or(u.ImportMap[i.path], i.path)]; target != nil {
		name = cmp.Or(i.name, target.Name)
	}
	return target, name
}

// importsOf says what the packages are that a declaration names.
func (l *linker) importsOf(u *build.Unit, f *file, d *declaration) (identities []string) {
	for _, i := range f.imports {
		if target, name := l.resolve(u, i); target != nil && (name == "." || slices.Contains(d.mentions, name)) {
			identities = append(identities, name+"="+l.identity(target))
		}
	}
	slices.Sort(identities)
	return identities
}

func (l *linker) embedded(u *build.Unit, d *declaration) source.Files {
	if !d.embeds {
		return nil
	}
	// Test files' patterns are not listed apart, so all below the folder counts for them.
	dir := strings.TrimPrefix(l.tree.Relative(u.Dir)+"/", "./")
	return l.filesWhere(func(name string) bool {
		rest, below := strings.CutPrefix(name, dir)
		return below && (slices.Contains(u.EmbedFiles, rest) || len(u.EmbedFiles) == 0)
	})
}

// native is every file that a package's assembly or C might include.
func (l *linker) native(u *build.Unit) source.Files {
	switch {
	case u.UsesC():
		return l.filesWhere(func(name string) bool { return !noCInput.MatchString(name) })
	case len(u.SFiles) > 0:
		return l.filesWhere(assemblyInput.MatchString)
	}
	return nil
}

func (s *Snapshot) filesWhere(wanted func(name string) bool) source.Files {
	files := maps.Clone(s.files)
	maps.DeleteFunc(files, func(name string, _ source.Digest) bool { return !wanted(name) })
	return files
}

func (l *linker) connect(u *build.Unit) {
	if !l.isOwn(u) {
		for _, path := range u.Deps {
			// A dependency may itself use the repository's packages.
			l.whole[u].uses = append(l.whole[u].uses, l.scopes[l.units[path]].all(token.IsExported)...)
		}
		return
	}
	for _, name := range slices.Concat(u.GoFiles, u.CgoFiles) {
		if f := l.sources[path.Join(l.tree.Relative(u.Dir), name)]; f != nil {
			l.connectLoose(u, f)
		}
	}
	for _, n := range l.declared[u] {
		l.connectNode(u, l.sources[n.file], n)
	}
	for _, name := range u.SFiles {
		text, _ := os.ReadFile(filepath.Join(u.Dir, name))
		// go_asm.h spells a field as Type_field, and a constant as const_name.
		l.whole[u].uses = append(l.whole[u].uses, l.scopes[u].all(func(name string) bool {
			return slices.ContainsFunc([]string{"·" + name, name + "_", "const_" + name}, func(use string) bool { return strings.Contains(string(text), use) })
		})...)
	}
}

func isNotInName(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// connectLoose follows what works without a name: blank imports, C that calls back, and linknames.
func (l *linker) connectLoose(u *build.Unit, f *file) {
	whole := l.whole[u]
	for _, i := range f.imports {
		if target, name := l.resolve(u, i); name == "_" {
			whole.uses = append(whole.uses, l.whole[target])
		}
	}
	if u.UsesC() {
		whole.uses = append(whole.uses, l.scopes[u].all(func(string) bool { return true })...)
	}
	for _, name := range strings.FieldsFunc(f.loose, isNotInName) {
		for _, names := range l.scopes {
			whole.uses = slices.Concat(whole.uses, names[name], names["."+name])
		}
	}
}

func (s scope) all(wanted func(name string) bool) (nodes []*node) {
	for name, declared := range s {
		if wanted(name) {
			nodes = append(nodes, declared...)
		}
	}
	return nodes
}

func (l *linker) connectNode(u *build.Unit, f *file, n *node) {
	for _, name := range n.mentions {
		n.uses = append(n.uses, l.scopes[u][name]...)
	}
	if n.kind == other {
		n.methods = append(n.methods, l.scopes[u]["."+n.names[0]]...)
	}
	if n.isAlias {
		// Its methods are those of the type that it stands for.
		for _, used := range n.uses {
			used.methods = append(used.methods, l.scopes[u]["."+n.names[0]]...)
		}
	}
	for _, i := range f.imports {
		target, name := l.resolve(u, i)
		if name != "." && !slices.Contains(n.mentions, name) {
			continue
		}
		n.uses, n.imports = append(n.uses, l.whole[target]), append(n.imports, i.path)
		for _, selection := range n.selections {
			if selection[0] == name {
				n.uses = append(n.uses, l.scopes[target][selection[1]]...)
			}
		}
		for _, mention := range map[bool][]string{true: n.mentions}[name == "."] {
			n.uses = append(n.uses, l.scopes[target][mention]...)
		}
	}
}
