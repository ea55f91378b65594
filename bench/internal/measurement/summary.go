package measurement

import (
	"math"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/internal/stats"
)

// Summary is a result without its samples. Its fields are those of a report's row.
type Summary struct {
	Unit      string        `json:"unit"`
	Base      float64       `json:"base"`
	Head      float64       `json:"head"`
	Change    *float64      `json:"change"`
	Low       *float64      `json:"low"`
	High      *float64      `json:"high"`
	Verdict   judge.Verdict `json:"verdict"`
	Judged    bool          `json:"judged"`
	Threshold float64       `json:"threshold,omitzero"`
	Exact     bool          `json:"exact,omitzero"`
}

// Judge keeps the verdict where the policy asks what was asked then, and otherwise goes by the interval.
func (s Summary) Judge(policy *judge.Policy) judge.Result {
	rule := policy.Rule(s.Unit, nil)
	isDirected := policy.Directs(s.Unit)
	if rule.Direction == judge.Unknown && s.Judged && !isDirected {
		// A Unit line or a flag gave the direction, and only an alarm tells which.
		if rule.Direction = judge.Lower; s.Verdict == judge.Worse && s.Head < s.Base || s.Verdict == judge.Better && s.Head > s.Base {
			rule.Direction = judge.Higher
		}
	}
	threshold := rule.Threshold
	if s.Exact {
		threshold = rule.ExactThreshold
	}
	r := judge.Result{Rule: rule, Base: s.Base, Exact: s.Exact}.Given(s.head(), s.head(), threshold)
	if s.Change != nil {
		r.Change.Value = *s.Change
	}
	if s.Judged && !isDirected && !s.Exact && rule.Threshold == s.Threshold {
		r.Verdict, r.Settled = s.Verdict, s.Verdict != judge.Unsure
	}
	return r
}

func (s Summary) head() stats.Estimate {
	switch {
	case s.Low != nil && s.High != nil:
		return stats.Estimate{Value: s.Head, Low: s.Base + *s.Low*math.Abs(s.Base), High: s.Base + *s.High*math.Abs(s.Base)}
	case s.Exact || s.Change == nil && s.Verdict != judge.Unsure:
		// From a base of 0 there is no interval to store.
		return stats.Exactly(s.Head)
	}
	return stats.Unbounded(s.Head)
}
