package proc

import (
	"bytes"
	"os"
	"runtime"
	"runtime/pprof"
	"testing"
	"time"

	"github.com/google/pprof/profile"
)

const spinEnv = "PROC_TEST_SPIN"

func TestMain(m *testing.M) {
	if os.Getenv(spinEnv) == "" {
		os.Exit(m.Run())
	}
	// At this rate, its own timer gives a thread one sample at most.
	runtime.SetCPUProfileRate(1)
	if pprof.StartCPUProfile(os.Stdout) != nil {
		os.Exit(1)
	}
	for start := time.Now(); time.Since(start) < 700*time.Millisecond; {
		continue
	}
	pprof.StopCPUProfile()
}

func TestSamplesFromOutsideReachTheProfile(t *testing.T) {
	var out bytes.Buffer
	cmd := Command(t.Context(), "", []string{spinEnv + "=1"}, os.Args[0])
	cmd.Stdout = &out
	if err := RunSampled(cmd); err != nil {
		t.Fatal(err)
	}
	p, err := profile.Parse(&out)
	if err != nil {
		t.Fatal(err)
	}
	var samples int64
	for _, sample := range p.Sample {
		samples += sample.Value[0]
	}
	if samples < 5 {
		t.Errorf("the profile has %d samples", samples)
	}
}

func TestProgramThatWouldDieOfTheSignalGetsNone(t *testing.T) {
	if err := RunSampled(Command(t.Context(), "", nil, "awk", "BEGIN { for (i = 0; i < 2000000; i++) sum += i }")); err != nil {
		t.Error(err)
	}
}
