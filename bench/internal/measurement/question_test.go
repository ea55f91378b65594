package measurement

import (
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/display"
)

func TestTheEnvironmentIsPartOfTheQuestion(t *testing.T) {
	session, err := suite.Open(t.Context(), t.TempDir(), suite.Config{Bench: ".", Progress: display.NewLoggedProgress(t.Output())})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Scratch.Close()
	ask := func(t *testing.T) Question {
		q, err := Ask(t.Context(), session, nil, false)
		if err != nil {
			t.Fatal(err)
		}
		return q
	}
	t.Setenv("GOFLAGS", "-count=1")
	usual := ask(t)
	for setting, counts := range map[string]bool{
		"GOFLAGS=-tags=purego": true, "GOGC=7": true, "GOMAXPROCS=77": true,
		"GOARCH=riscv64": true, "GOFLAGS=-buildvcs=false -mod=mod": false, "EDITOR=ed": false,
	} {
		t.Run(setting, func(t *testing.T) {
			key, value, _ := strings.Cut(setting, "=")
			t.Setenv(key, value)
			if own, _ := ask(t).Difference(usual); strings.Contains(own, value) != counts || !counts && own != "" {
				t.Errorf("it differs in %q", own)
			}
		})
	}
}
