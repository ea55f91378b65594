package judge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/antfloor/antfloor/internal/stats"
)

// Pair is one round's values in some unit, from two binaries with one link layout.
type Pair struct {
	Layout     int
	Base, Head float64
	// Operations are those of the base, then of the head.
	Operations [2]int
}

// Paired judges the ratio of the means, so that a rare cost weighs what it does in a long run. An alarm must
// hold at a chance of error of alpha.
func Paired(pairs []Pair, rule Rule, alpha float64) Result {
	var base, head []float64
	for _, p := range pairs {
		base, head = append(base, p.Base), append(head, p.Head)
	}
	before, after, sign := base, head, 1.0
	if isRate(rule.Unit) && min(slices.Min(base), slices.Min(head)) > 0 {
		// It is times that add up, not rates.
		invert := func(v float64) float64 { return 1 / v }
		before, after, sign = mapped(base, invert), mapped(head, invert), -1
	}
	meanBefore, meanAfter := stat.Mean(before, nil), stat.Mean(after, nil)
	relative := meanBefore > 0 && meanAfter > 0 && min(slices.Min(base), slices.Min(head)) >= 0
	residuals := make([]float64, len(pairs))
	for i := range pairs {
		if residuals[i] = after[i] - meanAfter - before[i] + meanBefore; relative {
			residuals[i] = after[i]/meanAfter - before[i]/meanBefore
		}
	}
	// A time that a benchmark states has no luck, though its mean over calls can differ in the last bits.
	const rounding = 1e-12
	leastLuck := 0.0
	if relative && rule.IsTimed() && slices.Max(residuals) > rounding {
		leastLuck = layoutLuck
	}
	spread := spreadOf(pairs, residuals, leastLuck)
	if len(pairs) < MinPairs && relative {
		spread = guessedSpread(residuals)
	}
	estimate := func(margin float64) stats.Estimate {
		value := math.Pow(meanAfter, sign)
		if relative {
			return stats.Estimate{Value: value, Low: value * math.Exp(-margin), High: value * math.Exp(margin)}
		}
		return stats.Estimate{Value: value, Low: value - margin, High: value + margin}
	}
	r := conclude(base, head, rule, math.Pow(meanBefore, sign), estimate(spread.margin(shownAlpha)), estimate(spread.alarmMargin(alpha)))
	if relative && r.Change.Low < r.Change.High {
		r.NeedsLayouts, r.byLayout = spread.luck > spread.noise, spread.byLayout
	}
	return r
}

// layoutLuck is the least by which a link order changes a time in real libraries. A few layouts can hide that by chance.
const layoutLuck = 0.008

// spread is the variance of a mean, in two parts, and its degrees of freedom.
type spread struct {
	noise, luck, freedom float64
	byLayout             map[int]float64
}

// guessedSpread adds two imagined pairs that scatter by a tenth, as runs on a noisy machine do. One real pair then
// shows a factor of four, and two pairs one of about 1.5, but no few pairs show "same".
func guessedSpread(residuals []float64) spread {
	const imagined, scatter = 2, 0.1
	n, squares := float64(len(residuals)), imagined*scatter*scatter
	for _, residual := range residuals {
		squares += residual * residual
	}
	return spread{noise: squares / (imagined + n - 1) / n, freedom: imagined + n - 1}
}

// spreadOf allows for rounds that share a layout, and so its luck: more of them do not average that out.
func spreadOf(pairs []Pair, residuals []float64, leastLuck float64) spread {
	n := float64(len(pairs))
	if n < MinPairs {
		return spread{noise: math.Inf(1)}
	}
	s := spread{byLayout: map[int]float64{}}
	for i, residual := range residuals {
		s.noise += residual * residual / n / (n - 1)
		s.byLayout[pairs[i].Layout] += residual / n
	}
	layouts, between := float64(len(s.byLayout)), 0.0
	for _, sum := range s.byLayout {
		between += sum * sum * layouts / max(1, layouts-1)
	}
	if s.noise > 0 {
		s.luck = max(between-s.noise, leastLuck*leastLuck/layouts)
	}
	// Satterthwaite's blend: the more the layouts matter, the more it counts that they are few.
	share := s.luck / max(s.noise+s.luck, math.SmallestNonzeroFloat64)
	s.freedom = min(n-1, 1/(share/max(1, layouts-1)+(1-share)/(n-1)))
	return s
}

func (s spread) margin(alpha float64) float64 {
	if s.freedom == 0 {
		return math.Inf(1)
	}
	return distuv.StudentsT{Sigma: 1, Nu: s.freedom}.Quantile(1-alpha/2) * math.Sqrt(s.noise+s.luck)
}

// leastErrors is how many standard errors an alarm needs. A report on one noisy benchmark would otherwise spend all
// of its chance of a false alarm on it, and a gate that runs at each commit would soon raise one.
const leastErrors = 3.5

func (s spread) alarmMargin(alpha float64) float64 {
	return max(s.margin(alpha), leastErrors*math.Sqrt(s.noise+s.luck))
}
