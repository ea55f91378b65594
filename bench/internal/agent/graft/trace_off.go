//go:build ignore

// In package testing: //go:build !linux || !(amd64 || arm64)

package testing

func antbenchInitialised()            {}
func antbenchSetTraps()               {}
func antbenchSayUntraced(string) bool { return false }
func antbenchDump(string, *B)         {}
