package intake

import (
	"fmt"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/solver/layout"
)

// inWords has a problem's machines, and each period's flows. A star marks a rating.
func inWords(p *layout.Problem) string {
	var said []string
	for _, m := range p.Machines {
		said = append(said, m.Name)
	}
	for _, period := range p.Periods {
		said = append(said, "|")
		for _, f := range period.Flows {
			said = append(said, fmt.Sprintf("%d>%d:%g", f.From, f.To, f.Amount*f.Cost))
			if f.Rating {
				said[len(said)-1] += "*"
			}
		}
	}
	for _, rule := range p.Apart {
		said = append(said, fmt.Sprintf("%d-%d apart %g", rule.A, rule.B, rule.Gap))
	}
	return strings.Join(said, " ")
}

func TestWhatPlannersKeep(t *testing.T) {
	const (
		rooms   = "Name,Area\nP,16\nQ,16\nR,16\n"
		trips   = "From,To,Trips\nP,Q,80\n"
		ratings = ",P,Q,R\nP,,A,X\nQ,,,E\n"
	)
	rated, shared := Request{Closeness: DefaultCloseness}, Request{ShareCopies: true}
	for _, c := range []struct {
		what, machines string
		flows          []string
		request        Request
		want, note     string
	}{
		{"links with no amount", rooms, []string{"From,To,By\nP,Q,Cart\nQ,R,Hand\n"},
			Request{}, "P Q R | 0>1:1 1>2:1", "each link counts 1"},
		{"links with no header", rooms, []string{"P,Q\nQ,R\n"}, Request{}, "P Q R | 0>1:1 1>2:1", "each link counts 1"},
		{"routes with no quantity", rooms, []string{"Part,Route\na,P>Q>R\nb,P>Q\n"}, Request{}, "P Q R | 0>1:2 1>2:1", "quantity"},
		{"next in the list", "Name,Area,Staff,Next\nP,4,2,\"Q, R\"\nQ,4,3,R\nR,4,1,\n",
			nil, Request{}, "P Q R | 0>1:1 0>2:1 1>2:1", "counts 1"},
		{"next and its quantity", "ID,Name,Area,Next ID,Quantity\n7,P,4,9,50\n9,Q,4,3,20\n3,R,4,,20\n",
			nil, Request{}, "P Q R | 0>1:50 1>2:20", ""},
		{"neighbours in the list", "Room,Area,Beside\nHall,4,Cook; Bath\nCook,4,Bath\nBath,4,\n",
			nil, Request{}, "Hall Cook Bath | 0>1:1 0>2:1 1>2:1", ""},
		{"a row for each way out", "Name,Area,To,Trips\nP,4,Q,5\nP,4,R,6\nQ,4,R,7\nR,4\n", nil, Request{}, "P Q R | 0>1:5 0>2:6 1>2:7", ""},
		{"pairs by year", rooms, []string{"Year,P-Q,Q-R\n2028,1,2\n2027,3,\n"}, Request{}, "P Q R | 0>1:3 | 0>1:1 1>2:2", ""},
		{"letters in a list", rooms, []string{"a,b,c\nP,Q,A\nQ,P,A\nP,R,X\nQ,R,U\n"}, rated, "P Q R | 0>1:64* 0-2 apart 4", "A=64"},
		{"words for letters", rooms, []string{"From,To,Rating\nP,Q,Important\nP,R,Undesirable\n"}, rated, "P Q R | 0>1:4* 0-2 apart 4", ""},
		{"letters that differ", rooms, []string{",P,Q,R\nP,,U,O\nQ,E\nR,I\n"}, rated, "P Q R | 0>1:16* 0>2:4*", "the stronger"},
		{"signs", rooms, []string{",P,Q,R\nP,,2,-2\nQ,1,,2\nR,1,-1\n"}, Request{}, "P Q R | 0>1:2* 1>0:1* 1>2:1* 0-2 apart 4", "apart"},
		{"signs in a list", rooms, []string{"From,To,Rating\nP,Q,81\nP,R,-243\n"},
			Request{Closeness: "X=9"}, "P Q R | 0>1:81* 0-2 apart 9", ""},
		{"ratings and flows", rooms, []string{ratings, trips}, rated,
			"P Q R | 0>1:80 0>1:64* 1>2:16* 0-2 apart 4", "no period of their own"},
		{"both on one sheet", rooms, []string{ratings + "\n" + trips}, rated, "P Q R | 0>1:80 0>1:64* 1>2:16* 0-2 apart 4", ""},
		{"both in one list", rooms, []string{"From,To,Trips,Rating\nP,Q,80,E\n"}, rated, "P Q R | 0>1:80 0>1:16*", ""},
		{"ratings unasked", rooms, []string{ratings + "\n" + trips}, Request{}, "P Q R | 0>1:80", "--closeness would add"},
		{"ratings for each year", rooms, []string{trips, ",P,Q\nP,,I\n", trips}, rated, "P Q R | 0>1:80 0>1:4* | 0>1:80 0>1:4*", ""},
		{"copies", "Name,Qty,Area\nP,2,4\nQ,1,4\nR,3,4\n", []string{trips + "P,R,6\n"}, shared,
			"P #1 P #2 Q R #1 R #2 R #3 | 0>2:40 1>2:40 0>3:1 0>4:1 0>5:1 1>3:1 1>4:1 1>5:1", "6 machines"},
		{"copies apart", "Name,Qty,Area\nP,2,4\nQ,1,4\n", []string{trips}, Request{ShareCopies: true, Apart: []string{"P,Q,3"}},
			"P #1 P #2 Q | 0>2:40 1>2:40 0-2 apart 3 1-2 apart 3", ""},
		{"a header in both files", "Name,Qty,Area\nP,2,4\nQ,1,4\n",
			[]string{"From,To,Qty\nP,Q,80\n"}, Request{Columns: []string{"ignore=Qty"}},
			"P Q | 0>1:80", ""},
		{"numbers of their own", "Name,Area\nM3,4\nM1,4\nM2,4\n", []string{"From,To,Trips\n1,3,5\n"}, Request{}, "M3 M1 M2 | 1>0:5", ""},
		{"a word before numbers", "ID,m²\n2,4\n1,4\n", []string{",Dept 1,Dept 2\nDept 1,,5\nDept 2,,\n"}, Request{}, "2 1 | 1>0:5", "in m"},
		{"small numbers throughout", ",id,area\n0,1,2\n1,2,3\n2,3,5\n", []string{",i,j,f\n0,1,2,3\n1,2,3,1\n2,1,3,2\n"}, Request{},
			"1 2 3 | 0>1:3 1>2:1 0>2:2", ""},
		{"steps filled up with zeros", "No,Area\n1,4\n2,4\n3,4\n", []string{"Job,Op 1,Op 2,Op 3\na,1,2,0\nb,3,1,2\nc,2,3,0\n"}, Request{},
			"1 2 3 | 0>1:2 2>0:1 1>2:1", ""},
		{"a lone letter in a row", rooms, []string{"P,Q,R\n,A,O\n,,E\n"}, rated, "P Q R | 0>1:64* 0>2:1* 1>2:16*", ""},
		{"a route alone", rooms, []string{"Part,Route\na,P>Q>R\n,P>R\n\nDraft\n"}, Request{}, "P Q R | 0>1:1 1>2:1 0>2:1", ""},
		{"a last area that is a sum", "Name,Area\nP,1\nQ,2\nR,3\n", []string{"From,To,Trips\nP,R,5\n"}, Request{}, "P Q R | 0>2:5", ""},
	} {
		base := requestFor(t, c.machines, "")
		c.request.Machines, c.request.Floor = base.Machines, base.Floor
		for _, flows := range c.flows {
			c.request.Periods = append(c.request.Periods, Source{"flows", save(t, "f.csv", flows)})
		}
		if c.flows == nil {
			c.request.Periods = base.Periods
		}
		p, notes, err := Import(c.request)
		if err != nil {
			t.Errorf("%s: %s", c.what, shown(err))
		} else if got, told := inWords(p), strings.Join(notes, "\n"); got != c.want || !strings.Contains(told, c.note) {
			t.Errorf("%s: got %s\n%s", c.what, got, told)
		}
	}
}

func TestOnlyTheFirstCopyHasThePosition(t *testing.T) {
	p, _, err := importText(t, "Name,Qty,Width,Length,X,Y,Fixed\nP,2,1,1,3,4,yes\nQ,1,1,1\n",
		"From,To,Trips\nP,Q,8\n", Request{ShareCopies: true})
	if err != nil {
		t.Fatal(err)
	}
	if first, second := p.Machines[0], p.Machines[1]; !first.Fixed || first.At.X != 3 || second.Fixed || second.At != nil {
		t.Errorf("%+v", p.Machines)
	}
}

func TestTooManyCopiesAreRefused(t *testing.T) {
	_, _, err := importText(t, "Name,Qty,Area\nP,1500,1\nQ,1500,1\n", "From,To,Trips\nP,Q,8\n", Request{ShareCopies: true})
	if err == nil || !strings.Contains(err.Error(), "row 3: the copies are over the limit") {
		t.Errorf("got %v", err)
	}
}
