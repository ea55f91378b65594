package plant

import (
	"math"
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

// eachWorker takes the problems of testproblem.Sided that may have a layout.
func eachWorker(seeds uint64, visit func(seed uint64, w *Worker)) {
	for seed := range seeds {
		if p := testproblem.Sided(seed); p.CheckRoom() == nil {
			if w := New(model.Canonicalize(p).Problem, moves.Plain{}).newWorker(); len(w.movable) > 0 {
				visit(seed, w)
			}
		}
	}
}

type weighted struct {
	box
	weight float64
}

// plainEnergy is the twin of all that a floor prices in parts: each pair once, with every way traced anew.
func (f *floor) plainEnergy() (energy float64) {
	length := float64(f.length)
	var voids []weighted
	add := func(w way, weight float64) {
		if energy += float64(f.outside(w.start)+f.outside(w.end)) * length * 4 * weight; w.isStraight() {
			voids = append(voids, weighted{f.leg(w.start, w.end), weight})
		} else {
			voids = append(voids, weighted{f.leg(w.start, w.turn), weight}, weighted{f.leg(w.turn, w.end), weight})
		}
	}
	for i, t := range f.trunks {
		if energy += f.paving(t.high - t.low); hasLeg(f.trunks, i) {
			voids = append(voids, weighted{f.leg(t.at(t.low), t.at(t.high)), float64(f.trunkWeight(i))})
		}
	}
	accesses := slices.Clone(f.accesses)
	for m, b := range f.bodies {
		if a := &accesses[m]; b.isStop {
			f.traceAccess(a, f.places[m].box, f.trunks)
			add(a.way, float64(f.weights[m]))
			energy += f.paving(a.start.distance(a.end))
		}
		for s, depth := range b.poses[f.places[m].pose].strips {
			if depth > 0 {
				voids = append(voids, weighted{f.places[m].strip(side(s), depth), float64(f.weights[m])})
			}
		}
	}
	port := func(m, which int) vec {
		return f.places[m].centre().plus(f.bodies[m].poses[f.places[m].pose].ports[which])
	}
	for i, flow := range f.flows {
		out, in, s := port(flow.from, output), port(flow.to, input), f.shortcuts[i]
		far := float64(out.distance(in))
		switch from, to := &accesses[flow.from], &accesses[flow.to]; {
		case f.isEuclidean:
			far = math.Hypot(float64(out.x-in.x), float64(out.y-in.y))
		case s.isUsed:
			f.traceShortcut(&s, f.places[flow.from].box, f.places[flow.to].box, box{out, in}.centre())
			far = float64(out.distance(s.start) + s.start.distance(s.end) + s.end.distance(in))
			add(s.way, float64(f.shortcutWeight(&flow)))
			if s.feeder.join(s.start, &f.trunks[s.trunk]); s.feeder.start != s.feeder.end {
				add(s.feeder, float64(f.feederWeight(&flow)))
				energy += f.paving(s.feeder.start.distance(s.feeder.end))
			}
		case flow.isDriven:
			far = float64(int(out.distance(from.start)+to.start.distance(in)) + f.byTrunks(from, to))
		}
		energy += flow.amount * far
	}
	overlap := func(a, b box, gap int32) float64 {
		gaps := a.gaps(b)
		return float64(max(0, gap-gaps.x)) * float64(max(0, gap-gaps.y))
	}
	for a := range f.solids {
		at, weight := f.places[a].box, float64(f.weights[a])
		for _, void := range voids {
			energy += overlap(at, void.box, 0) * (weight + void.weight)
		}
		for b := range a {
			gap := max(f.bodies[a].clearance, f.bodies[b].clearance)
			if a >= len(f.problem.Machines) {
				gap = 0
			}
			energy += overlap(at, f.places[b].box, gap) * (weight + float64(f.weights[b]))
		}
		for _, rule := range f.bodies[a].apart {
			energy += float64(max(0, rule.gap-at.gap(f.places[rule.other].box))) * length * weight
		}
	}
	return energy
}

func (w *Worker) plainEnergy() (energy float64) {
	for t, f := range w.floors {
		energy += f.plainEnergy()
		for _, m := range w.movable {
			energy += w.moveInto(t, m, f.places[m])
		}
	}
	return energy
}

func warmedUp(w *Worker, seed uint64) {
	w.Begin(&anneal.Run{Heat: 1, Random: portable.Stream(seed)})
	w.roadblock.isWanted = false
	for range 5 {
		w.Move(1, 100)
	}
}

func TestMovesOfMachinesAddWhatTheyPredict(t *testing.T) {
	accepted := 0
	eachWorker(60, func(seed uint64, w *Worker) {
		warmedUp(w, seed)
		for i := range 60 {
			w.roll()
			group, before := w.joined([]int{w.anyMovable()}, w.anyMovable()), w.plainEnergy()
			w.open(w.chooseSpan(group[0]), group...)
			present := w.change.energy
			for k, m := range group {
				w.change.to[k] = w.anywhere(m, widestFloor)
			}
			if w.try([]float64{0, 5, 1e9}[i%3], i%2 == 0) {
				accepted++
			}
			w.close()
			if got, want := w.change.energy-present, w.plainEnergy()-before; math.Abs(got-want) > 1e-4*(1+before+math.Abs(want)) {
				t.Fatalf("seed %d, move %d is priced at %g, but adds %g", seed, i, got, want)
			}
		}
	})
	if accepted < 1000 {
		t.Errorf("only %d moves were made", accepted)
	}
}

func TestColdMovesOfWaysOnlyGain(t *testing.T) {
	gains := 0
	eachWorker(60, func(seed uint64, w *Worker) {
		warmedUp(w, seed)
		w.climates = [2]climate{}
		for round := 0; round < 20 && len(w.stops) > 0; round++ {
			before := w.plainEnergy()
			w.round++
			w.visitWays()
			if after := w.plainEnergy(); after > before*(1+1e-5) {
				t.Fatalf("seed %d, round %d: from %g to %g", seed, round, before, after)
			} else if after < before {
				gains++
			}
		}
	})
	if gains < 100 {
		t.Errorf("only %d rounds gained", gains)
	}
}

func TestAJogChangesNoWaysLength(t *testing.T) {
	w, jogs := New(model.Canonicalize(testproblem.Plant(12, 50, layout.Rectilinear)).Problem, moves.Plain{}).newWorker(), 0
	for seed := range uint64(60) {
		warmedUp(w, seed)
		f := w.floors[0]
		lengths := func() (all []int) {
			for _, m := range f.stops {
				all = append(all, f.byTrunks(&f.accesses[f.stops[0]], &f.accesses[m]))
			}
			return all
		}
		before, trunks := lengths(), slices.Clone(f.trunks)
		f.addJog(&w.dice)
		f.sortTrunks(w.own[len(w.bodies):])
		f.spanTrunks()
		if f.followTrunks(1<<len(f.trunks) - 1); !slices.Equal(before, lengths()) {
			t.Fatalf("seed %d: %v became %v", seed, before, lengths())
		}
		if !slices.ContainsFunc(f.trunks, func(t trunk) bool { return t.across == trunks[len(trunks)-1].across }) {
			jogs++
		}
	}
	if jogs == 0 {
		t.Error("no jog took the place of an idle trunk")
	}
}

// A run's own ways are real ones, so the exact cost is never higher.
func TestRunsEndValidAndNoDearerThanTheyReckon(t *testing.T) {
	runs, valid := 0, 0
	eachWorker(120, func(seed uint64, w *Worker) {
		if w.steadyWorker != nil {
			w = w.steadyWorker
		}
		run := &anneal.Run{Heat: 1, Moves: 3000, Random: portable.Stream(seed)}
		l := w.Anneal(run)
		if runs++; l == nil {
			return
		}
		if valid++; w.finisher.broken > model.Slack {
			return
		}
		exact, reckoned := w.problem.Cost(l).Handling, w.finisher.handling()
		if faults := w.problem.Faults(l); len(faults) > 0 || exact > reckoned*(1+1e-5) || !w.isDriven && exact < reckoned*(1-1e-5) {
			t.Errorf("seed %d costs %g, reckoned as %g, with the faults %q", seed, exact, reckoned, faults)
		}
	})
	if valid < runs*9/10 {
		t.Errorf("%d of %d runs ended valid", valid, runs)
	}
}

func TestARunThatMayLeaveADraftGivesUpSooner(t *testing.T) {
	mended := 0
	eachWorker(120, func(seed uint64, w *Worker) {
		brief := anneal.Run{Heat: 1, Moves: 100, Random: portable.Stream(seed)}
		drafting := brief
		drafting.MayDraft = true
		early, late := w.Anneal(&drafting), w.Anneal(&brief)
		if early == nil && drafting.Draft == nil || early != nil && late == nil {
			t.Errorf("seed %d: %v and %v with a draft allowed, and %v without", seed, early, drafting.Draft, late)
		}
		if early == nil && late != nil {
			mended++
		}
	})
	if mended == 0 {
		t.Error("no run that had to end valid did more for it")
	}
}

func pair(a, b layout.Machine, floor layout.Floor) *layout.Problem {
	a.Name, b.Name = "A", "B"
	return &layout.Problem{
		Floor: floor, Machines: []layout.Machine{a, b},
		Periods: []layout.Period{{Flows: []layout.Flow{{From: 0, To: 1, Amount: 1, Cost: 1}}}},
	}
}

func TestAreasGetTheirBestShapes(t *testing.T) {
	// Both are at their thinnest, 3 × 12 and 2 × 8, with the long sides together.
	p := pair(layout.Machine{Area: 36}, layout.Machine{Area: 16}, layout.Floor{Width: 30, Height: 30, Aisle: 2})
	l := New(p, moves.Plain{}).NewWorker().Anneal(&anneal.Run{Heat: 1, Moves: 5000})
	if cost := p.Cost(l).Total(); len(p.Faults(l)) > 0 || cost > 2.505 {
		t.Errorf("%g, want 2.5", cost)
	}
}

func TestAnAreaThatFillsItsZoneFits(t *testing.T) {
	floor := layout.Floor{Width: 30, Height: 30, Zones: []layout.Zone{{Name: "Z", Rect: layout.Rect{X: 3, Y: 4, Width: 6, Height: 10}}}}
	p := pair(layout.Machine{Area: 60, Zone: "Z"}, layout.Machine{Width: 2, Height: 2}, floor)
	if l := New(p, moves.Plain{}).NewWorker().Anneal(&anneal.Run{Heat: 1, Moves: 5000}); l == nil || len(p.Faults(l)) > 0 {
		t.Errorf("no valid layout: %v", l)
	}
}

func TestAWayThroughAPocketIsNoSaving(t *testing.T) {
	// A and B stand along the top wall with one vehicle's room between them, which a blocked area closes or leaves open.
	// The way through that is 6 long, and the way below the blocked area 14.
	for blockedAt, want := range map[float64]float64{6: 6 + 2*(14-6), 2: 6} {
		p := pair(layout.Machine{Width: 4, Height: 2}, layout.Machine{Width: 4, Height: 2}, layout.Floor{Width: 10, Height: 10, Aisle: 2})
		p.Distance, p.Floor.Blocked = layout.Driven, []layout.Rect{{X: 4.5, Y: blockedAt, Width: 1, Height: 2}}
		p.Floor.Doors = []layout.Point{{}}
		if _, got := priced(p, &layout.Layout{Periods: [][]layout.Spot{{{Y: 8}, {X: 6, Y: 8}}}}); math.Abs(got-want) > 1e-6 {
			t.Errorf("blocked at %g: %g, want %g", blockedAt, got, want)
		}
	}
}

func TestSliversAreClosedWithinTheCeiling(t *testing.T) {
	p := pair(layout.Machine{Area: 16}, layout.Machine{Area: 16}, layout.Floor{Width: 12, Height: 10, Aisle: 2})
	found := &layout.Layout{Periods: [][]layout.Spot{{{X: 0.5, Y: 5.5, Width: 4, Height: 4}, {X: 4.5, Y: 6, Width: 4, Height: 4}}}}
	for ceiling, want := range map[float64]layout.Spot{4.5: {X: 0.5, Y: 5.5, Width: 4, Height: 4.5}, 9: {Y: 5.5, Width: 4.5, Height: 4.5}} {
		l := WithoutSlivers(p, found, ceiling-0.01, func() bool { return false })
		if l.Periods[0][0] != want || l.Periods[0][1] != found.Periods[0][1] {
			t.Errorf("under %g: %v", ceiling, l.Periods[0])
		}
	}
}

func TestClosingASliverLeavesADrivenWayOpen(t *testing.T) {
	// The way from A to B is the gap between them, which is entered above C. If C grows up to the post, it is a pocket.
	for distance, want := range map[layout.Distance]float64{layout.Driven: 3, layout.Rectilinear: 4.5} {
		floor := layout.Floor{
			Width: 10, Height: 10, Aisle: 2, Doors: []layout.Point{{}}, Blocked: []layout.Rect{{X: 6.5, Y: 6.5, Width: 0.5, Height: 0.5}},
		}
		p := pair(layout.Machine{Width: 4, Height: 2}, layout.Machine{Width: 4, Height: 2}, floor)
		p.Distance, p.Machines = distance, append(p.Machines, layout.Machine{Name: "C", Area: 12})
		found := &layout.Layout{Periods: [][]layout.Spot{{{Y: 8}, {X: 6, Y: 8}, {X: 3, Y: 2, Width: 4, Height: 3}}}}
		if got := WithoutSlivers(p, found, 6.01, func() bool { return false }).Periods[0][2].Height; got != want {
			t.Errorf("%s: C is %g deep, want %g", distance, got, want)
		}
	}
}

func TestMendGivesAPackedPlanItsAisles(t *testing.T) {
	p := model.Canonicalize(testproblem.Plant(12, 50, layout.Driven)).Problem
	plan := model.NewLayout(p)
	for m := range p.Machines {
		plan.Periods[0][m] = layout.Spot{X: float64(8 + m%4*8), Y: float64(10 + m/4*8)}
	}
	if l := New(p, moves.Plain{}).Mend(t.Context(), plan, 1); l == nil || len(p.Faults(l)) > 0 || len(p.Faults(plan)) == 0 {
		t.Errorf("mended to %v", l)
	}
}

func TestTheLastResortOfMendingFindsRoomWhereThereIsAny(t *testing.T) {
	// Two squares of 4 and an aisle of 2 beside both need a floor of 8 × 6.
	for height, hasRoom := range map[float64]bool{6: true, 4: false} {
		square := layout.Machine{Width: 4, Height: 4}
		p := pair(square, square, layout.Floor{Width: 8, Height: height, Aisle: 2})
		l := New(p, moves.Plain{}).firstValid(t.Context(), model.NewLayout(p), 1, 20)
		if (l != nil) != hasRoom || hasRoom && len(p.Faults(l)) > 0 {
			t.Errorf("%v on a floor %g deep", l, height)
		}
	}
}
