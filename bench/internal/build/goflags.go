package build

import (
	"fmt"
	"slices"
	"strings"
)

// Flags are those that go test would take, sorted by who needs them.
type Flags struct {
	// Build is for the go command, and Test for the binary.
	Build, Test []string
}

// Each flag of go test, and whether it takes a value.
var (
	buildFlags = map[string]bool{
		"race": false, "msan": false, "asan": false, "trimpath": false, "cover": false, "a": false, "linkshared": false,
		"tags": true, "gcflags": true, "ldflags": true, "asmflags": true, "pgo": true, "mod": true, "modfile": true, "buildmode": true,
		"covermode": true, "coverpkg": true, "toolexec": true, "overlay": true,
	}
	testFlags = map[string]bool{
		"short": false, "v": false, "failfast": false, "fullpath": false, "benchmem": false,
		"run": true, "skip": true, "cpu": true, "parallel": true, "shuffle": true,
	}
	// ownFlags are jobs that antbench does itself, with what to use in their place.
	ownFlags = map[string]string{
		"bench": "--bench", "count": "--time", "benchtime": "--time", "timeout": "--timeout", "json": "--json", "list": "--bench",
		"cpuprofile": "antbench profile", "memprofile": "antbench profile",
		"trace": "antbench scale", "mutexprofile": "--mutex", "blockprofile": "--block",
	}
)

// ParseFlags sorts the words after "--". It returns a warning for each flag that it leaves out.
func ParseFlags(words []string) (f Flags, warnings []string, err error) {
	for i := 0; i < len(words); i++ {
		name, value, hasValue := strings.Cut(strings.TrimLeft(words[i], "-"), "=")
		name = strings.TrimPrefix(name, "test.")
		forBuild, isBuild := buildFlags[name]
		forTest, isTest := testFlags[name]
		switch {
		case name == "args":
			f.Test = append(f.Test, words[i+1:]...)
			return f, warnings, nil
		case !strings.HasPrefix(words[i], "-") || !isBuild && !isTest && ownFlags[name] == "":
			f.Test = append(f.Test, words[i])
			continue
		case !hasValue && (forBuild || forTest || ownFlags[name] != "" && name != "json"):
			if i++; i == len(words) {
				return f, nil, fmt.Errorf("-%s after -- needs a value", name)
			}
			value, hasValue = words[i], true
		}
		flag := name
		if hasValue {
			flag += "=" + value
		}
		switch {
		case name == "cpu" && strings.Contains(value, ","):
			return f, nil, fmt.Errorf(`-cpu %s: give one number, or use "antbench scale"`, value)
		case isBuild:
			f.Build = append(f.Build, "-"+flag)
		case isTest:
			f.Test = append(f.Test, "-test."+flag)
		default:
			warnings = append(warnings, fmt.Sprintf("-%s has no effect here; use %s", flag, ownFlags[name]))
		}
	}
	return f, warnings, nil
}

// inherited reads GOFLAGS, in which a word may be in quotes. The go command reads the build flags there itself,
// but one on its command line would replace them.
func inherited(goflags string) (f Flags) {
	for rest := strings.TrimSpace(goflags); rest != ""; rest = strings.TrimSpace(rest) {
		var word string
		if quote := rest[:1]; quote == `"` || quote == "'" {
			word, rest, _ = strings.Cut(rest[1:], quote)
		} else {
			word = strings.Fields(rest)[0]
			rest = rest[len(word):]
		}
		one, _, _ := ParseFlags([]string{word})
		f.Build = append(f.Build, one.Build...)
		f.Test = append(f.Test, slices.DeleteFunc(one.Test, func(flag string) bool { return !strings.HasPrefix(flag, "-test.") })...)
	}
	return f
}

// valuesOf lists the values that a flag has among flags.
func valuesOf(flags []string, name string) (values []string) {
	for _, flag := range flags {
		if value, found := strings.CutPrefix(flag, "-"+name+"="); found {
			values = append(values, value)
		}
	}
	return values
}

// cutPattern splits a value of -gcflags or -ldflags, such as "all=-N -l". The pattern keeps its "=".
func cutPattern(value string) (pattern, flags string) {
	value = strings.TrimSpace(value)
	if before, after, found := strings.Cut(value, "="); found && !strings.HasPrefix(value, "-") {
		return before + "=", after
	}
	return "", value
}
