package timeline

// ledger sums nanoseconds, and the profiler's samples.
type ledger struct {
	// timed is split into running, collected and the timedPlaces.
	timed, running, collected float64
	timedPlaces               map[Place]float64
	hits                      map[*Stack]hits
	// The rest is the time of threads.
	all, busy, collecting, locked, idle, company float64
	asleep                                       map[*Stack]float64
}

// hits weigh less where their instant was shared.
type hits struct {
	count  int
	weight float64
}

func newLedger() *ledger {
	return &ledger{timedPlaces: map[Place]float64{}, hits: map[*Stack]hits{}, asleep: map[*Stack]float64{}}
}

func (l *ledger) add(more *ledger) {
	l.timed, l.running, l.collected = l.timed+more.timed, l.running+more.running, l.collected+more.collected
	l.all, l.busy, l.collecting = l.all+more.all, l.busy+more.busy, l.collecting+more.collecting
	l.locked, l.idle, l.company = l.locked+more.locked, l.idle+more.idle, l.company+more.company
	for place, time := range more.timedPlaces {
		l.timedPlaces[place] += time
	}
	for stack, time := range more.asleep {
		l.asleep[stack] += time
	}
	for stack, h := range more.hits {
		l.hits[stack] = hits{l.hits[stack].count + h.count, l.hits[stack].weight + h.weight}
	}
}
