package intake

import (
	"cmp"
	"fmt"
	"maps"
	"strings"
	"testing"
)

const fourMachines = "No,Name,Width,Length\n1,Saw,7,2\n2,Mill,4,3\n3,Wash,5,6\n4,Pack,2,9\n"

var (
	// Ninety hinges go Saw, Mill, Pack, and thirty levers Saw, Mill, Wash, Pack.
	twoParts   = map[[2]int]float64{{0, 1}: 120, {1, 2}: 30, {1, 3}: 90, {2, 3}: 30}
	twoRoutes  = map[[2]int]float64{{0, 1}: 2, {1, 2}: 1, {1, 3}: 1, {2, 3}: 1}
	theirLinks = map[[2]int]float64{{0, 1}: 1, {1, 2}: 1, {1, 3}: 1, {2, 3}: 1}
	oneLine    = map[[2]int]float64{{0, 1}: 1, {1, 2}: 1, {2, 3}: 1}
	threeRated = map[[2]int]float64{{0, 1}: 64, {1, 2}: 16, {2, 3}: 4}

	numberMachines = strings.NewReplacer("Saw", "1", "Mill", "2", "Wash", "3", "Pack", "4").Replace
	letterMachines = strings.NewReplacer("Saw", "A", "Mill", "B", "Wash", "C", "Pack", "D").Replace
)

// operationRows fills a pattern for each step of the two parts. The times do not rise, and order may shuffle the rows.
func operationRows(header, pattern string, order ...int) string {
	var rows []string
	for i, p := range []struct{ name, quantity, route string }{{"Hinge", "90", "Saw Mill Pack"}, {"Lever", "30", "Saw Mill Wash Pack"}} {
		for k, machine := range strings.Fields(p.route) {
			rows = append(rows, strings.NewReplacer("$part", p.name, "$job", fmt.Sprint(i+1), "$qty", p.quantity, "$machine", machine,
				"$step", fmt.Sprint(k+1), "$time", fmt.Sprint([]int{14, 3, 8, 5}[k]+i)).Replace(pattern))
		}
	}
	lines := []string{header}
	for _, i := range order {
		lines = append(lines, rows[i])
	}
	if order == nil {
		lines = append(lines, rows...)
	}
	return strings.Join(lines, "\n")
}

// pairRows fills a pattern for each link of the two parts.
func pairRows(header, pattern string) string {
	for i, text := range words("Saw Mill 120 60, Mill Wash 30 15, Mill Pack 90 45, Wash Pack 30 15") {
		link := strings.Fields(text)
		header += "\n" + strings.NewReplacer("$a", link[0], "$b", link[1], "$qty", link[2], "$half", link[3],
			"$no", fmt.Sprint(i+1), "$other", fmt.Sprint([]int{3, 8, 3, 5}[i])).Replace(pattern)
	}
	return header
}

