package table

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEachLabelHasOneCodeInWhateverOrderItComes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	const letters = "abcdefghij" // its prefixes share an address
	p := NewPanel("removals", Span{First: 1, Last: 1})
	var want []string
	for i := range 3000 {
		label := [...]string{letters[:random.IntN(len(letters))], fmt.Sprint(i / 10), fmt.Sprint(random.IntN(400))}
		want = append(want, label[random.IntN(len(label))])
		p.Add(want[i], "mineral", "pine")
		if i%100 == 0 {
			p.Labels("region").Code(fmt.Sprint("z", i))
		}
	}
	regions := p.Labels("region")
	for i, label := range want {
		if regions.At(i) != label {
			t.Fatalf("series %d has the label %q, want %q", i, regions.At(i), label)
		}
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(regions.Names))); len(distinct) != len(regions.Names) {
		t.Errorf("%d labels have %d codes", len(distinct), len(regions.Names))
	}
}
