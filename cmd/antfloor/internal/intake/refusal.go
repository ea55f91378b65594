package intake

import (
	"errors"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// Refusal is a fault that other flags may settle.
type Refusal struct {
	Cause error
	Ways  []Way
}

func (r *Refusal) Error() string { return r.Cause.Error() }

// Way is a way on from a refusal.
type Way struct {
	// To has its purposes, each as it would follow "to".
	To      []string
	Changes []Change
	// Fault is what the files would still be refused for.
	Fault error
}

// Change gives a flag the values New, in place of Old if that is set. A flag that takes no value has one that is empty.
type Change struct {
	Flag, Old string
	New       []string
}

func refuse(cause error, ways ...Way) error { return &Refusal{cause, ways} }

func wayTo(purpose string, changes ...Change) Way {
	return Way{To: []string{purpose}, Changes: changes}
}

func setFlag(flag, value string) Change { return Change{Flag: flag, New: []string{value}} }

func (r Request) with(c Change) Request {
	switch c.Flag {
	case "machines":
		r.Machines = c.New[0]
	case "floor":
		r.Floor = c.New[0]
	case "unit":
		r.Unit = c.New[0]
	case "decimal":
		r.Sheet.Decimal = sheet.DecimalMarks[c.New[0]]
	case "closeness":
		r.Closeness = DefaultCloseness
	case "share-copies":
		r.ShareCopies = true
	case "max-ratio":
		r.MaxRatio = 0
	case "column":
		r.Columns = append(slices.DeleteFunc(slices.Clone(r.Columns), func(text string) bool { return text == c.Old }), c.New...)
	default:
		var sources []Source
		for _, path := range c.New {
			sources = append(sources, Source{c.Flag, path})
		}
		i := slices.Index(r.Periods, Source{c.Flag, c.Old})
		r.Periods = slices.Concat(r.Periods[:i], sources, r.Periods[i+1:])
	}
	return r
}

// waySearch tries ways before they are advised.
type waySearch struct {
	files    files
	attempts int
}

// follow takes each way, and then those of the refusals that it meets, until the files import or a cell is at fault.
func (s *waySearch) follow(request Request, ways []Way) (tried []Way) {
	const mostWays, mostAttempts = 6, 40
	for _, way := range ways {
		if s.attempts++; s.attempts > mostAttempts || len(tried) >= mostWays {
			break
		}
		changed := request
		for _, c := range way.Changes {
			changed = changed.with(c)
		}
		way.Fault = attempt(changed, s.files).err
		var further []Way
		if next, hasWays := errors.AsType[*Refusal](way.Fault); hasWays {
			isRepeat := func(other Way) bool { return slices.Equal(other.To, way.To) }
			if slices.ContainsFunc(next.Ways, isRepeat) {
				way.Fault = errors.New("no flag singles that out; give each row and column a name or a header")
			} else {
				further = s.follow(changed, next.Ways)
			}
		}
		for _, on := range further {
			tried = append(tried, Way{slices.Concat(way.To, on.To), slices.Concat(way.Changes, on.Changes), on.Fault})
		}
		if further == nil {
			tried = append(tried, way)
		}
	}
	return tried[:min(len(tried), mostWays)]
}

// worthTelling drops the guesses at a column that meet another fault. If nothing else is left, one of them stays.
func worthTelling(tried []Way) []Way {
	told := slices.DeleteFunc(slices.Clone(tried), func(way Way) bool { return way.Fault != nil && way.Changes[0].Flag == "column" })
	if len(told) == 0 && len(tried) > 0 && len(tried[0].To) == 1 {
		return tried[:1]
	}
	return told
}