func TestColumnsAreTakenForWhatTheirCellsShow(t *testing.T) {
	t.Parallel()
	shuffled := []int{5, 0, 3, 2, 6, 1, 4}
	const pairs = "Hinge,90,0,90,0\nLever,30,30,0,30\n"
	for _, c := range []struct {
		flows    string
		want     map[[2]int]float64
		machines string
	}{
		{flows: operationRows("product_id,op_no,machine_id,setup", "$part,$step0,$machine,$time", shuffled...), want: twoRoutes},
		{flows: operationRows("job_id,op_id,machine,proc,demand", "$job,$step,$machine,$time,$qty", shuffled...), want: twoParts},
		{flows: operationRows("Teil,Maschine,Dauer,Menge", "$part,$machine,$time,$qty"), want: twoParts},
		{flows: operationRows("Artikel,AVO,Arbeitsplatz,Zeit,Bedarf", "$part,$step0,$machine,$time.5,$qty", shuffled...), want: twoParts},
		{flows: operationRows("Plant,Material,Step,Machine,Qty", "North,$part,$step,$machine,$qty", shuffled...), want: twoParts},
		{flows: operationRows("Part,Op,Machine,Qty", "$part,OP$step0,$machine,$qty", shuffled...), want: twoParts},
		{flows: operationRows("Order,Product,Machine,Qty", "50$job,Hinge,$machine,$qty"), want: twoParts},
		{flows: operationRows("Part,Op,Machine,Demand,Rate,Year", "$part,$step,$machine,$qty,$time,202$job"), want: twoParts},
		{flows: operationRows("Part,Op,Machine,Due day", "$part,$step,$machine,$qty"), want: twoRoutes},
		{flows: numberMachines(operationRows("Osa,Vaihe,Kone,Määrä", "$part,$step,$machine,$qty")), want: twoParts},
		{machines: operationRows("Part,Step,Machine,Area,Qty", "$part,$step,$machine,9,$qty", 3, 4, 5, 6, 0, 1, 2), want: twoParts},

		{flows: pairRows("From,To,Moves,Cost per move", "$a,$b,$half,2"), want: twoParts},
		{flows: pairRows("From,To,Flow,material_handling_cost", "$a,$b,$half,2"), want: twoParts},
		{flows: pairRows("From,To,Trips,Cost per year", "$a,$b,$other,$qty"), want: twoParts},
		{flows: pairRows("From,To,Demand,Trolley capacity", "$a,$b,$qty0,10"), want: twoParts},
		{flows: pairRows("Ticket,From,To", "778$no,$a,$b"), want: theirLinks},
		{flows: pairRows("From,To,Aisle width", "$a,$b,$other"), want: theirLinks},
		{flows: numberMachines(pairRows("id,u,v,w", "$no,$a,$b,$qty")), want: twoParts},
		{flows: pairRows("Pair,Flow", `"($a, $b)",$qty`), want: twoParts},
		{flows: pairRows("Move,Trips", "$a to $b,$qty"), want: twoParts},
		{flows: pairRows("Pair,Trips", "$a <-> $b,$qty"), want: twoParts},
		{flows: "a,b,c\nSaw,Saw,5\nMill,Mill,5\nSaw,Mill,8", want: map[[2]int]float64{{0, 1}: 8}},
		{flows: "Part,Qty,Saw,Mill,Wash,Pack\na,90,2,3,,4\nb,30,1,2,3,4", want: twoParts},
		{flows: operationRows("Part,Order,Machine,Qty", "$part,$step,$machine,$qty", 0, 3, 1, 4, 2, 5, 6), want: twoParts},
		{flows: operationRows("Part,Machine,Order size", "$part,$machine,$qty"), want: twoParts},
		{flows: operationRows("Part,Operation,Machine,Qty", "$part,$machine job $time,$machine,$qty"), want: twoParts},
		{flows: "Osa,Vaihe,Kone\na,40,Pack\na,10,Saw\na,30,Mill\nb,10,Saw\nb,20,Mill\nb,25,Wash\nb,40,Pack", want: twoRoutes},
		{flows: operationRows("Osa,Step,Machine,Qty", "$part,$job$step,$machine,$qty", shuffled...), want: twoParts},
		{flows: "Step,Station,Task\n1,Saw,Cut\n2,Mill,Shape\n3,Wash,Clean\n4,Pack,Box", want: oneLine},
		{flows: "6,1,2\n10,3\n8", want: map[[2]int]float64{{0, 1}: 6, {0, 2}: 1, {0, 3}: 2, {1, 2}: 10, {1, 3}: 3, {2, 3}: 8}},
		{flows: "From,Via,To,Trips\nSaw,Mill,Pack,90\nSaw,Mill,Wash,30\nWash,,Pack,30", want: twoParts},
		{flows: "Station,Previous,Next\nSaw,,Mill\nMill,Saw,Wash\nWash,Mill,Pack\nPack,Wash,", want: oneLine},
		{flows: "Station,Next 1,Next 2\nSaw,Mill\nMill,Wash,Pack\nWash,Pack", want: theirLinks},
		{flows: "Room,Beside 1,Beside 2\nSaw,Mill\nMill,Wash,Pack\nWash,Pack", want: theirLinks},
		{flows: "Station,Next,Operators\nSaw,Mill,2\nMill,Wash,1\nWash,Pack,3\nPack,0,1", want: oneLine},
		{machines: "Room,Area,Avoid,Beside\nSaw,4,Pack,Mill\nMill,4,,Wash\nWash,4,Saw,Pack\nPack,4", want: oneLine},

		{flows: "Product,Hinge,Lever\nDemand,90,30\nStep 1,Saw,Saw\nStep 2,Mill,Mill\nStep 3,Pack,Wash\nStep 4,,Pack", want: twoParts},
		{flows: "Hinge,Lever\nSaw,Saw\nMill,Mill\nPack,Wash\n,Pack", want: twoRoutes},
		{flows: "Machine,Hinge,Lever\nSaw,1,1\nMill,2,2\nWash,,3\nPack,3,4\nQuantity,90,30", want: twoParts},
		{flows: "Part;Route;Qty\na;['Saw', 'Mill', 'Pack'];90\nb;Start > Saw(4) > Mill > Wash > Pack > End;30", want: twoParts},
		{flows: "Part,Route,Qty\na,1 2 4,90\nb,1 2 3 4,30", want: twoParts},
		{flows: "Part,Route,Qty\nTotal knee,Saw>Mill>Pack,90\nAverage gear,Saw>Mill>Wash>Pack,30", want: twoParts},
		{flows: "Product,Route,Qty\n1,ABD,90\n2,ABCD,30", want: twoParts, machines: letterMachines(fourMachines)},
		{flows: "Tuote,Demand,S1,S2,S3,S4\nA,90,A,B,D\nB,30,A,B,C,D", machines: letterMachines(fourMachines)},

		{flows: "Product,Saw to Mill,Mill to Wash,Mill to Pack,Wash to Pack\n" + pairs, want: twoParts},
		{flows: "Product,flow_Saw_Mill,flow_Mill_Wash,flow_Mill_Pack,flow_Wash_Pack\n" + pairs, want: twoParts},
		{flows: "Product,Saw-Mill,Mill-Wash,Mill-Pack,Wash-Pack\n" + pairs + "Yhteensä,120,30,90,30", want: twoParts},
		{flows: "Product,Saw-Mill,Mill-Wash,Mill-Pack,Wash-Pack\n" + pairs + "Distance,12,9,14,3", want: twoParts},

		{flows: ",Saw,Mill,Wash,Pack\nSaw,,TRUE,FALSE\nMill,,,yes,yes\nWash,NaN,n/a,,TRUE", want: theirLinks},
		{flows: "From,To Saw,To Mill,To Wash,To Pack\nSaw,0,120,0,0\nMill,0,0,30,90\nWash,0,0,0,30", want: twoParts},
		{flows: ",Saw,Mill,Wash,Pack\nSaw,120,0,0\nMill,30,90\nWash,30\nPack", want: twoParts},
		{flows: "Saw,120,0,0\nMill,30,90\nWash,30\nPack", want: twoParts},
		{flows: "4\n120 0 0\n30 90\n30", want: twoParts},

		{flows: "Activity,A,E,I,O,U,X\nSaw,Mill,,,,\"Wash, Pack\"\nMill,Saw,Wash\nWash,,Mill,Pack", want: threeRated},
		{flows: "Pair,Closeness\nSaw-Mill,A\nMill-Wash,E\nWash-Pack,I", want: threeRated},
		{flows: "A,B,A\nB,C,E\nC,D,I\nA,D,U", want: threeRated, machines: letterMachines(fourMachines)},

		{flows: "Station,Previous,Next\n1,,2\n2,1,3\n3,2,4\n4,3,", want: oneLine},
		{
			flows: "From,To,Määrä\n1,2,3\n3,4,2\n2,3,1\n3,2,1\n1,3,2\n2,1,3",
			want:  map[[2]int]float64{{0, 1}: 6, {0, 2}: 2, {1, 2}: 2, {2, 3}: 2},
		},
		{machines: "Name,Area\nA,6\nB,12\nC,18\nD,36", flows: "Route\nA>B>C>D", want: oneLine},
		{machines: "Name,Area\nSaw,6\nMill,12\nWash,18\nPack,36", flows: "Route\nSaw>Mill>Wash>Pack", want: oneLine},
		{machines: "Kone,Vuoro,Ala (m2),,,A,B,C,D\nA,Early,5,,A,0,1\nB,Late,6,,B,,,1\nC,Early,2,,C,,,,1\nD,Late,9,,D", want: oneLine},
		{machines: "Kone,Leveys (m),Pituus (m)\nA,9,1\nB,3,2\nC,3,3\nD,2,4", flows: "Route\nA>B>C>D", want: oneLine},
		{
			machines: "No,Name,Area,,,A,0,0,4,3\n1,A,8,,,B,0,0,0,6\n2,B,8,,,C,0,4,0,0\n3,C,3,,,D,0,3,3,0\n4,D,3",
			want:     map[[2]int]float64{{0, 2}: 4, {0, 3}: 3, {1, 2}: 4, {1, 3}: 9, {2, 3}: 3},
		},

		// Each of these could be read in two ways, or holds no flows.
		{flows: operationRows("Part,Machine,Kesto,Qty", "$part,$machine,$time,$qty")},
		{flows: "Part,Demand,Saw,Mill,Wash,Pack\nHinge,90,12,5,,8\nLever,30,7,3,9,5"},
		{flows: pairRows("From,To,Min separation", "$a,$b,$other")},
		{flows: "3,2x,1,4\n0,0,0,1\n5,0,0,0\n0,7,0,0\n0,0,0,0"},
		{flows: operationRows("Osa,Vaihe,Kone,Määrä", "$part,$job.$step,$machine,$qty", 2, 0, 1, 3, 4, 5, 6)},
		{flows: "Part,Route,Qty\na,Saw>Finish>Pack,90"},
		{flows: "From,To,Trips\n1,0,120\n2,3,30"},
		{machines: "Name,Area\nSaw,4\nOffice\nMill,4\nWash,4", flows: "From,To,Trips\n1,3,5"},
		{flows: "Dept,1,2x,3,4\n1,-,-,-,2\n2,-,-,3,-\n3,1,1,-,1\n4,1,1,1,-"},
		{flows: "Part,Quantity,Sow,Mill,Wash,Pack\na,7,1,4,3,2\nb,1,2,3,1,4\nc,3,3,2,,1\nd,5,4,1,2,3"},
		{flows: ",Saw,Mill,Wash,Pack\nSaw,,2,,4\nMill,3\nWosh,,,,4\nPack,1"},
		{flows: ",Saw,Mill,Wash,Pock\nSaw,,5,,5\nMill,3\nWash,5,,,5\nPack,1"},
		{machines: "Name,Area,,2,1,4\n1,9,,2,4,13\n2,5,,3,1,13\n3,7,,4,2,4\n4,5,,4,3,13"},
		{flows: "From,To,Connected\nSaw,Mill,yes\nSaw,Pack,no"},
		{flows: "From,To,Type\nSaw,Mill,adjacent\nSaw,Pack,separate"},
		{flows: "Station,Next,Kesto\nSaw,Mill,2\nMill,Wash,9\nWash,Pack,3"},
		{machines: "No,Name,Area,Crew\n1,Saw,4,2\n2,Mill,4,3\n3,Wash,4,1\n4,Pack,4,2"},
		{machines: "Name,Area,Hinge,Lever\nSaw,4,1,1\nMill,4,2,2\nWash,4,,3\nPack,4,3,4"},
	} {
		request := requestFor(t, cmp.Or(c.machines, fourMachines), c.flows)
		request.Closeness = DefaultCloseness
		p, notes, err := Import(request)
		if (err != nil) != (c.want == nil) || err == nil && (len(p.Periods) != 1 || !maps.Equal(byPair(p.Periods[0].Flows), c.want)) {
			t.Errorf("%s\n%s\n%s\n%s", shown(err), c.machines, c.flows, strings.Join(notes, "\n"))
		}
	}
}

