package intake

import (
	"reflect"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/solver/layout"
)

const sidedMachines = `Name,Width (mm),Depth (mm),X,Y,Angle,Front clearance,Clearance rear (m),Infeed,Output X,Output Y,Access,Zone
Saw,7500,2000,1000,2000,270,1500,0.8,left,7500,500,"front, right",crane
Fräse,4000,3000,,,,,,,,,no,
"Wash, dry",5000,2400,,,,,,,,,,
`

func TestSidesAndZonesAreRead(t *testing.T) {
	p, notes, err := importText(t, sidedMachines, flowFile, Request{Zones: []string{"Crane,0,0,24x10"}, Distance: "driven", Aisle: 2})
	if err != nil {
		t.Fatal(err)
	}
	want := layout.Sides{
		Input: &layout.Point{Y: 1}, Output: &layout.Point{X: 7.5, Y: 0.5},
		KeepFree: [4]float64{layout.Front: 1.5, layout.Back: 0.8}, Access: [4]bool{layout.Front: true, layout.Right: true},
	}
	if m := p.Machines; !reflect.DeepEqual(m[0].Sides, &want) || m[0].At.Angle() != 270 || m[0].Zone != "Crane" || m[0].NoAccess ||
		m[1].Sides != nil || !m[1].NoAccess || p.Distance != layout.Driven || !strings.Contains(notes, "strip to keep free") {
		t.Fatalf("%+v\n%s", p, notes)
	}
}

func TestWordsForSidesThatMeanSomethingElse(t *testing.T) {
	for machines, note := range map[string]string{
		"Name,Width,Depth,Output,Zone\nSaw,7.5,2,300,Cutting\nFräse,4,3,80,Cutting\n\"Wash, dry\",5,2.4,50,Wet\n": "the zones are not used",
		"Zone,Width,Depth\nSaw,7.5,2\nFräse,4,3\n\"Wash, dry\",5,2.4\n":                                           `name = A "Zone"`,
	} {
		p, notes, err := importText(t, machines, flowFile, Request{})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := summary(p)
		if got != wantMachines || p.Machines[0].Sides != nil || p.Machines[0].Zone != "" || !strings.Contains(notes, note) {
			t.Errorf("%+v\n%s", p.Machines, notes)
		}
	}
}

func TestATopAndABottomAreSidesOnlyAsAPair(t *testing.T) {
	for headers, want := range map[string][4]float64{
		"clearance_left,clearance_right,clearance_bottom,clearance_top": {layout.Left: 1, layout.Right: 2, layout.Front: 3, layout.Back: 4},
		"Top clearance,Bottom clearance,Front clearance,Rear clearance": {layout.Front: 3, layout.Back: 4},
		"Top clearance,Bottom clearance,Front clearance,Left clearance": {layout.Front: 3, layout.Left: 4},
		"Top clearance,Left clearance,Right clearance,Power":            {layout.Left: 2, layout.Right: 3},
	} {
		p, notes, err := importText(t,
			"Name,Width,Depth,"+headers+"\nSaw,7.5,2,1,2,3,4\nFräse,4,3,,,,\n\"Wash, dry\",5,2.4,,,,\n", flowFile, Request{})
		if err != nil || p.Machines[0].Sides.KeepFree != want {
			t.Errorf("%s: %v\n%s", headers, err, notes)
		}
	}
}

func TestBadSidesAndZonesAreRefused(t *testing.T) {
	crane := []string{"Crane,0,0,24x10"}
	for _, c := range []struct {
		old, new string
		request  Request
		want     string
	}{
		{"crane", "Dock", Request{Zones: crane}, `add --zone "Dock,X,Y,WxH"`},
		{"", "", Request{Zones: []string{"0,0,24x10"}}, "expected NAME,X,Y,WIDTHxHEIGHT"},
		{"", "", Request{Distance: "driven"}, "needs --aisle"},
		{"Output Y", "Remarks", Request{}, "a port needs a column for output-x and one for output-y"},
		{"7500,500", "9000,500", Request{}, "outside the 7.5 × 2 machine"},
		{",,,,no,", ",top,,,no,", Request{}, `"top" is not front, right, back or left`},
	} {
		_, _, err := importText(t, strings.Replace(sidedMachines, c.old, c.new, 1), flowFile, c.request)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}
