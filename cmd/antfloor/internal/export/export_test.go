package export

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/intake"
	"github.com/antfloor/antfloor/solver/layout"
)

// readBack takes the flows from the machines' own file if there are no others.
func readBack(t *testing.T, machines, flows, floor string) (*layout.Problem, []string, error) {
	t.Helper()
	request := intake.Request{Machines: filepath.Join(t.TempDir(), "machines"), Floor: floor}
	request.Periods = []intake.Source{{Flag: "flows", Path: filepath.Join(t.TempDir(), "flows")}}
	err := cmp.Or(os.WriteFile(request.Machines, []byte(machines), 0o600),
		os.WriteFile(request.Periods[0].Path, []byte(cmp.Or(flows, machines)), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	return intake.Import(request)
}

func TestExportsReadBackAsTheCurrentLayout(t *testing.T) {
	for seed := range 10 {
		p, l := &layout.Problem{Periods: make([]layout.Period, 1+seed%3)}, &layout.Layout{}
		for i := range 2 + seed {
			p.Machines = append(p.Machines, layout.Machine{
				Name: fmt.Sprint("M", i), Width: 1 + float64(seed)/10, Height: 0.5 + float64(i), Clearance: float64(i%3) / 2,
				MoveCost: float64(20 * (i % 4)), NoRotate: i%4 == 1, Fixed: i%5 == 2,
			})
			if i == 6 {
				p.Machines[i] = layout.Machine{Name: "Stores", Area: 6, MaxRatio: 3, NoAccess: true}
			}
		}
		for i := range seed % 3 {
			p.Floor.Blocked = append(p.Floor.Blocked, layout.Rect{X: 1.1, Y: float64(i), Width: 0.3, Height: 2})
		}
		p.Unit, p.Machines[0].Name, p.Machines[1].Name = "m", `=SUM(1,"2")`, "Fräse 007"
		want := slices.Clone(p.Machines)
		var spots []layout.Spot
		for m := range want {
			spots = append(spots, layout.Spot{X: 1.125 * float64(m), Y: 0.25, Rotated: m%2 == 1})
			if want[m].Area > 0 {
				spots[m].Width, spots[m].Height = 2, 3
			}
			want[m].At = new(spots[m])
		}
		l.Periods = slices.Repeat([][]layout.Spot{spots}, len(p.Periods))
		for _, write := range []func(io.Writer, *layout.Problem, *layout.Layout) error{WriteCSV, WriteXLSX} {
			var file bytes.Buffer
			if err := write(&file, p, l); err != nil || strings.Contains(file.String(), "\n\"=") {
				t.Fatalf("%v, or a formula in %s", err, &file)
			}
			got, _, err := readBack(t, file.String(), "from,to,amount\nFräse 007,Fräse 007,1\n", "24x15")
			if err != nil || !reflect.DeepEqual(got.Machines, want) || !slices.Equal(got.Floor.Blocked, p.Floor.Blocked) {
				t.Fatalf("seed %d: %v\n%+v\n%+v", seed, err, got, want)
			}
		}
	}
}

func TestSidesAndZonesReadBack(t *testing.T) {
	sides := &layout.Sides{
		Input: &layout.Point{Y: 1}, Output: &layout.Point{X: 7.5, Y: 0.5},
		KeepFree: [4]float64{layout.Front: 1.5, layout.Back: 0.8}, Access: [4]bool{layout.Front: true, layout.Right: true},
	}
	p := &layout.Problem{Unit: "m", Periods: make([]layout.Period, 1), Machines: []layout.Machine{
		{Name: "Saw", Width: 7.5, Height: 2, Sides: sides, Zone: "Crane", At: new(layout.Spot{X: 1, Y: 2}.WithAngle(270))},
		{Name: "Mill", Width: 4, Height: 3, NoAccess: true, At: &layout.Spot{X: 10, Rotated: true}},
	}}
	p.Floor.Zones = []layout.Zone{{Name: "Crane", Rect: layout.Rect{Width: 24, Height: 10}}}
	var file bytes.Buffer
	if err := WriteCSV(&file, p, p.Current()); err != nil {
		t.Fatal(err)
	}
	got, _, err := readBack(t, file.String(), "from,to,amount\nSaw,Mill,1\n", "24x15")
	if err != nil || !reflect.DeepEqual(got.Machines, p.Machines) || !reflect.DeepEqual(got.Floor.Zones, p.Floor.Zones) {
		t.Errorf("%v, from:\n%s", err, &file)
	}
}

func TestEachColumnOfTheTemplateIsReadAndHasANote(t *testing.T) {
	var file bytes.Buffer
	if err := WriteTemplate(&file); err != nil {
		t.Fatal(err)
	}
	p, notes, err := readBack(t, file.String(), "", "")
	if err != nil || strings.Contains(strings.Join(notes, ""), "not used") {
		t.Fatalf("%v, %q", err, notes)
	}
	if p.Floor.Width != 18 || p.Floor.Height != 12 || len(p.Machines) != 7 || p.Machines[6].Area != 15 || p.Periods[0].Flows[7].Cost != 2 {
		t.Errorf("%+v", p)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"Machines", "Flows", "Floor"} {
		rows, _ := book.GetRows(name)
		if comments, err := book.GetComments(name); err != nil || len(rows) < 2 || len(comments) != len(rows[0]) {
			t.Errorf("%s has %d notes for %q: %v", name, len(comments), rows, err)
		}
	}
}
