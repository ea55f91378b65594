// Command figures measures the figures of the docs on this machine, and writes them there. Run it through "make figures".
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"
)

// figure is a part of a page that is measured.
type figure struct {
	page, name string
	measure    func() (markdown string, err error)
}

func main() {
	only := regexp.MustCompile("")
	data := flag.String("data", "", "the folder with targets.tsv; without it, the pages on quality are left as they are")
	flag.TextVar(only, "only", only, "print the figures whose names match this regexp, and write no page")
	flag.Parse()
	figures := speedFigures()
	if *data == "" {
		log.Println("without DATA=FOLDER, the pages on quality are left as they are")
	} else {
		figures = append(figures, qualityFigures(*data)...)
	}
	figures = slices.DeleteFunc(figures, func(f figure) bool { return !only.MatchString(f.name) })
	if err := run(figures, only.String() == ""); err != nil {
		log.Fatal(err)
	}
}

// run writes a page only when all its figures are there, so that none mixes two runs.
func run(figures []figure, writes bool) error {
	if len(figures) == 0 {
		return errors.New("no figure has such a name")
	}
	for _, f := range figures {
		if err := fillPage(f.page, []filling{{name: f.name}}, false); err != nil {
			return err
		}
	}
	var fillings []filling
	for i, f := range figures {
		log.Printf("measuring %s, %d of %d", f.name, i+1, len(figures))
		markdown, err := f.measure()
		if err == nil && strings.Contains(markdown, "NaN") {
			err = errors.New("a benchmark that it needs has not run")
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		fmt.Fprintln(os.Stdout, markdown)
		if fillings = append(fillings, filling{f.name, markdown}); i+1 == len(figures) || figures[i+1].page != f.page {
			if err := fillPage(f.page, fillings, writes); err != nil {
				return err
			}
			fillings = nil
		}
	}
	return nil
}
