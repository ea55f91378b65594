package main

import (
	"cmp"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/record"
)

func TestTheWitnessCatchesAWrongDecision(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a test binary")
	}
	const library = `package m

var calls, size = 0, Late()

func Late() int { return 1 }

func Hot() {
	if calls++; calls == 1000 {
		Late()
	}
}
`
	repo := fixture.New(t.TempDir())
	repo.Write(fixture.Files{"go.mod": fixture.GoMod, "m.go": library, "m_test.go": `package m
import "testing"
func BenchmarkHot(b *testing.B) { for range b.N { Hot() } }
func BenchmarkCold(b *testing.B) {}`})
	base, baseErr := readCheckout(repo.Dir)
	repo.Write(fixture.Files{
		"m.go": strings.NewReplacer("return 1", "return 2", "func Hot", "// Hot is the same.\nfunc Hot").Replace(library),
	})
	head, headErr := readCheckout(repo.Dir)
	if err := cmp.Or(repo.Err, baseErr, headErr); err != nil {
		t.Fatal(err)
	}
	hot, cold := record.ID{Package: "example.com/m", Name: "Hot"}, record.ID{Package: "example.com/m", Name: "Cold"}
	seen, err := head.observe([]record.ID{hot, cold}, head.changedSince(base), true)
	if err != nil {
		t.Fatal(err)
	}
	var right, wrong audit
	right.add([]decision{{ID: hot}, {ID: cold, Reason: "unchanged"}}, seen)
	wrong.add([]decision{{ID: hot, Reason: "unchanged"}, {ID: cold}}, seen)
	if len(right.wrong)+len(right.needless) != 0 || len(wrong.needless) != 1 ||
		len(wrong.wrong) != 1 || !strings.HasSuffix(wrong.wrong[0], "m.Late") {
		t.Errorf("right decisions give %+v, and wrong ones %+v", right, wrong)
	}
}
