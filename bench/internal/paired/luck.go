package paired

import (
	"context"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// luck compares the alignment of each function that both sides have, in each layout that was run.
func (c *Contest) luck(ctx context.Context) judge.Luck {
	layouts := slices.Max(c.layouts) + 1
	if layouts < judge.LuckNeeds {
		return judge.Luck{}
	}
	rows := map[string][]float64{}
	for layout := range layouts {
		base, head := c.Sides[0].Package(c.ID).Alignment(ctx, layout), c.Sides[1].Package(c.ID).Alignment(ctx, layout)
		for function, after := range head {
			if before, shared := base[function]; shared && before != after {
				if rows[function] == nil {
					rows[function] = make([]float64, layouts)
				}
				rows[function][layout] = map[bool]float64{false: -1, true: 1}[after]
			}
		}
	}
	var own, standard [][]float64
	for function, row := range rows {
		if symbol.IsStandard(function) {
			standard = append(standard, row)
		} else {
			own = append(own, row)
		}
	}
	return judge.Luck{Rows: append(own, standard...), Own: len(own)}
}
