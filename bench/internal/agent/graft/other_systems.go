//go:build ignore

// In package testing: //go:build !linux || !(amd64 || arm64)

package testing

func antbenchInitialised()            {}
func antbenchSetTraps()               {}
func antbenchSayUntraced(string) bool { return false }
func antbenchDump(string, *B)         {}

type (
	antbenchBaton  struct{}
	antbenchWorker struct{}
)

func antbenchOpenBatons(antbenchSharing) []antbenchBaton { return nil }
func (*antbenchBaton) close()                            {}
func antbenchNewWorker(int, int) *antbenchWorker         { return nil }
func (*antbenchWorker) betweenBatches()                  {}
func (*antbenchWorker) leave()                           {}
func antbenchBeginSlices()                               {}
func antbenchEndSlices()                                 {}
func antbenchUsed() (own, all int64)                     { return 0, 0 }
