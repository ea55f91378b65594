package host

import (
	"runtime"
	"testing"
)

func TestCrossingNeedsTwoThreads(t *testing.T) {
	if runtime.NumCPU() < 2 {
		t.Skip("has one core")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if got := Crossing(); got != 0 {
		t.Errorf("one thread gives %v", got)
	}
	runtime.GOMAXPROCS(2)
	// On a busy machine two threads may not run at once for a while.
	for range 2000 {
		if Crossing() > 0 {
			return
		}
	}
	t.Error("two threads never gave a time")
}
