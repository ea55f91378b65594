package intake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/solver/layout"
)

// survey looks for flows in one table, with one machine list and one set of labels for its machines.
type survey struct {
	*importer
	list   *machineList
	names  *names
	source Source
	// isList says that the table is the machine list too.
	isList bool
}

// Each form reads a table into a tally, or reports that it does not fit.
var forms = []func(*tally) bool{
	(*tally).asChart, (*tally).asChartWithoutTargets, (*tally).asBareChart, (*tally).asLoads, (*tally).asTurnedLoads,
}

// flowOptions has every way to read the i-th source with a machine list.
func (im *importer) flowOptions(list *machineList, i int) (options []*option) {
	for _, table := range im.flowTables[i] {
		for _, labels := range list.labellings(table, im.flowTables[i]) {
			s := survey{im, list, labels, im.Periods[i], table.overlaps(list.table)}
			for _, form := range forms {
				if o := s.try(table, form); o != nil && o.score > 0 {
					if labels.how != "" {
						o.what += ", whose labels stand for the machines " + labels.how
					}
					o.pin = []Change{{s.source.Flag, s.source.Path, []string{table.source()}}}
					options = append(options, o)
				}
			}
		}
	}
	return options
}

// labellings has the list's own names, and whatever else could stand for its machines in a table.
func (l *machineList) labellings(table block, tables []block) []*names {
	all := []*names{l.names}
	if !l.isSized() || l.mustBeUsed || len(l.machines) < 2 {
		return all
	}
	for _, b := range tables {
		if b.Name() != table.Name() && !b.alone || b.overlaps(l.table) {
			continue
		}
		if legend := l.names.legendIn(b, b.Table == table.Table); legend != nil {
			all = append(all, legend)
		}
	}
	for _, prefix := range distinct([]string{"", prefixIn(table)}) {
		if own := l.names.byNumber(prefix); own != nil {
			all = append(all, own)
		} else if !l.isNumbered {
			all = append(all, l.names.byOrder(prefix, 1), l.names.byOrder(prefix, 0))
		}
	}
	return all
}

// kind scores a reading by whether it is what the source's flag names.
func (s *survey) kind(flag string) float64 {
	if flag == s.source.Flag {
		return 0
	}
	return otherKind
}

// chooseFlows returns the tables of a source that count: one, or one for each year, and perhaps one of ratings. The last may have a fault.
func (im *importer) chooseFlows(list *machineList, i int, options []*option) (parts []*reading) {
	source := im.Periods[i]
	if len(options) == 0 {
		const wanted = "flows between these machines: a list, routings, a from-to chart, or a bare chart or triangle for %[1]d × %[1]d"
		return []*reading{{err: noFit(im.flowTables[i], fmt.Sprintf(wanted, len(list.machines)))}}
	}
	kept := contenders(options, false)
	amounts := slices.DeleteFunc(slices.Clone(kept), func(o *option) bool { return o.found.isRatings })
	ratings := slices.DeleteFunc(kept, func(o *option) bool { return !o.found.isRatings })
	all := Change{Flag: source.Flag, Old: source.Path}
	for _, o := range amounts {
		all.New = append(all.New, o.table.source())
	}
	switch {
	case len(amounts) > 1 && areYears(amounts):
		for _, o := range amounts {
			o.found.nameOnlyPeriod(titleOf(o.table.Rows))
			parts = append(parts, o.found)
		}
	case len(amounts) > 1 && len(distinct(all.New)) == len(amounts):
		parts = append(parts, onlyOne(source.Path, amounts, wayTo("read each table as a period", all)))
	case len(amounts) > 0:
		parts = append(parts, onlyOne(source.Path, amounts))
	}
	if len(ratings) > 0 && (len(amounts) == 0 || im.weights != nil) {
		parts = append(parts, onlyOne(source.Path, ratings))
	} else if len(ratings) > 0 {
		parts[0].notes = append(parts[0].notes, ratings[0].table.source()+": note: --closeness would add these ratings")
	}
	if faulty := slices.IndexFunc(parts, func(r *reading) bool { return r.err != nil }); faulty >= 0 {
		return parts[:faulty+1]
	}
	return parts
}

func (r *reading) nameOnlyPeriod(name string) {
	if len(r.Periods) == 1 {
		r.Periods[0].Name = cmp.Or(r.Periods[0].Name, name)
	}
}

// areYears reports whether tables on one sheet have the same title, but for a period that rises.
func areYears(options []*option) bool {
	slices.SortStableFunc(options, func(a, b *option) int { return a.table.Rows[0].Number - b.table.Rows[0].Number })
	for i, o := range options[1:] {
		a, b := titleOf(options[i].table.Rows), titleOf(o.table.Rows)
		rises := year.MatchString(a) && year.FindString(a) < year.FindString(b)
		if o.table.Name() != options[0].table.Name() || !rises || year.ReplaceAllString(a, "") != year.ReplaceAllString(b, "") {
			return false
		}
	}
	return true
}

// addPeriods makes a period of each table. Ratings beside amounts are of the same periods: each of its own if there
// are as many, and else of all.
func (r *reading) addPeriods(parts []*reading) {
	var ratings []layout.Period
	for _, part := range parts {
		part.nameOnlyPeriod(cmp.Or(part.grids[0].Sheet, stem(part.grids[0].File)))
		r.Apart, r.notes, r.grids = append(r.Apart, part.Apart...), append(r.notes, part.notes...), append(r.grids, part.grids...)
		if part.isRatings {
			ratings = append(ratings, part.Periods...)
		} else {
			r.Periods = append(r.Periods, part.Periods...)
		}
	}
	if len(r.Periods) == 0 {
		r.Periods = ratings
	} else if len(ratings) > 0 {
		for i := range r.Periods {
			for k, p := range ratings {
				if i == k || len(ratings) != len(r.Periods) {
					r.Periods[i].Flows = append(r.Periods[i].Flows, p.Flows...)
				}
			}
		}
		r.notes = append(r.notes, "note: the ratings are added to the flows, and make no period of their own")
	}
	if len(r.Periods) == 1 {
		r.Periods[0].Name = ""
	}
}
