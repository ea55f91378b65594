// Package pieces serves antfloor's own benchmarks, and exports nothing. Importing it fills in internal/workload.
package pieces

import "github.com/antfloor/antfloor/internal/workload"

func init() { workload.NewColony, workload.Moves = newColony, annealingStage }
