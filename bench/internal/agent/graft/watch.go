//go:build ignore

package testing

import (
	"context"
	"os"
	"runtime"
	"runtime/pprof"
	"runtime/trace"
)

// antbenchOnTimer hears "turn", "on", "off" and "reset" while a profile is taken.
var antbenchOnTimer func(event string)

func (b *B) StartTimer() {
	if b.antbenchStartTimer(); antbenchOnTimer != nil {
		antbenchOnTimer("on")
	}
}

func (b *B) StopTimer() {
	if antbenchOnTimer != nil {
		antbenchOnTimer("off")
	}
	b.antbenchStopTimer()
}

func (b *B) ResetTimer() {
	if b.antbenchResetTimer(); antbenchOnTimer != nil {
		antbenchOnTimer("reset")
	}
}

var antbenchSave func()

// antbenchWatch starts a kind of profile, for a path, or at "save" ends and writes it.
func antbenchWatch(kind, path string) {
	create := func(path string) *os.File {
		file, err := os.Create(path)
		if err != nil {
			panic(err)
		}
		return file
	}
	// whileTimed records every event of a profile while the timer runs, and none else.
	whileTimed := func(name string, setRate func(int)) {
		antbenchOnTimer = func(event string) {
			if event == "on" {
				setRate(1)
			} else if event == "off" {
				setRate(0)
			}
		}
		antbenchSave = func() {
			file := create(path)
			runtime.GC()
			setRate(1)
			pprof.Lookup(name).WriteTo(file, 0)
			setRate(0)
			file.Close()
		}
	}
	switch kind {
	case "save":
		antbenchOnTimer = nil
		antbenchSave()
	case "cpu":
		samples, events := create(path), create(path+".trace")
		// As fast as the kernel's tick allows. The rate that is set first wins.
		runtime.SetCPUProfileRate(1000)
		pprof.StartCPUProfile(samples)
		trace.Start(events)
		antbenchOnTimer = func(event string) { trace.Log(context.Background(), "antbench timer", event) }
		antbenchSave = func() {
			trace.Stop()
			pprof.StopCPUProfile()
			samples.Close()
			events.Close()
		}
	case "alloc":
		whileTimed("allocs", func(rate int) { runtime.MemProfileRate = rate })
	case "mutex":
		whileTimed("mutex", func(rate int) { runtime.SetMutexProfileFraction(rate) })
	case "block":
		whileTimed("block", runtime.SetBlockProfileRate)
	}
}

func init() {
	if os.Getenv("ANTBENCH_COMMANDS") != "" {
		// Nothing from before a profile starts may be in it.
		runtime.MemProfileRate = 0
	}
}
