package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/solver/layout"
)

// reader returns nil for a table that is not of its kind.
type reader func(block) *reading

// sideways reads a list that is laid along the rows, if its headers say so.
func sideways(read reader) reader {
	return func(b block) *reading {
		const mostFields = 40
		if len(b.Rows) > mostFields {
			return nil
		}
		b.Table = b.Part(b.Rows[top(b.Rows):], 0, b.Width()).Transposed()
		if found := read(b); found != nil && !found.guessed {
			found.how, found.turned = "laid along the rows, "+found.how, b.Table
			return found
		}
		return nil
	}
}

// fitting reads each table that fits. A later reader counts only where the earlier ones are not sure.
func fitting(blocks []block, readers ...reader) (found []*reading) {
	isSure := func(r *reading) bool { return !r.guessed }
	for i := 0; i < len(readers) && !slices.ContainsFunc(found, isSure); i++ {
		guesses := len(found)
		for _, b := range blocks {
			if r := readers[i](b); r != nil && (guesses == 0 || isSure(r) && (r.err == nil || len(blocks) == 1)) {
				r.block, found = b, append(found, r)
			}
		}
	}
	if slices.ContainsFunc(found, isSure) {
		return slices.DeleteFunc(found, func(r *reading) bool { return r.guessed })
	}
	return found
}

func noFit(source, wanted string, blocks []block) error {
	switch {
	case len(blocks) == 0:
		return fmt.Errorf("%s: it is empty", source)
	case blocks[0].whole != blocks[len(blocks)-1].whole:
		return fmt.Errorf("%s: no sheet holds %s; name the columns with --column", source, wanted)
	}
	t := blocks[0]
	first := t.Rows[top(t.Rows)]
	return t.Fault(first, -1, fmt.Errorf("%.40q does not start %s; name the columns with --column (read as %s)", first.Cells[:min(len(first.Cells), 8)], wanted, t.Format))
}

func severalFit(source, flag string, found []*reading) error {
	var choices []string
	kind := "sheets"
	for _, r := range found {
		if choices = append(choices, r.Source()); !r.alone {
			kind = "tables"
		}
	}
	return fmt.Errorf("%s: several %s fit; give %s one of %q", source, kind, flag, choices[:min(len(choices), 12)])
}

// tell notes how the chosen tables were read, and which others on their sheets were not.
func (im *importer) tell(blocks []block, chosen ...*reading) {
	for _, r := range chosen {
		im.notes = append(im.notes, fmt.Sprintf("%s: %s; %s", r.Source(), r.Format, r.how))
		for _, note := range cmp.Or(r.turned, r.Table).Notes {
			im.notes = append(im.notes, fmt.Sprintf("%s: note: %s", r.Name(), note))
		}
	}
	for _, b := range blocks {
		if b.whole == chosen[0].whole && !slices.ContainsFunc(chosen, func(r *reading) bool { return r.Table == b.Table }) {
			im.notes = append(im.notes, fmt.Sprintf("%s: note: this other table (%.40q) is not part of that", b.Source(), cmp.Or(b.Rows[0].Cells...)))
		}
	}
}

func (im *importer) readPeriods(source Source) (periods []layout.Period, err error) {
	flag, wanted, readers := "--routes", "routings, with a quantity and the machines that each part visits", []reader{im.readRoutes}
	if !source.IsRoutes {
		wanted = fmt.Sprintf("flows: a list with from, to and amount, a from-to chart with the machines' names, or a bare chart of %[1]d × %[1]d numbers", len(im.names.all))
		flag, readers = "--flows", []reader{im.readFlows, im.readRoutes, sideways(im.readFlows)}
	}
	blocks, err := im.blocksOf(source.Path)
	if err != nil {
		return nil, err
	}
	var distances error
	for i, read := range readers {
		readers[i] = func(b block) *reading {
			r := read(b)
			if why := holdsDistances(b, r, len(blocks) == 1); why != "" {
				distances = cmp.Or(distances, fmt.Errorf("%s: this holds distances and no flows, as %s; if they are amounts, give %s %q", b.Source(), why, flag, b.pointer()))
				return nil
			}
			return r
		}
	}
	found := fitting(blocks, readers...)
	switch {
	case distances != nil && !slices.ContainsFunc(found, func(r *reading) bool { return !r.guessed || r.err == nil && r.isChart }):
		return nil, distances
	case len(found) == 0:
		return nil, noFit(source.Path, wanted, blocks)
	case len(found) > 1 && !areYears(found):
		return nil, severalFit(source.Path, flag, found)
	}
	for _, r := range found {
		if r.err != nil {
			return nil, r.err
		}
		for _, p := range r.periods {
			p.Name = cmp.Or(p.Name, map[bool]string{true: titleOf(r.Rows)}[len(found) > 1], r.Sheet, stem(r.File))
			periods = append(periods, p)
		}
		im.apart = append(im.apart, r.apart...)
	}
	im.tell(blocks, found...)
	return periods, nil
}

// areYears reports whether tables on one sheet have the same title, but for a period that rises.
func areYears(found []*reading) bool {
	for i, r := range found[1:] {
		a, b := titleOf(found[i].Rows), titleOf(r.Rows)
		if r.whole != found[0].whole || !year.MatchString(a) || year.FindString(a) >= year.FindString(b) || year.ReplaceAllString(a, "") != year.ReplaceAllString(b, "") {
			return false
		}
	}
	return true
}

var distanceWord = regexp.MustCompile(`(?i)distan[cztç]|\bdist\b|entfernung|abstand|afstand|avstand|odległo|etäisyy|mesafe|расстоян|距离|距離|거리|[(\[] *(m|ft|km|metres|meters|feet) *[)\]]`)

func saysDistance(text string) bool {
	return distanceWord.MatchString(text) && !slices.ContainsFunc(tokens(text), func(word string) bool {
		return slices.Contains(vocabulary[quantity], word) || slices.Contains(vocabulary[quantity], strings.TrimSuffix(word, "s"))
	})
}

// holdsDistances says why a chart seems to, or is "".
func holdsDistances(b block, r *reading, isOnly bool) string {
	if r == nil || !r.isChart || b.chosen {
		return ""
	}
	header := b.Rows[top(b.Rows)]
	labels := []string{titleOf(b.Rows), header.At(firstFilled(header))}
	if b.alone {
		labels = append(labels, b.Sheet)
	}
	if isOnly && b.Sheet == "" {
		labels = append(labels, stem(b.File))
	}
	if i := slices.IndexFunc(labels, saysDistance); i >= 0 {
		return fmt.Sprintf("it is called %.40q", labels[i])
	}
	saysFlows := slices.ContainsFunc(tokens(strings.Join(labels, " ")), func(word string) bool {
		return slices.Contains(vocabulary[quantity], strings.TrimSuffix(word, "s")) || word == "trips"
	})
	if r.isMetric && !saysFlows {
		return "it is full and mirrored, and no detour is shorter than the direct way"
	}
	return ""
}
