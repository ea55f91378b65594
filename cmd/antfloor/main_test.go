package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const workshop = "../../docs/examples/workshop.json"

type outcome struct {
	code           int
	stdout, stderr string
}

func antfloor(t *testing.T, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	code := run(t.Context(), args, &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

// want checks the exit code, and that the output holds each phrase.
func (o outcome) want(t *testing.T, code int, phrases ...string) outcome {
	t.Helper()
	if o.code != code {
		t.Fatalf("exit %d, want %d\n%s%s", o.code, code, o.stdout, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stdout+o.stderr, phrase) {
			t.Errorf("no %q in:\n%s%s", phrase, o.stdout, o.stderr)
		}
	}
	return o
}

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestSolveThenCheck(t *testing.T) {
	out := filepath.Join(t.TempDir(), "layout.json")
	solved := antfloor(t, "solve", workshop, "--iterations", "2", "--ants", "10", "--out", out).want(t, 0, "cost ", "Paint booth", "+---")
	if solved.stderr != "" {
		t.Errorf("progress is for terminals only, got %q", solved.stderr)
	}
	if written := readFile(t, out); !strings.Contains(written, `"ants": 20`) || !strings.Contains(written, `"method": "aco"`) {
		t.Errorf("the run is wrong in %s", written)
	}
	antfloor(t, "check", workshop, out).want(t, 0, "valid")
	antfloor(t, "check", workshop).want(t, 0, "cost 337075")
	antfloor(t, "check", workshop, tempFile(t, "l.json", strings.Replace(readFile(t, out), `"x": 0`, `"x": 1`, 1))).
		want(t, 1, "fixed but moved", "not the true cost")
	antfloor(t, "check", workshop, tempFile(t, "l.json", strings.Replace(readFile(t, out), "Saw", "Sow", 1))).want(t, 1, `"Saw"?`)
}

func TestFailuresGiveOneMessageAndNoFile(t *testing.T) {
	changed := func(old, with string) string {
		return tempFile(t, "p.json", strings.Replace(readFile(t, workshop), old, with, 1))
	}
	const squares = `{"version": 1, "floor": {"width": 3, "height": 3}, "flows": [],
		"machines": [{"name": "a", "width": 2, "height": 2}, {"name": "b", "width": 2, "height": 2}]}`
	for _, c := range []struct {
		code int
		want string
		args []string
	}{
		{2, "p.json: line 2", []string{changed(`1,`, `1,,`)}},
		{2, "absent.json: ", []string{"absent.json"}},
		{1, "fits nowhere", []string{changed(`"width": 7`, `"width": 70`)}},
		{1, "no ant finished", []string{tempFile(t, "p.json", squares), "--method", "aco"}},
		{2, "--max-memory", []string{changed(`"cell": 0.5`, `"cell": 0.001`), "--method", "aco"}},
		{2, "alpha is 2", []string{workshop, "--alpha", "2"}},
		{2, "must be positive", []string{workshop, "--threads", "0"}},
		{2, "no method", []string{workshop, "--method", "luck"}},
		{2, `did you mean "--seed"`, []string{workshop, "--sed", "1"}},
		{2, "must end in", []string{workshop, "--out", "plan.doc"}},
		{2, "cannot write", []string{workshop, "--out", "absent/plan.json"}},
		{2, "an input too", []string{workshop, "--out", workshop}},
	} {
		dir := t.TempDir()
		o := antfloor(t, append([]string{"solve", "--out", filepath.Join(dir, "l.json")}, c.args...)...).want(t, c.code, c.want)
		if files, _ := os.ReadDir(dir); len(files) > 0 || o.stdout != "" || strings.Count(o.stderr, "\n") != 1 {
			t.Errorf("%v: files %v, output %q, message %q", c.args, files, o.stdout, o.stderr)
		}
	}
}

func TestVersion(t *testing.T) { antfloor(t, "version").want(t, 0, "antfloor ", "cpu: ", "kernels: ") }
