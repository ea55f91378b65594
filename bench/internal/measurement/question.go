package measurement

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Question is all that a measurement depends on, other than its commits and the hardware. Records that answer
// different ones are never reused for each other, or merged.
type Question struct {
	// Dir is the folder's path in the repository.
	Dir      string   `json:"dir,omitzero"`
	Packages []string `json:"pkg,omitempty"`
	Bench    string   `json:"bench"`
	Tags     string   `json:"tags,omitzero"`
	// Flags are the words after "--".
	Flags          []string `json:"flags,omitempty"`
	BenchmarksFrom string   `json:"benchmarksFrom,omitzero"`
	All            bool     `json:"all,omitzero"`
	// Go is the version outside any module. With Environment, it decides which one a commit's go.mod gets.
	Go       string `json:"go"`
	Platform string `json:"platform"`
	// Environment has KEY=value for each setting of the go command and the runtime that is not the default, in order.
	Environment []string `json:"environment,omitempty"`
}

var (
	buildSettings = []string{
		"GOFLAGS", "GOTOOLCHAIN", "GOEXPERIMENT", "GOFIPS140", "GO386", "GOAMD64",
		"GOARM", "GOARM64", "GOMIPS", "GOMIPS64", "GOPPC64", "GORISCV64",
		"CC", "CXX", "CGO_CFLAGS", "CGO_CPPFLAGS", "CGO_CXXFLAGS", "CGO_LDFLAGS",
	}
	plainSettings = []string{"GOWORK", "GOGC", "GOMEMLIMIT", "GOMAXPROCS", "GODEBUG", "GORACE"}
	// idleFlag matches those in GOFLAGS that change nothing in a benchmark.
	idleFlag = regexp.MustCompile(`^--?((buildvcs|modcacherw|count|vet|p|x)(=.*)?|mod=(mod|readonly))$`)
)

// Ask returns the question of a session.
func Ask(ctx context.Context, session *suite.Session, flags []string, all bool) (Question, error) {
	q := Question{Dir: session.Repo.Prefix(), Packages: session.Patterns, Bench: session.Bench, Tags: session.Tags, Flags: flags, All: all}
	if session.BenchmarksFrom != "" {
		tests, err := session.Repo.Resolve(ctx, session.BenchmarksFrom)
		if err != nil {
			return q, err
		}
		q.BenchmarksFrom = tests.Hash
	}
	usual, err := goEnv(ctx, session.Scratch.Dir, "GOVERSION", "GOOS", "GOARCH", "CGO_ENABLED")
	if err != nil {
		return q, err
	}
	q.Go, q.Platform = usual["GOVERSION"], fmt.Sprintf("%s/%s CGO_ENABLED=%s", usual["GOOS"], usual["GOARCH"], usual["CGO_ENABLED"])
	changed, err := goEnv(ctx, session.Scratch.Dir, append([]string{"-changed"}, buildSettings...)...)
	if err != nil {
		// A go command from before 1.23 lacks that flag, and can still fetch a newer one for the module.
		if changed, err = goEnv(ctx, session.Scratch.Dir, buildSettings...); err != nil {
			return q, err
		}
	}
	changed["GOFLAGS"] = strings.Join(slices.DeleteFunc(strings.Fields(changed["GOFLAGS"]), idleFlag.MatchString), " ")
	for _, key := range plainSettings {
		changed[key] = os.Getenv(key)
	}
	for _, key := range slices.Sorted(maps.Keys(changed)) {
		if changed[key] != "" {
			q.Environment = append(q.Environment, key+"="+changed[key])
		}
	}
	return q, nil
}

func goEnv(ctx context.Context, dir string, args ...string) (settings map[string]string, err error) {
	out, err := proc.Output(ctx, dir, []string{"GOWORK=off"}, "go", append([]string{"env", "-json"}, args...)...)
	if err == nil {
		err = json.Unmarshal([]byte(out), &settings)
	}
	if err != nil {
		return nil, fmt.Errorf("go env: %w", err)
	}
	return settings, nil
}

// terms has each part as a user would give it.
func (q Question) terms() []string {
	return []string{
		fmt.Sprintf("the folder %q", q.Dir), fmt.Sprintf("--pkg %q", q.Packages),
		fmt.Sprintf("--bench %q", q.Bench), fmt.Sprintf("--tags %q", q.Tags),
		fmt.Sprintf("the flags %q", q.Flags), fmt.Sprintf("--benchmarks-from %q", q.BenchmarksFrom), fmt.Sprintf("--all=%t", q.All),
		q.Go, q.Platform, fmt.Sprintf("the environment %q", q.Environment),
	}
}

// Difference names the first part in which two questions differ, as each has it. Both are "" if there is none.
func (q Question) Difference(other Question) (own, others string) {
	for i, term := range q.terms() {
		if theirs := other.terms()[i]; term != theirs {
			return term, theirs
		}
	}
	return "", ""
}
