package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/internal/browser"
)

// naming stands in for antbench, and reports the subjects of the commits that it was given.
const naming = `#!/bin/sh
echo "measured $(git log -1 --format=%s "$3") against $(git log -1 --format=%s "$2")" | tee "$6"
[ -z "$LONG" ] || seq 100000 >>"$6"
`

// forge is a repository with pull request 5, which main has since moved on from:
//
//	root - old - tip - merge
//	        \          /
//	         one - two
func forge(t *testing.T) (origin *fixture.Repo, hashes *strings.Replacer) {
	browser.NeedTool(t, "bash")
	origin = fixture.New(t.TempDir())
	var pairs []string
	commit := func(subject string) { pairs = append(pairs, "<"+subject+">", origin.Commit(subject, nil)) }
	commit("root")
	origin.Git("tag", "v1")
	commit("old")
	origin.Git("checkout", "--quiet", "-b", "topic")
	commit("one")
	commit("two")
	origin.Git("checkout", "--quiet", "main")
	commit("tip")
	origin.Git("checkout", "--quiet", "--detach")
	origin.Git("merge", "--quiet", "--no-ff", "--message=merge", "topic")
	origin.Git("update-ref", "refs/pull/5/merge", "HEAD")
	origin.Git("update-ref", "refs/pull/5/head", "topic")
	origin.Git("checkout", "--quiet", "main")
	if origin.Err != nil {
		t.Fatal(origin.Err)
	}
	return origin, strings.NewReplacer(pairs...)
}

// checkedOut fetches one commit of one ref, as actions/checkout does.
func checkedOut(t *testing.T, origin *fixture.Repo, ref string) string {
	clone := fixture.New(t.TempDir())
	clone.Git("remote", "add", "origin", "file://"+origin.Dir)
	clone.Git("fetch", "--quiet", "--no-tags", "--depth=1", "origin", ref)
	if clone.Git("checkout", "--quiet", "--detach", "FETCH_HEAD"); clone.Err != nil {
		t.Fatal(clone.Err)
	}
	return clone.Dir
}

// act runs the action with the stand-ins. Its files go to out.
func act(t *testing.T, dir, out string, env ...string) outcome {
	t.Helper()
	if err := os.WriteFile(filepath.Join(out, "naming"), []byte(naming), 0o700); err != nil {
		t.Fatal(err)
	}
	usual := []string{
		"ANTBENCH=" + out + "/naming", "RUNNER_TEMP=" + out, "GITHUB_REPOSITORY=o/r", "GITHUB_JOB=j", "GITHUB_EVENT_NAME=",
		"GITHUB_STEP_SUMMARY=" + out + "/summary", "COMMENTS=" + out + "/comment", "DEFAULT_BRANCH=main", "BASE=",
	}
	return script(t, dir, append(usual, env...), "scripts/action")
}

func TestTheActionMeasuresTheEventOrRefuses(t *testing.T) {
	origin, hashes := forge(t)
	const pull, merge = " PR_NUMBER=5 PR_COMMITS=2 PR_HEAD=<two> PR_BASE=<old>", "refs/pull/5/merge"
	for _, c := range []struct{ ref, event, want string }{
		{merge, "pull_request" + pull, "measured merge against tip"},
		{"topic", "pull_request" + pull, "measured two against old"},
		{"main", "pull_request" + pull, "the checkout lacks"},
		{merge, "pull_request", "does not name its pull request"},
		{merge, "pull_request BASE=origin/topic" + pull, "compared with itself"},
		{"main", "pull_request_target" + pull, "the checkout lacks"},
		{"main", "pull_request_target BASE=v1" + pull, "the checkout lacks"},
		{"topic", "pull_request_target" + pull, "measured two against old"},
		{"main", "pull_request PR_MERGED=true PR_MERGE=<tip>" + pull, "measured tip against old"},
		{"main", "issue_comment PR_NUMBER=5", "the checkout lacks"},
		{merge, "issue_comment PR_NUMBER=5", "measured merge against tip"},
		{"topic", "issue_comment PR_NUMBER=5", "Set the base input"},
		{"main", "workflow_run SUBJECT=<two> SUBJECT_EVENT=pull_request", "the checkout lacks"},
		{"topic", "workflow_run SUBJECT=<two> SUBJECT_EVENT=pull_request", "Set the base input"},
		{merge, "merge_group BEFORE=<tip>", "measured merge against tip"},
		{"topic", "push BEFORE=<old>", "measured two against old"},
		{"topic", "push BEFORE=<tip>", "measured two against old"},
		{"topic", "push BEFORE=" + strings.Repeat("0", 40), "measured two against old"},
		{"topic", "push BEFORE=" + strings.Repeat("1", 40), "measured two against old"},
		{"main", "push BEFORE=<root> BASE=origin/main", "measured tip against root"},
		{"main", "schedule", "measured tip against old"},
		{"topic", "workflow_dispatch BASE=origin/main", "measured two against tip"},
		{"topic", "workflow_dispatch BASE=main~2", "measured two against root"},
		{"topic", "workflow_dispatch BASE=v1", "measured two against root"},
		{"topic", "workflow_dispatch BASE=absent", "names no commit"},
		{"v1", "schedule", "no parent"},
	} {
		t.Run(c.event, func(t *testing.T) {
			code := 2
			if strings.HasPrefix(c.want, "measured") {
				code = 0
			}
			act(t, checkedOut(t, origin, c.ref), t.TempDir(), strings.Fields(hashes.Replace("GITHUB_EVENT_NAME="+c.event))...).
				want(code, c.want)
		})
	}
}

func TestEachUseOfTheActionKeepsItsOwnComment(t *testing.T) {
	origin, hashes := forge(t)
	dir, out := checkedOut(t, origin, "refs/pull/5/merge"), t.TempDir()
	markers := map[string]bool{}
	for _, use := range []string{
		"LONG=", "LONG=yes", `MATRIX={"os": "arm"}`, "ARGS=--bench=A", "GITHUB_WORKFLOW=nightly", "GITHUB_ACTION=second",
	} {
		act(t, dir, out, "PR_NUMBER=5", hashes.Replace("PR_HEAD=<two>"), use).want(0)
		comment := readFile(t, out, "comment")
		marker, _, _ := strings.Cut(comment, "\n")
		if markers[marker] = true; len(comment) > 65536 || !strings.Contains(comment, "measured merge") {
			t.Errorf("%s: the comment has %d bytes, and starts with %.100s", use, len(comment), comment)
		}
	}
	if len(markers) != 5 {
		t.Errorf("the markers are %v", markers)
	}
	act(t, dir, out, "PR_NUMBER=5", hashes.Replace("PR_HEAD=<two>"), "BASE=absent").want(2)
	if comment := readFile(t, out, "comment"); !strings.Contains(comment, "measured nothing") {
		t.Errorf("an earlier verdict stays up: %s", comment)
	}
}
