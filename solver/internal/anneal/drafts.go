package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// Draft is a layout that a run could not make valid. On a tight floor the best layouts are often reached through such.
type Draft struct {
	Layout *layout.Layout
	// Penalty grows with its faults, and is in the unit of Cost.
	Cost, Penalty float64
}

const (
	// mendingShare of the runs start from a draft, while one promises to beat the best layout.
	mendingShare = 0.35
	// A draft promises its cost and this many times its penalty, and a share of tiring more for each try.
	penaltyWeight, tiring = 4, 0.01
	// Drafts whose costs differ by less than this share may be the same.
	alike = 0.002
)

// draft promises less after each run that starts from it, so a dead end is given up.
type draft struct {
	Draft
	line  int
	genes []float64
	tries int
}

func (d *draft) promise() float64 {
	return float64((d.Cost + float64(penaltyWeight*d.Penalty)) * (1 + float64(tiring*float64(d.tries))))
}

// drafts are distinct, and the most promising comes first. Those that were given up stay, so as not to be taken up again.
type drafts []draft

func (ds *drafts) add(d draft) {
	const most = 64
	if !slices.ContainsFunc(*ds, func(other draft) bool {
		return math.Abs(other.Cost-d.Cost) <= alike*d.Cost && math.Abs(other.Penalty-d.Penalty) <= d.Penalty/20
	}) {
		*ds = append(*ds, d)
		ds.sort()
		*ds = (*ds)[:min(len(*ds), most)]
	}
}

func (ds drafts) sort() {
	slices.SortStableFunc(ds, func(a, b draft) int { return cmp.Compare(a.promise(), b.promise()) })
}

// pick favours the best of those that promise to beat a cost, if there is one.
func (ds drafts) pick(cost float64, random *portable.Stream) (picked draft, exists bool) {
	count := 0
	for count < len(ds) && ds[count].promise() < cost {
		count++
	}
	if count == 0 {
		return draft{}, false
	}
	d := &ds[int(random.Float()*random.Float()*float64(count))]
	d.tries++
	picked = *d
	ds.sort()
	return picked, true
}
