package paired

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// announceOverrun speaks up if what is owed will take longer than the budget allows, and long enough to notice.
func (r *run) announceOverrun() {
	var takes time.Duration
	for _, c := range r.contests {
		takes += max(c.leastTime(), r.share()/2)
	}
	if takes > max(r.limit(), time.Second) {
		slowest := slices.MaxFunc(r.contests, func(a, b *Contest) int { return cmp.Compare(a.leastTime(), b.leastTime()) })
		r.Session.Progress.Note(
			fmt.Sprintf("--time %s is too short: measuring will take about %s. One operation of %s takes %s, with its set-up",
				rounded(r.budget), rounded(takes), slowest.ID().Name, rounded(slowest.plan.call)))
	}
}

// watchOverrun speaks up if the runs of full length that start now outlast both the promised time and all that their
// costs foretold. Package testing sizes each call by the one before, and a call cannot be cut short.
func (r *run) watchOverrun(c *Contest) (stop func()) {
	// A core's speed varies by a factor of 2, and nobody misses a second.
	foretold := 2*c.plan.fullTakes(c.length, false) + time.Second
	noted := make(chan struct{})
	timer := time.AfterFunc(max(r.budget*3/2-r.spent, foretold), func() {
		defer close(noted)
		r.Session.Progress.Note(
			fmt.Sprintf("--time %s is over, but %s gets slower as b.N grows, and the "+
				"run that go test makes of it has not ended. It may take up to --timeout %s",
				rounded(r.budget), c.ID().Name, r.Session.Timeout))
	})
	return func() {
		if !timer.Stop() {
			<-noted
		}
	}
}

// rounded keeps two digits.
func rounded(d time.Duration) time.Duration {
	step := time.Duration(1)
	for 100*step <= d {
		step *= 10
	}
	return d.Round(step)
}

func (r *run) showProgress(c *Contest) {
	open := len(slices.DeleteFunc(slices.Clone(r.contests), (*Contest).Decided))
	most := r.budget
	if r.Patience > 0 {
		most = min(patientBudgets*r.budget, max(r.budget, r.spent+time.Duration(open)*r.Patience))
	}
	left := max(0, most-r.spent).Round(time.Second)
	r.Session.Progress.Bar(r.spent.Seconds()/most.Seconds(),
		fmt.Sprintf("%d of %d undecided, about %s left at most: %s", open, len(r.contests), left, c.ID().Name))
}
