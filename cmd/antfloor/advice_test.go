package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
)

var advisedCommand = regexp.MustCompile(`(?m)^  antfloor (.*)$`)

// runAdvised runs each command that an output gives, and returns what they print.
func runAdvised(t *testing.T, o outcome) (printed []string) {
	t.Helper()
	for _, match := range advisedCommand.FindAllStringSubmatch(o.stdout+o.stderr, -1) {
		args, err := shellquote.Split(match[1])
		if err != nil {
			t.Fatal(err)
		}
		printed = append(printed, antfloor(t, args...).want(t, 0).stdout)
	}
	return printed
}

func TestEachAdvisedCommandWorks(t *testing.T) {
	const (
		machines = "Name,Width,Length\nSaw,7,2\nMill,4,3\n"
		flows    = "From,To,Trips\nSaw,Mill,12\n"
		chart    = ",Saw,Mill\nSaw,,5\nMill,1\n"
	)
	for what, c := range map[string]struct {
		machines, flows, flags string
		commands               int
	}{
		"no floor":                 {machines, flows, "--floor=", 1},
		"ratings":                  {machines, ",Saw,Mill\nSaw,,A\n", "", 1},
		"large negative ratings":   {machines, ",Saw,Mill\nSaw,,-64\n", "", 1},
		"copies":                   {"Name,Qty,Area\nSaw,3,5\nMill,1,5\n", flows, "", 2},
		"half a copy":              {"Name,Qty,Area\nSaw,0.5,5\nMill,1,5\n", flows, "", 1},
		"three refusals in a row":  {"Name,Qty,Area\nSaw,3,5\nMill,1,5\n", ",Saw,Mill\nSaw,,A\n", "--floor=", 2},
		"unknown sizes":            {"Kone,It's $wide,Pituus\nSaw,7,2\nMill,4,3\n", flows, "", 3},
		"one side":                 {"Name,Length\nSaw,7\nMill,4\n", flows, "", 1},
		"three sides":              {"Name,Width,Length,Depth\nSaw,7,2,1\nMill,4,3,1\n", flows, "", 2},
		"twin headers":             {"Name,Width,Length,Width\nSaw,7,2,1\nMill,4,3,1\n", flows, "", 2},
		"two groups of sizes":      {"Name,Body width,Body length,Base width,Base length\nSaw,7,2,1,1\nMill,4,3,1,1\n", flows, "", 2},
		"unknown unit":             {"Name,Width (u),Length (u)\nSaw,7,2\nMill,4,3\n", flows, "", 1},
		"two decimal marks":        {"Name;Width;Length\nSaw;7,5;2.5\nMill;1,234;3\n", flows, "", 2},
		"x without y":              {"Name,Width,Length,X\nSaw,7,2,1\nMill,4,3,9\n", flows, "", 1},
		"negative position":        {"Name,Width,Length,X,Y\nSaw,7,2,-1,1\nMill,4,3,9,1\n", flows, "", 1},
		"an area's position":       {"Name,Area,X,Y\nSaw,7,1,1\nMill,4,9,1\n", flows, "", 1},
		"neither yes nor no":       {"Name,Area,Fixed\nSaw,7,perhaps\nMill,4\n", flows, "", 1},
		"zone without a place":     {"Name,Area,Zone\nSaw,7,Wet\nMill,4,Dry\n", flows, "--zone Wet,0,0,9x9", 1},
		"ratio without areas":      {"Name,Width,Length,Area\nSaw,7,2,14\nMill,4,3,12\n", flows, "--max-ratio 2", 2},
		"two machine lists":        {machines + "\nName,Area\nSaw,9\nMill,9\n", flows, "", 2},
		"two charts":               {machines, "Trips\n" + chart + "\nWeight\n,Saw,Mill\nSaw,,9\n", "", 3},
		"distances":                {machines, "Distances\n" + chart, "", 1},
		"distances in a list":      {machines, "From,To,Distance\nSaw,Mill,12\n", "", 2},
		"a total with distances":   {machines, "From,To,Trips,Distance,Total cost\nSaw,Mill,2,3,6\n", "", 2},
		"unknown amounts":          {machines, "From,To,Aamu,Ilta\nSaw,Mill,2,3\n", "", 2},
		"unknown steps":            {machines, "Part,Machine,Qty,Eka\np,Saw,5,4\np,Mill,5,3\n", "", 2},
		"numbers beside stations":  {machines, "Station,Next,Kesto\nSaw,Mill,7\n", "", 2},
		"links that may not hold":  {machines, "From,To,Linked\nSaw,Mill,yes\nMill,Saw,no\n", "", 2},
		"machines left unread":     {machines, "Reitti,Vara,Qty\nSaw > Mill,Saw,3\n", "", 1},
		"unknown column in charts": {machines, ",Saw,Mill,Scrap\nSaw,,5,2\nMill,1,,7\n", "", 1},
		"a misspelt flag":          {machines, flows, "--column cost=Kost", 1},
	} {
		t.Run(what, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for name, text := range map[string]string{"my machines.csv": c.machines, "f.csv": c.flows} {
				if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			args := append([]string{"import", "--machines", "my machines.csv", "--flows=f.csv", "--floor", "30x20"},
				strings.Fields(c.flags)...)
			refused := antfloor(t, args...).want(t, 2)
			problems := runAdvised(t, refused)
			if slices.Sort(problems); len(slices.Compact(problems)) != c.commands {
				t.Errorf("want %d commands that differ in their result, got:\n%s", c.commands, refused.stderr)
			}
		})
	}
}

func TestTheTemplateSolvesAsItStandsAndIsNeverOverwritten(t *testing.T) {
	t.Chdir(t.TempDir())
	antfloor(t, "template", "my hall.xlsx").want(t, 0, "\n  antfloor solve 'my hall.xlsx' --out plan.html\n")
	antfloor(t, "solve", "my hall.xlsx", "--out", "plan.html", "--iterations", "2").want(t, 0, "Paint booth", "the floor, 18x12m")
	antfloor(t, "import", "--machines", "my hall.xlsx", "--flows", "my hall.xlsx", "--floor", "31x9").want(t, 0, `"width": 31`)
	antfloor(t, "template", "my hall.xlsx").want(t, 2, "it exists")
	antfloor(t, "template", "hall.csv").want(t, 2, "must end in .xlsx")
}
