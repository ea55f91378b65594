// Command yardstick times the colony beside the C++ one. Run it through "make yardstick".
package main

import (
	"flag"
	"log"
	"os"

	"github.com/antfloor/antfloor/scripts/internal/race"
)

func main() {
	rules := race.Usual
	flag.IntVar(&rules.Rounds, "rounds", rules.Rounds, "the fewest alternating runs of each contender")
	flag.DurationVar(&rules.Time, "time", rules.Time, "go on with more rounds for this long, on each problem")
	flag.IntVar(&rules.Iterations, "iterations", rules.Iterations, "iterations in a run")
	flag.Parse()
	table, err := rules.Table(flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	table.Write(os.Stdout)
}
