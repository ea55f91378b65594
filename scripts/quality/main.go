// Command quality prints the gap to each cost in a folder's targets.tsv. Run it through "make quality DATA=FOLDER".
package main

import (
	"flag"
	"log"
	"os"
	"regexp"

	"github.com/antfloor/antfloor/scripts/internal/gaps"
)

func main() {
	rules, only := gaps.Usual, regexp.MustCompile("")
	data := flag.String("data", "", "the folder with targets.tsv")
	flag.TextVar(only, "only", only, "take the files that match this regexp")
	flag.IntVar(&rules.Seeds, "seeds", rules.Seeds, "runs on each instance")
	flag.DurationVar(&rules.Time, "time", rules.Time, "the time of a run")
	flag.IntVar(&rules.Threads, "threads", rules.Threads, "the threads of a run")
	flag.BoolVar(&rules.ToEnd, "to-end", false, "let every run take its whole time, also after it has reached the target")
	if flag.Parse(); *data == "" {
		log.Fatal("name the folder with targets.tsv: make quality DATA=FOLDER")
	}
	instances, err := rules.Measure(*data, only.MatchString)
	if err != nil {
		log.Fatal(err)
	}
	gaps.Table(instances).Write(os.Stdout)
}
