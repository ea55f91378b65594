package plant

// Genes are the trunks and the accesses of each period, or of one for all. Shortcuts are quickly found again.

const genesEach = 3

func genesOf(floors []*floor) []float64 {
	genes := []float64{}
	for _, a := range floors {
		for _, t := range a.trunks {
			genes = append(genes, float64(t.axis), float64(t.parent), float64(t.across))
		}
		for _, access := range a.accesses {
			genes = append(genes, float64(access.trunk), float64(access.side), float64(access.along))
		}
	}
	return genes
}

func (a *arrangement) takeGenes(genes []float64, period int) {
	genes = genes[period*genesEach*(len(a.trunks)+len(a.accesses))%len(genes):]
	for i := range a.trunks {
		a.trunks[i], genes = trunk{axis: int(genes[0]), parent: int(genes[1]), across: int32(genes[2])}, genes[genesEach:]
	}
	for m := range a.accesses {
		a.accesses[m], genes = access{trunk: uint8(genes[0]), side: side(genes[1]), along: int32(genes[2])}, genes[genesEach:]
	}
}
