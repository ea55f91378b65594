package intake

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

const (
	machineFile = "name,width,height\nSaw,7.5,2\nFräse,4,3\n\"Wash, dry\",5,2.4\n"
	flowFile    = "from,to,amount\nSaw,Fräse,1200\nFräse,\"Wash, dry\",300\n"
	// What every good form of these means.
	wantMachines = "Saw 7.5×2; Fräse 4×3; Wash, dry 5×2.4; "
	wantFlows    = "0-1 1200; 1-2 300; "
)

func save(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func importText(t testing.TB, machines, flows string, request Request) (*layout.Problem, string, error) {
	t.Helper()
	request.Machines, request.Periods = save(t, "m.csv", machines), []Source{{"flows", save(t, "f.csv", flows)}}
	request.Floor = cmp.Or(request.Floor, "24x15")
	p, notes, err := Import(request)
	return p, strings.Join(notes, "\n"), err
}

func summary(p *layout.Problem) (machines, flows string) {
	for _, m := range p.Machines {
		machines += fmt.Sprintf("%s %g×%g; ", m.Name, m.Width, m.Height)
	}
	var totals [3][3]float64
	for _, f := range p.Periods[0].Flows {
		totals[min(f.From, f.To)][max(f.From, f.To)] += f.Amount * f.Cost
	}
	for a, row := range totals {
		for b, total := range row {
			if total > 0 {
				flows += fmt.Sprintf("%d-%d %g; ", a, b, total)
			}
		}
	}
	return machines, flows
}

func TestFormsOfAMachineList(t *testing.T) {
	for form, text := range map[string]string{
		"code page, semicolons": "Maschine;Breite (m);L\xe4nge " +
			"(m);Baujahr\r\nSaw;7,5;2;2004\r\nFr\xe4se;4;3;2005\r\nWash, dry;5;2,4;2006\r\n",
		"DOS code page": "name\twidth\tdepth\nSaw\t7.5\t2\nFr\x84se\t4\t3\nWash, dry\t5\t2.4\n",
		"title and total": "\uFEFFHall 2,,,\n\nNo.,Machine,Length,Width\n1,Saw,2,7.5\n\n2,Fräse,3,4\n3,\"Wash, " +
			"dry\",2.4,5\n,Total,7.4,16.5\n\nas of May\n",
		"total after its sums": "Width,Length,Area,Machine\n7.5,2,15,Saw\n4,3,12,Fräse\n5,2.4,12,\"Wash, dry\"\n,,39,Total\n",
		"total with a pillar": "Name,Width （m）,Depth （m）,X,Y,Type\nSaw,7.5,2\nFräse,4,3\n\"Wash, " +
			"dry\",5,2.4\nPillar,1,1,9,9,Blocked.\nTotal,17.5,8.4\n",
		"millimetres, grouped":   "Machine;w [mm];h [mm]\nSaw;7 500;2'000\nFräse;4.000,0;3.000\nWash, dry;5000;2400\n",
		"a row of units":         "name|width|height\n|cm|cm\nSaw|750|200\nFräse|400|300\nWash, dry|500|240\n",
		"units in cells":         "sep=;\nname;size\nSaw;7.5 x 2 m\nFräse;4000x3000mm\nWash, dry;5 × 2,4 m\n",
		"height points up":       "name;length;width;height\nSaw;2;7.5;9\nFräse;3;4;9\nWash, dry;2.4;5;9\n",
		"unknown language":       "Nro;Kone;Ala;Leveys;Pituus\n1;Saw;15;7,5;2\n2;Fräse;12;4;3\n3;Wash, dry;12;5;2,4\n",
		"along the rows":         "Name;Saw;Fräse;Wash, dry\nWidth;7,5;4;5\nLength;2;3;2,4\n",
		"totals by their sums":   machineFile + "Yhteensä,16.5,7.4\n",
		"a gap before more":      "machineName;Footprint width;Footprint depth;;X;Y\nSaw;7,5;2;;1;1\nFräse;4;3\nWash, dry;5;2,4\n",
		"height in the middle":   "name;size (W x H x D)\nSaw;7.5 x 9 x 2\nFräse;4x9x3\nWash, dry;5x9x2.4\n",
		"in sections":            "Hall A\nname,width,height\nSaw,7.5,2\n\nHall B\nname,width,height\nFräse,4,3\n\"Wash, dry\",5,2.4\n",
		"a tag and a name twice": "Tag;Model;Width;Length\nSaw;X1;7,5;2\nFräse;X1;4;3\nWash, dry;X2;5;2,4\n",
		"names under any header": "Zone;Department;Width;Length\nSaw;Cutting;7,5;2\nFräse;Milling;4;3\nWash, dry;Wet;5;2,4\n",
		"qualified headers":      "Cell;Cell width;Cell length;Door width\nSaw;7,5;2;1\nFräse;4;3;1\nWash, dry;5;2,4;1\n",
		"two units": "Name;Width (ft);Width (m);Length (ft);Length " +
			"(m)\nSaw;24,6;7,5;6,6;2\nFräse;13;4;10;3\nWash, dry;16;5;8;2,4\n",
		"header in two rows": "Name;Footprint;;Power\n;Width;Length\nSaw;7,5;2;9\nFräse;4;3;9\nWash, dry;5;2,4;9\n",
		"facts above and below": "Machines;3\nPlanner;Hall 2\nName;Width;Length\nSaw;7,5;2\nFräse;4;3\nWash, " +
			"dry;5;2,4\n\nSource: survey\n",
		"sizes past a gap":      "No;Name;;Width;Length\n1;Saw;;7,5;2\n2;Fräse;;4;3\n3;Wash, dry;;5;2,4\n",
		"a vehicle list beside": "Name;Width;Length;;Vehicle;Width;Length\nSaw;7,5;2;;Forklift;1;2\nFräse;4;3;;Cart;1;1\nWash, dry;5;2,4\n",
		"a total of areas only": "Name;Area;Width;Length\nSaw;?;7,5;2\nFräse;12;4;3\nWash, dry;12;5;2,4\nTotal;39\n",
		"no header":             "Saw,7.5,2\nFra\u0308se,4,3\n \"Wash, dry\" ,5,2.4\n",
		"aligned with spaces":   "name        width  height\nSaw         7.5    2\nFräse       4      3\nWash, dry   5      2.4\n",
	} {
		p, _, err := importText(t, text, flowFile, Request{})
		if err != nil {
			t.Errorf("%s: %s", form, shown(err))
		} else if got, _ := summary(p); got != wantMachines {
			t.Errorf("%s: got %s", form, got)
		}
	}
}

func TestFormsOfFlows(t *testing.T) {
	for form, text := range map[string]string{
		"repeats, loose names": "Source;Target;Trips per year;Unit " +
			"cost\n SAW ;fräse;200\nFräse;Saw;500;2\nFräse;wash, dry;300\nSaw;Saw;9\n",
		"unknown language": "Mistä;Mihin;Määrä\nSaw;Fräse;1200\nFräse;Wash, dry;300\n",
		"no header":        "Saw;Fräse;1200\nFräse;Wash, dry;300\n",
		"chart with totals": "Trips\n\nFrom \\ To\tFräse\tSaw\tWash, " +
			"dry\tTotal\tRemarks\nSaw\t1,200\t-\t\t1,200\tnew\nFräse\tx\t\t300\t300\nTotal\t1,200\t0\t300\n",
		"lower triangle":            ";Saw;Fräse;Wash, dry\nSaw\nFräse;1.200\nWash, dry;–;300\n",
		"labels on the right":       "Saw;Fräse;Wash, dry\n0;1200;0;Saw\n0;0;300;Fräse\n",
		"bare":                      "  0 1200   0\n  0    0 300\n  0    0   0\n",
		"inf on the diagonal":       "inf,1200,0\n0,inf,300\n0,0,inf\n",
		"numbered from 0":           ",0,1,2\n0,x,1200,0\n1,0,x,300\n2,0,0,x\n",
		"numbered columns":          ";1;2;3\n1. Fräse;;0;300\n2. Saw;1200\n3. Wash, dry\n",
		"legend beside":             ";1;2;3;;1;Fräse\n1;;;300;;2;Saw\n2;1200;;;;3;Wash, dry\n3\n",
		"numbers with a point":      ",1.0,2.0,3.0\n1.0,0,1200,0\n2.0,0,0,300\n3.0,0,0,0\n",
		"numbered list":             "from,to,trips\n1,2,1200\n2,3,300\n",
		"list along the rows":       "From;Saw;Fräse\nTo;Fräse;Wash, dry\nTrips;1200;300\n",
		"list with a total":         flowFile + "Toplam,,1500\n",
		"names before only":         "Saw;0;1200;0\nFräse;0;0;300\nWash, dry;0;0;0\n",
		"list in loads":             "From;To;Units per year;Units per pallet\nSaw;Fräse;12000;10\nFräse;Wash, dry;600;2\n",
		"below the machines":        machineFile + "\n" + flowFile,
		"triangle with zeros":       "1200 0\n0 300\n",
		"next station":              "Station;Next station;Units per day\nSaw;Fräse;1200\nFräse;Wash, dry;300\nWash, dry;END;300\n",
		"previous station":          "Station;Predecessor;Trips\nSaw;-;\nFräse;Saw;1200\nWash, dry;Fräse;300\n",
		"list with a serial number": "flow_id;src_id;dst_id;daily_trip_count;lead_time\n7;Saw;Fräse;1200;4\n9;Fräse;Wash, dry;300;5\n",
		"list with distances":       "From;To;Distance (m);Moves\nSaw;Fräse;12;1200\nFräse;Wash, dry;9;300\n",
		"pair in a cell":            "Link;Trips\nSaw-Fräse;1200\nFräse-Wash, dry;300\n",
		"pair columns":              "Product;Saw-Fräse;Fräse-Wash, dry\nA;900;\nB;300;300\nTotal;1200;300\n",
		"marked pair columns":       "Product;Demand;Saw → Fräse;Fräse → Wash, dry\nA;900;x;\nB;300;1;1\n",
		"lettered columns":          ";A;B;C\nA. Saw;;1200\nB. Fräse;;;300\nC. Wash, dry\n",
		"lettered legend":           ";P;Q;R\nP;;1200\nQ;;;300\nR\n\nCode;Machine\nP;Saw\nQ;Fräse\nR;Wash, dry\n",
		"legend in remarks":         ";1;2;3\n1;;;300\n2;1200\n3\n\n1 = Fräse\n2 = Saw\n3 = Wash, dry\n",
		"chart with staff":          ";Saw;Fräse;Wash, dry;Staff\nSaw;;1200;;2\nFräse;;;300;3\nWash, dry;;;;1\n",
		"chart under From and To":   ";;To\n;;Saw;Fräse;Wash, dry\nFrom;Saw;;1200\n;Fräse;;;300\n;Wash, dry\n",
		"chart that is not square":  ";Fräse;Wash, dry\nSaw;1200\nFräse;;300\n",
		"chart and its list": ";Saw;Fräse;Wash, dry\nSaw;;1200\nFräse;;;300\n\nFrom;To;Trips\nFräse;Wash, " +
			"dry;300\nSaw;Fräse;1200\n",
		"chart and its vehicles": ";Saw;Fräse;Wash, dry\nSaw;;1200\nFräse;;;300\n\n;Saw;Fräse;Wash, " +
			"dry\nSaw;;cart\nFräse;;;crane\n",
		"demand in its own table": "Part;Route\nA;Saw > Fräse\nB;Saw > Fräse > Wash, dry\n\nPart;Price;Demand\nB;4;300\nA;5;900\n",
		"operations with a second choice": "Part;Step;Machine;Other machine;Qty\nA;1;Saw;Fräse;900\nA;2;Fräse;Saw;900\n" +
			"B;1;Saw;Fräse;300\nB;2;Fräse;Saw;300\nB;3;Wash, dry;Saw;300\n",
		"a word before the numbers": ",D1,D2,D3\nD1,0,1200,0\nD2,0,0,300\nD3,0,0,0\n",
		"rates with underscores":    "from_machine,to_machine,flow_per_hour,cost_per_m\nSaw,Fräse,600,2\nFräse,\"Wash, dry\",300,1\n",
		"list with an index":        ",i,j,f\n0,1,2,1200\n1,2,3,300\n",
		"numbers in another order":  "No;3;1;2\n1;;;1200\n2;300\n3\n",
		"bare triangle":             "1200 0\n300\n",
		"route in a cell":           "Part;Qty;Route\nA;900;Saw -> Fräse\nB;300;Saw, Fräse, Fräse, Wash, dry\n",
		"step columns":              "Step 2;Step 1;Step 3;Part;Volume\nFräse;Saw;;A;900\nFräse;Saw;Wash, dry;B;300\n",
		"operations": "Part;Op;Work center;Quantity\nB;30;Wash, " +
			"dry;300\n;10;Saw;\n;20;Fräse;\nA;10;Saw;900\nA;20;Fräse;900\n",
		"unknown operations": "Osa;Vaihe;Kone;Määrä\nB;30;Wash, " +
			"dry;300\nB;10;Saw;300\nB;20;Fräse;300\nA;10;Saw;900\nA;20;Fräse;900\n",
	} {
		p, _, err := importText(t, machineFile, text, Request{})
		if err != nil {
			t.Errorf("%s: %s", form, shown(err))
		} else if _, got := summary(p); got != wantFlows {
			t.Errorf("%s: got %s", form, got)
		}
	}
}

func TestMachinesNamedByLetterOrNumber(t *testing.T) {
	for _, flows := range []string{
		",A,B,C\nA,0,1200,0\nB,0,0,300\nC,0,0,0\n", "from,to,amount\nA,B,1200\nB,C,300\n", "Part,Qty,Route\np,900,A-B\nq,300,A-B-C\n",
	} {
		for _, names := range []*strings.Replacer{strings.NewReplacer(), strings.NewReplacer("A", "1", "B", "2", "C", "3")} {
			p, _, err := importText(t, names.Replace("name,width,height\nA,7,2\nB,4,3\nC,5,2\n"), names.Replace(flows), Request{})
			if err != nil {
				t.Errorf("%q: %v", names.Replace(flows), err)
			} else if _, got := summary(p); got != wantFlows {
				t.Errorf("%q: got %s", names.Replace(flows), got)
			}
		}
	}
}

func TestRefusalsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ machines, flows, want string }{
		{machineFile + "saw,1,1\n", flowFile, `m.csv: row 5, cell A5: duplicate name "saw"`},
		{machineFile + "Drill,1,5,1,5\n", flowFile, "row 5, cell E5: \"5\" stands past the last header"},
		{machineFile + "Drill\n", flowFile, "row 5, cell B5: the cell is empty"},
		{machineFile + "Drill,-1,1\n", flowFile, "is negative"},
		{machineFile + "\"Drill,1,1\nPress,2,2\n", flowFile, "row 5: a quotation mark"},
		{machineFile + "Bohr\xe4r,1,1\n", flowFile, "line 5, column 5: a byte is not UTF-8"},
		{"name;width;height\nSaw;7,5;2.5\nFräse;1,234;3\n", flowFile, "could be 1234 or 1.234"},
		{"name,width,height,fixed\nSaw,1,1,yes\n", flowFile, "row 2: a fixed machine needs a position"},
		{"name,width,height,width\nSaw,1,1,2\n", flowFile, "two columns are headed"},
		{"Kone,Leveys,Pituus,Vuosi\nSaw,7,2,2004\n", flowFile, "width=Leveys"},
		{machineFile, flowFile + "Saw,Fräze,1\n", `f.csv: row 4, cell B4: unknown machine "Fräze"; did you mean "Fräse"?`},
		{machineFile, flowFile + "Saw,Fräse,ca. 3\n", `cell C4: "ca. 3" is not a number`},
		{machineFile, ",Saw,Fräse\nSaw,,A\nFräse\n", "cell C2: \"A\" is a closeness rating, not a number; --closeness"},
		{machineFile, ",Sow,Fräse\nSaw,0,1\nFräse,2,0\n", `cell B1: unknown machine "Sow"`},
		{"Kone,Aamu,Ilta\nSaw,7,2\n", flowFile, "width=Aamu"},
		{machineFile, "from,to,distance (m)\nSaw,Fräse,12\n", "amount=distance (m)"},
		{machineFile, "from,to,amount,distance,total cost\nSaw,Fräse,2,3,6\n", "ignore=total cost"},
		{machineFile, "Trips\n,Saw,Fräse\nSaw,,1\nFräse,2\n\nCost\n,Saw,Fräse\nSaw,,5\nFräse,5\n", "f.csv@B7"},
		{machineFile, "Part,Qty,Saw,Fräse\np,5,1,1\n", "order of the visits"},
		{machineFile, ",Saw,Fräse,Shipping\nSaw,,1,4\nFräse,2,,5\n", `cell D1: unknown machine "Shipping"`},
		{machineFile, ",Sage,Mill\nSage,,1\nMill,2\n", `unknown machine "Sage"`},
		{machineFile, "Part,Saw-Fräse,Fräse-Saw,Saw-Frase 2\np,1,2,3\n", `cell D1: unknown machine`},
		{machineFile, flowFile + "Saw,,40\n", "cell B4: the cell is empty"},
		{machineFile, flowFile + "Saw,Fräse,-40\n", `cell C4: "-40" is negative`},
		{machineFile, "from,to,amount\nSaw,Fräse,-4\n", `cell C2: "-4" is negative`},
		{machineFile, "from;to;amount\nSaw;Fräse | Wash, dry;4\n", "several machines and one amount"},
		{machineFile, "from,to,Morning,Night\nSaw,Fräse,1,2\n", "amount=Night"},
		{machineFile, "Part;Route\nA;Saw > Fräse\nC;Fräse > Saw\n\nPart;Demand\nA;9\nB;3\n", `cell A3: "C" has no quantity`},
		{machineFile, "Machine;Operator\nSaw;Early shift\nFräse;Early shift\n", "does not start flows"},
		{machineFile, "Trips\n,Saw,Fräse,\"Wash, dry\"\n", "does not start flows"},
		{machineFile, "from,to,amount\nSaw,Fräse,\nFräse,Saw,2\n", "cell C2: the cell is empty"},
		{machineFile, "From,To,Load\nSaw,Fräse,500 kg\n", `cell C1: this column has "500 kg"`},
		{machineFile, "From,To,Priority\nSaw,Fräse,Avoid\n", "count each link once"},
		{machineFile, "From,To,Rating\n,Fräse,A\nSaw,Fräse,E\n", "cell A2: the cell is empty"},
		{machineFile, "From,To\n,Fräse\n,Saw\n", "cell A2: the cell is empty"},
		{machineFile, machineFile, "does not start flows"},
		{"Name,Qty,Width,Length\nSaw,1.5,1,1\n", flowFile, "no whole number"},
		{machineFile, "0 1\n1 0\n", "3 × 3"},
		{machineFile, "0 1 2\n1 0\n1 2 0\n", "row 2"},
		{machineFile, "Part,Qty,Step 1,Step 2,Step 3\nA,1,Saw,Fräse,Sow\n", "cell E2: unknown machine"},
	} {
		if _, _, err := importText(t, c.machines, c.flows, Request{}); err == nil || !strings.Contains(shown(err), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

func TestGuessesAreToldAndCanBeOverruled(t *testing.T) {
	const mirrored = "\tSaw\tFräse\nSaw\t0\t1,200\nFräse\t1,200\t0\n"
	p, notes, err := importText(t, machineFile, mirrored, Request{})
	if err != nil || p.Periods[0].Flows[0].Amount != 1200 ||
		!strings.Contains(notes, "counts twice") || !strings.Contains(notes, "is read as 1200") {
		t.Errorf("%v\n%s", err, notes)
	}
	p, _, err = importText(t, "Kone,Vuosi,Leveys,Pituus\nSaw,2004,7,2\nFräse,2005,4,3\n", mirrored, Request{
		Columns: []string{"width=Leveys", "height=D"}, Unit: "m", Floor: "18000x14000mm",
		Blocked: []string{"1,2,3x4m"}, Sheet: sheet.Options{Decimal: ','},
	})
	if err != nil {
		t.Fatal(err)
	}
	machines, flows := summary(p)
	if machines != "Saw 7000×2000; Fräse 4000×3000; " || flows != "0-1 2.4; " || p.Unit != "mm" || p.Floor.Blocked[0].Height != 4000 {
		t.Errorf("got %s %s %+v", machines, flows, p.Floor)
	}
}

func workbook(t *testing.T, sheets ...string) string {
	t.Helper()
	book := excelize.NewFile()
	for i := 0; i < len(sheets); i += 2 {
		_, err := book.NewSheet(sheets[i])
		for row, line := range strings.Split(sheets[i+1], "\n") {
			for col, cell := range strings.Split(line, ";") {
				if address := fmt.Sprint(sheet.Letter(col+1), row+2); strings.HasPrefix(cell, "=") {
					err = cmp.Or(err, book.SetCellFormula(sheets[i], address, cell[1:]))
				} else {
					err = cmp.Or(err, book.SetCellDefault(sheets[i], address, cell))
				}
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return save(t, "hall.xlsx", data.String())
}

func TestWorkbookSheetsAreFoundOrNamed(t *testing.T) {
	const chart = ";Saw;Mill\nSaw;0;=600*2\nMill;0;0"
	path := workbook(t, "2027", chart, "2028", "from;to;amount\nMill;Saw;1.125", "Equipment", "name;width;height\nSaw;7.5;2\nMill;4;3")
	p, _, err := Import(Request{Machines: path, Periods: []Source{{"flows", path + ":2027"}, {"flows", path + ":2028"}}, Floor: "9x9"})
	if err != nil || p.Periods[0].Flows[0].Amount != 1200 || p.Periods[1].Flows[0].Amount != 1.125 || p.Periods[1].Name != "2028" {
		t.Errorf("%+v, %v", p, err)
	}
	for source, want := range map[string]string{path: "several sheets fit", path + ":2029": "did you mean"} {
		if _, _, err := Import(Request{Machines: path, Periods: []Source{{"flows", source}}, Floor: "9x9"}); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestWorkbookThatUnpacksTooFarIsRefused(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	part, err := archive.Create("xl/worksheets/sheet1.xml")
	if err == nil {
		_, err = part.Write(make([]byte, 65<<20))
	}
	if err = cmp.Or(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	if _, _, err := importText(t, data.String(), flowFile, Request{}); err == nil || !strings.Contains(err.Error(), "unpacks") {
		t.Errorf("got %v", err)
	}
}

func FuzzImport(f *testing.F) {
	f.Add(machineFile, flowFile)
	f.Add("Kone;a;b\nA;1,5;2\nB;1;1\nTotal;2,5\n", ";A;B\nA;x;1.200\nB\n")
	f.Add("id,size,x,y,rotation,type\nA,2x3m,1,1,90\nB,1x1\n", "Part,Op,Machine,Qty\np,1,A,2\np,2,B\n")
	f.Add("A 1 2\nB 3 4\n", "Part,Qty,Route,Step 1,Step 2\np,2,A>B,A,B\n0 1\n1 0\n")
	rng := rand.New(rand.NewPCG(1, 1))
	for i, flows := range slices.Sorted(maps.Keys(flowForms)) {
		s := randomShop(rng, namings[words("letters, numbers")[i%2]])
		f.Add(machineForms[slices.Sorted(maps.Keys(machineForms))[i%len(machineForms)]](s).String(), flowForms[flows](s).String())
	}
	f.Add("Dept,A,B,Area,Qty,Next\nA,0,-1,4,2,B\nB,E,0,5,1\n\nFloor\nW,9\nH,9\n", "")
	f.Fuzz(func(t *testing.T, machines, flows string) {
		if p, _, err := Import(requestFor(t, machines, flows)); err == nil && p.Validate() != nil {
			t.Errorf("an invalid problem came out: %v", p.Validate())
		}
	})
}
