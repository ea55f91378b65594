package anneal

import (
	"context"
	"math"
	"runtime"
	"sync"
	"time"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// movesPerIteration is for each machine in each period.
const movesPerIteration = 1000

// Config steers a search. It ends after Iterations or at Deadline, of which one may be zero.
type Config struct {
	Seed       uint64
	Workers    int
	Iterations int
	Deadline   time.Time
	// Starts may have faults. The result is never worse than one that has none.
	Starts []*layout.Layout
	// Fallback, if valid, is returned where nothing better is found. No run starts from it.
	Fallback *layout.Layout
	// Report gets the share that is done, and the best cost or +Inf.
	Report func(done, cost float64)
}

type search struct {
	Config
	problem *layout.Problem
	engine  Engine
	// breeder is nil unless the engine is one.
	breeder Breeder
	stop    <-chan struct{}

	mutex sync.Mutex
	stock stock
	best  member
	runs  int
	// failing is Run.Failing, over the runs that have ended.
	failing, ended float64
}

// job is a run, and the line of descent that its result belongs to.
type job struct {
	Run
	line int
	// share is the most that the run may take of what is left.
	share  float64
	result member
}

// Search returns the best valid layout that it finds, or nil.
func Search(ctx context.Context, p *layout.Problem, engine Engine, config Config) *layout.Layout {
	if !config.Deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, config.Deadline)
		defer cancel()
	}
	s := &search{Config: config, problem: p, engine: engine, stop: ctx.Done(), best: member{cost: math.Inf(1)}}
	s.stock = new(pool)
	if breeder, is := engine.(Breeder); is {
		s.breeder, s.stock = breeder, new(population)
	}
	for i, start := range s.Starts {
		if m := (member{layout: start, cost: p.Cost(start).Total(), line: -1 - i}); len(p.Faults(start)) == 0 {
			s.keep(s.described(m), 0)
		}
	}
	if s.Fallback != nil {
		s.offer(member{layout: s.Fallback, cost: p.Cost(s.Fallback).Total()})
	}
	s.Report(0, s.best.cost)
	// Threads beyond the cores would only stretch each run.
	s.Workers = min(s.Workers, runtime.GOMAXPROCS(0))
	if s.Iterations > 0 {
		s.byIterations(ctx)
	} else {
		s.byClock(ctx)
	}
	return s.best.layout
}

// First is a Search that ends with its first valid layout. It takes the place of config.Report.
func First(ctx context.Context, p *layout.Problem, engine Engine, config Config) *layout.Layout {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	config.Report = func(_, cost float64) {
		if !math.IsInf(cost, 1) {
			stop()
		}
	}
	return Search(ctx, p, engine, config)
}

// byIterations plans each generation of runs before it starts, so the number of workers changes nothing.
func (s *search) byIterations(ctx context.Context) {
	const fewestJobs, mostJobs = 2, 16
	total := float64(s.Iterations) * movesPerIteration * float64(len(s.problem.Machines)*len(s.problem.Periods))
	jobs := make([]job, fewestJobs*int(max(1, min(total/s.engine.RunLength()/16, mostJobs/fewestJobs))))
	workers, team := make([]Worker, s.Workers), crew.New(s.Workers)
	defer team.Close()
	for spent := 0.0; spent < 0.99*total && ctx.Err() == nil; {
		done, each := spent/total, 0.9*(total-spent)/float64(len(jobs))
		for i := range jobs {
			jobs[i] = s.plan(done, len(jobs))
			jobs[i].Moves = math.Ceil(min(jobs[i].Moves, each*jobs[i].share))
			spent += jobs[i].Moves
		}
		team.Run(len(jobs), func(worker, i int) {
			if workers[worker] == nil {
				workers[worker] = s.engine.NewWorker()
			}
			s.work(workers[worker], &jobs[i])
		})
		for _, j := range jobs {
			s.record(j.result, spent/total)
		}
		s.Report(spent/total, s.best.cost)
	}
}

