package build

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/proc"
)

// linker is the command with which the go command linked a package.
type linker struct {
	env, args []string
	// output and layout are indexes into args.
	output, layout int
}

// "go test -x" prints variables in shell quotes, and quotes an argument as Go does, where it needs that.
var (
	workLine     = regexp.MustCompile(`(?m)^WORK=(.+)$`)
	variableText = regexp.MustCompile(`^(\w+)='([^']*)' `)
	argumentText = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\S+`)
)

// findLinker reads the log of "go test -x -work". It returns nil if that shows no link.
func findLinker(log string) *linker {
	work := workLine.FindStringSubmatch(log)
	for line := range strings.Lines(log) {
		if work == nil || !strings.Contains(line, " -importcfg ") {
			continue
		}
		l := &linker{}
		for match := variableText.FindStringSubmatch(line); match != nil; match = variableText.FindStringSubmatch(line) {
			l.env, line = append(l.env, match[1]+"="+match[2]), line[len(match[0]):]
		}
		for _, arg := range argumentText.FindAllString(line, -1) {
			if unquoted, err := strconv.Unquote(arg); err == nil && arg[0] == '"' {
				arg = unquoted
			}
			l.args = append(l.args, strings.ReplaceAll(arg, "$WORK", work[1]))
		}
		l.output = slices.Index(l.args, "-o") + 1
		l.layout = slices.IndexFunc(l.args, func(arg string) bool { return strings.HasPrefix(arg, layoutPrefix) })
		if l.output > 0 && l.layout > l.output {
			return l
		}
	}
	return nil
}

func (l *linker) run(ctx context.Context, dir string, env []string, layout int, path string) error {
	args := slices.Clone(l.args)
	args[l.output], args[l.layout] = path, layoutFlag(layout)
	_, err := proc.Output(ctx, dir, slices.Concat(env, l.env), args[0], args[1:]...)
	return err
}