func TestAListHasOnlyItsMachinesInTheirUnit(t *testing.T) {
	t.Parallel()
	const inMillimetres = "Saw,7000,2000,mm\nMill,4000,3000,mm\n"
	for _, machines := range []string{
		"Name,Breadth,Length,Height\nSaw,7,2,9\nMill,4,3,9",
		"Name,x_length,y_length\nSaw,7,2\nMill,4,3",
		"Name,x1,y1,x2,y2\nSaw,1,1,8,3\nMill,0,5,4,8",
		"Name,Size,X,Y,Angle\nSaw,7 by 2,1,1,0.0\nMill,4 by 3,9,1,90.0",
		"Name,Width,Length\nCutting\nSaw,7,2\nShaping\nMill,4,3",
		"Name,Width,Length\nSaw,7,2\nSubtotal cutting,7,2\nMill,4,3\nSubtotal shaping,4,3\nTotal footprint,11,5",
		"North yard\nCeiling (mm),6000\nName,Width,Length\nSaw,7,2\nMill,4,3",
		"All dimensions in mm\nName,Width,Length,Remark\n" + inMillimetres,
		"Name,Width,Length,Units\n" + inMillimetres,
	} {
		p, _, err := importText(t, machines, "From,To,Trips\nSaw,Mill,5", Request{Floor: "30x20m"})
		if err != nil {
			t.Errorf("%s\n%s", shown(err), machines)
		} else if got, _ := summary(p); got != "Saw 7×2; Mill 4×3; " {
			t.Errorf("got %s from\n%s", got, machines)
		}
	}
	_, notes, err := importText(t, "Name,Width,Length,Remark\n"+inMillimetres, "From,To,Trips\nSaw,Mill,5", Request{})
	if err != nil || !strings.Contains(notes, "--unit mm") {
		t.Errorf("%v\n%s", err, notes)
	}
}

func TestAFaultPastTheTrialIsFound(t *testing.T) {
	t.Parallel()
	long := "From,To,Trips\n" + strings.Repeat("Saw,Mill,1\n", 2*sampleRows)
	if p, _, err := importText(t, fourMachines, long, Request{}); err != nil || p.Periods[0].Flows[0].Amount != 2*sampleRows {
		t.Errorf("%v, %+v", err, p)
	}
	if _, _, err := importText(t, fourMachines, long+"Saw,Mil,1\n", Request{}); err == nil || !strings.Contains(err.Error(), "cell B602") {
		t.Errorf("got %v", err)
	}
}
