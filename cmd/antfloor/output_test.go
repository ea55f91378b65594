package main

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/internal/browser"
)

const hostile = `<script>alert(1)</script> & "Fräse"`

func TestSpreadsheetToEveryOutput(t *testing.T) {
	machines := tempFile(t, "m.csv", "name;width;height;x;y\n"+hostile+";4;2;0;0\nSaw;3;2;20;10\nPress;2;2;10;0\n")
	flows, dir := tempFile(t, "f.csv", "from;to;amount\n"+hostile+";Saw;10\nSaw;Press;5\n"), t.TempDir()
	args := []string{
		"solve", "--machines", machines, "--flows", flows, "--flows", flows, "--floor", "24x15",
		"--blocked", "5,5,1x1", "--iterations", "12", "--trails", filepath.Join(dir, "trails.svg"),
	}
	for extension := range writers {
		args = append(args, "--out", filepath.Join(dir, "plan"+extension))
	}
	antfloor(t, args...).want(t, 0, "3 machines", "2 flows from a list", "this saves")

	for _, name := range []string{"plan.svg", "trails.svg"} {
		picture := readFile(t, filepath.Join(dir, name))
		for decoder := xml.NewDecoder(strings.NewReader(picture)); ; {
			if _, err := decoder.Token(); errors.Is(err, io.EOF) {
				break
			} else if err != nil || strings.Contains(picture, "<script") {
				t.Fatalf("%s is not well formed, or a name is not text: %v", name, err)
			}
		}
	}
	if panels := strings.Count(readFile(t, filepath.Join(dir, "trails.svg")), "<image"); panels != 3*2*2 {
		t.Errorf("%d panels, want iterations 10 and 12 for 3 machines in 2 periods", panels)
	}
	dxf := readFile(t, filepath.Join(dir, "plan.dxf"))
	if strings.Count(dxf, "\nPOLYLINE\n") != 2+2*3 || !strings.Contains(dxf, `Fr\U+00E4se`) || !strings.Contains(dxf, "P2_LABELS") {
		t.Errorf("the drawing is wrong:\n%s", dxf)
	}
	antfloor(t, "import", "--machines", filepath.Join(dir, "plan.xlsx"), "--flows", flows, "--floor", "24x15").
		want(t, 0, `"blocked"`, `"at"`)
	browser.Check(t, filepath.Join(dir, "plan.html"), `(() => {
		const saw = document.querySelectorAll(".node")[1], press = document.querySelectorAll(".node")[2];
		const lit = () => document.querySelectorAll(".lit").length;
		saw.dispatchEvent(new Event("mouseenter"));
		const bySaw = lit();
		saw.dispatchEvent(new Event("mouseleave"));
		press.dispatchEvent(new Event("mouseenter"));
		return bySaw == 2 && lit() == 1 && document.scripts.length == 3;
	})()`)
}

func TestTrailsWarnOfBadParameters(t *testing.T) {
	for want, flags := range map[string][]string{
		"": nil, "α (0.001) looks too low": {"--alpha", "0.001"}, "α (0.6) looks too high": {"--alpha", "0.6"},
		"U (1) looks too low": {"--u", "1"}, "U (1e+09) looks too high": {"--u", "1e9"},
	} {
		o := antfloor(t, append([]string{"solve", "../../bench/testdata/shop12.json", "--method",
			"aco", "--iterations", "90", "--trails", filepath.Join(t.TempDir(), "t.svg")}, flags...)...)
		if o.want(t, 0, want); want == "" && o.stderr != "" {
			t.Errorf("%v: %s", flags, o.stderr)
		}
	}
}

// TestMain lets tests, and Slurm's tasks, run this binary as antfloor.
func TestMain(m *testing.M) {
	if os.Getenv("ANTFLOOR_TEST_MAIN") != "" {
		main()
	}
	m.Run()
}

// process is antfloor as a child, which can be sent signals.
func process(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env = append(cmd.Environ(), "ANTFLOOR_TEST_MAIN=1")
	return cmd
}

func TestCtrlCKeepsTheBestLayout(t *testing.T) {
	machines, flows := tempFile(t, "m.csv", "name,width,height\nA,4,2\nB,3,2\n"), tempFile(t, "f.csv", "A,B,1\n")
	out := filepath.Join(t.TempDir(), "layout.json")
	cmd := process(t, "solve", "--machines", machines, "--flows", flows, "--floor", "9x9", "--time", "1h", "--out", out)
	stderr, err := cmd.StderrPipe()
	if err = errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	// The first note shows that signals are being handled.
	_, err = stderr.Read(make([]byte, 1))
	if err = errors.Join(err, cmd.Process.Signal(os.Interrupt)); err != nil {
		t.Skip("cannot interrupt a process here:", err)
	}
	said, _ := io.ReadAll(stderr)
	if err := cmd.Wait(); err != nil || !strings.Contains(string(said), "cut short") || !strings.Contains(readFile(t, out), `"periods"`) {
		t.Errorf("%v: %s", err, said)
	}
}
