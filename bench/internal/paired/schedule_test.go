package paired

import "testing"

func TestEachLookSeesItsLayoutsEqually(t *testing.T) {
	pairs, looks := map[int]int{}, 0
	for pair := range 1024 {
		layout, inUse := layoutOf(pair)
		if pairs[layout]++; !isLook(pair + 1) {
			continue
		}
		looks++
		for layout := range inUse {
			if pairs[layout] != (pair+1)/inUse {
				t.Fatalf("after %d pairs: %v", pair+1, pairs)
			}
		}
	}
	if looks != 7 {
		t.Errorf("%d looks", looks)
	}
}
