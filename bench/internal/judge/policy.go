package judge

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchunit"
)

// DefaultThreshold is the change that counts, unless the policy says otherwise.
const DefaultThreshold = 0.03

// Direction is the way in which a unit gets better.
type Direction int

// The directions.
const (
	Lower   Direction = -1
	Unknown Direction = 0
	Higher  Direction = 1
)

// Policy is what the user says counts.
type Policy struct {
	threshold  float64
	thresholds map[string]float64
	directions map[string]Direction
	accepted   []acceptance
}

type acceptance struct {
	names *regexp.Regexp
	upTo  float64
}

// Settings are a policy in the words of its flags.
type Settings struct {
	Thresholds []string `json:"threshold,omitempty"`
	Directions []string `json:"better,omitempty"`
	Accepted   []string `json:"accept,omitempty"`
}

// IsZero reports whether no flag was given.
func (s Settings) IsZero() bool { return len(s.Thresholds)+len(s.Directions)+len(s.Accepted) == 0 }

// Policy reads the settings.
func (s Settings) Policy() (*Policy, error) {
	p := NewPolicy()
	for _, flag := range []struct {
		name   string
		values []string
		set    func(string) error
	}{{"threshold", s.Thresholds, p.SetThreshold}, {"better", s.Directions, p.SetDirection}, {"accept", s.Accepted, p.Accept}} {
		for _, value := range flag.values {
			if err := flag.set(value); err != nil {
				return nil, fmt.Errorf("--%s: %w", flag.name, err)
			}
		}
	}
	return p, nil
}

// NewPolicy has the defaults.
func NewPolicy() *Policy {
	return &Policy{threshold: DefaultThreshold, thresholds: map[string]float64{}, directions: map[string]Direction{}}
}

// ParsePercent reads "3%". A bare number is refused, as 0.5 could mean two things, unless it is 0.
func ParsePercent(text string) (float64, error) {
	number, marked := strings.CutSuffix(strings.TrimSpace(text), "%")
	v, err := strconv.ParseFloat(number, 64)
	if err != nil || !(v >= 0) || math.IsInf(v, 0) || !marked && v != 0 {
		return 0, fmt.Errorf("%q is not a percentage, such as 3%%", text)
	}
	return v / 100, nil
}

func cutLast(text, separator string) (before, after string, found bool) {
	i := strings.LastIndex(text, separator)
	return text[:max(i, 0)], text[i+1:], i >= 0
}

func tidy(unit string) string {
	_, unit = benchunit.Tidy(1, strings.TrimSpace(unit))
	return unit
}

// SetThreshold reads "5%" or "UNIT=5%".
func (p *Policy) SetThreshold(text string) error {
	unit, value, forUnit := cutLast(text, "=")
	threshold, err := ParsePercent(value)
	if forUnit {
		p.thresholds[tidy(unit)] = threshold
	} else {
		p.threshold = threshold
	}
	return err
}

// SetDirection reads "UNIT=higher", "UNIT=lower" or "UNIT=ignore".
func (p *Policy) SetDirection(text string) error {
	unit, word, _ := cutLast(text, "=")
	direction, known := map[string]Direction{"higher": Higher, "lower": Lower, "ignore": Unknown}[word]
	if !known || unit == "" {
		return fmt.Errorf("%q is not UNIT=higher, UNIT=lower or UNIT=ignore", text)
	}
	p.directions[tidy(unit)] = direction
	return nil
}

// Accept reads "REGEXP" or "REGEXP:20%".
func (p *Policy) Accept(text string) error {
	a := acceptance{upTo: math.Inf(1)}
	if pattern, limit, found := cutLast(text, ":"); found && strings.HasSuffix(limit, "%") {
		var err error
		if a.upTo, err = ParsePercent(limit); err != nil {
			return err
		}
		text = pattern
	}
	if text == "" {
		return errors.New("the pattern is empty; to accept every benchmark, use a dot")
	}
	var err error
	if a.names, err = regexp.Compile(text); err == nil {
		p.accepted = append(p.accepted, a)
	}
	return err
}

// Directs reports whether a flag gives a unit's direction.
func (p *Policy) Directs(unit string) bool {
	_, set := p.directions[unit]
	return set
}

// Threshold is the one for units that have none of their own.
func (p *Policy) Threshold() float64 { return p.threshold }

// Rule is how one unit is judged.
type Rule struct {
	Unit      string
	Direction Direction
	// Threshold is for a unit that varies, and ExactThreshold for a count that does not.
	Threshold, ExactThreshold float64
	// AssumeExact says that one sample is enough to know a count.
	AssumeExact bool
}

// Rule takes the direction from a flag, else from a Unit line, else from what the unit is known to mean.
func (p *Policy) Rule(unit string, units benchfmt.UnitMetadataMap) Rule {
	rule := Rule{Unit: unit, Direction: Direction(units.GetBetter(unit)), Threshold: p.threshold}
	if rule.Direction == Unknown && isRate(unit) {
		rule.Direction = Higher
	} else if rule.Direction == Unknown && isDuration(unit) {
		rule.Direction = Lower
	}
	if direction, set := p.directions[unit]; set {
		rule.Direction = direction
	}
	if threshold, set := p.thresholds[unit]; set {
		rule.Threshold, rule.ExactThreshold = threshold, threshold
	}
	assume := units.Get(unit, "assume")
	rule.AssumeExact = unit == "allocs/op" || assume != nil && assume.Value == "exact"
	return rule
}

func isRate(unit string) bool {
	return strings.HasSuffix(unit, "/s") || strings.HasSuffix(unit, "/sec")
}

// duration finds a unit of time that is not divided by, as in p99-sec, ms/req or max_us.
var duration = regexp.MustCompile(`^([^/]*[-_.(])?(sec|secs|seconds|s|ms|msec|us|µs|μs|usec|ns|nsec)([-_.)/]|$)`)

func isDuration(unit string) bool { return duration.MatchString(unit) && !isRate(unit) }

// Accepts reports whether a result that is worse was meant to be.
func (p *Policy) Accepts(benchmark string, r Result) bool {
	for _, a := range p.accepted {
		if (a.names.MatchString(benchmark) || a.names.MatchString("Benchmark"+benchmark)) && r.Harm() <= a.upTo {
			return true
		}
	}
	return false
}