// byClock lets each worker take its next run as soon as it is free.
func (s *search) byClock(ctx context.Context) {
	// The rest of a run's time is for compacting its layout, and for shorter runs after it.
	const coolingShare, reportPeriod = 0.85, 100 * time.Millisecond
	started := time.Now()
	done := func() float64 { return float64(time.Since(started)) / float64(s.Deadline.Sub(started)) }
	var workers sync.WaitGroup
	for range s.Workers {
		workers.Go(func() {
			for worker := s.engine.NewWorker(); ctx.Err() == nil; {
				s.mutex.Lock()
				j := s.plan(done(), s.Workers)
				s.mutex.Unlock()
				j.limit = max(1, time.Duration(coolingShare*j.share*float64(time.Until(s.Deadline))))
				if j.share < 1 {
					j.draftEnd = time.Now().Add(2 * j.limit)
				}
				s.work(worker, &j)
				s.mutex.Lock()
				s.record(j.result, done())
				s.Report(done(), s.best.cost)
				s.mutex.Unlock()
			}
		})
	}
	for ticks := time.Tick(reportPeriod); ctx.Err() == nil; {
		select {
		case <-ticks:
			s.mutex.Lock()
			s.Report(done(), s.best.cost)
			s.mutex.Unlock()
		case <-ctx.Done():
		}
	}
	workers.Wait()
}

// plan decides where the next run starts. Side is the number of runs that go side by side.
func (s *search) plan(done float64, side int) job {
	number := s.runs
	s.runs++
	j := job{
		Run:  Run{Heat: 1, Failing: s.failing, Random: portable.Stream(s.Seed).Fork(number), Moves: s.engine.RunLength(), stop: s.stop},
		line: number, share: 1,
	}
	j.MayDraft = s.best.layout != nil && s.ended >= fewFounders
	reheat := func(from *layout.Layout) {
		j.Start, j.Heat = from, leastReheat+float64((mostReheat-leastReheat)*j.Random.Float())
		j.Moves *= reheatLength
	}
	// A start may be good already, so it gets its share of runs from the beginning, the first of them a mere repair.
	switch luck := j.Random.Float(); {
	case number < len(s.Starts):
		reheat(s.Starts[number])
		j.Heat = leastReheat / 2
	case number < side:
	case len(s.Starts) > 0 && done < exploring && number%3 == 0:
		reheat(s.Starts[number/3%len(s.Starts)])
	case s.stock.isDue(done, luck):
		parent, kin := s.stock.pick(done, &j.Random)
		reheat(parent.layout)
		j.line, j.Genes, j.Kin = parent.line, parent.genes, kin
	}
	if number < max(side, len(s.Starts)) {
		// The first runs are short, so that there is a fair layout early.
		j.share, j.Moves = 0.03, j.Moves/10
	}
	j.Moves = max(j.Moves, 1)
	return j
}

func (s *search) work(worker Worker, j *job) {
	switch found := worker.Anneal(&j.Run); {
	case found != nil:
		if j.Worth == 0 {
			j.Worth = s.problem.Cost(found).Total()
		}
		j.result = s.described(member{layout: found, cost: j.Worth, line: j.line, genes: j.Genes})
	case j.Draft != nil:
		j.result = s.described(member{
			layout: j.Draft.Layout, cost: j.Draft.Cost + float64(penaltyWeight*j.Draft.Penalty), genes: j.Genes, isDraft: true,
		})
	}
}

func (s *search) described(m member) member {
	if s.breeder != nil {
		m.traits = s.breeder.Traits(m.layout)
	}
	return m
}

// record takes the result of a run.
func (s *search) record(m member, done float64) {
	const latest = 10
	failed := 0.0
	if m.isDraft {
		failed = 1
	}
	s.ended++
	s.failing += (failed - s.failing) / min(s.ended, latest)
	s.keep(m, done)
}

func (s *search) keep(m member, done float64) {
	if m.layout != nil && (m.isDraft || s.offer(m)) {
		s.stock.add(m, done)
	}
}

// offer checks a layout that would be the best, and reports false if it has faults.
func (s *search) offer(m member) bool {
	if m.cost >= s.best.cost*(1-1e-12) {
		return true
	}
	if len(s.problem.Faults(m.layout)) > 0 {
		return false
	}
	s.best = m
	return true
}
