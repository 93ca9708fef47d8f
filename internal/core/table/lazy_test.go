package table

import (
	"math/rand/v2"
	"slices"
	"testing"
)

var lazyYears = Span{First: 2001, Last: 2037}

// scaledTwice returns a panel whose series come from those of another, and those from volumes, in each
// way that a kernel can make them.
func scaledTwice(a *Arena) *Panel {
	random := rand.New(rand.NewPCG(1, 1))
	volumes := make([]float64, lazyYears.Len())
	for y := range volumes {
		volumes[y] = random.Float64()
	}
	newPanel := func() (*Panel, *Lazy) {
		p := a.NewPanel("removals", lazyYears)
		for _, species := range []string{"birch", "larch", "pine", "spruce"} {
			p.Add("north", "mineral", species)
		}
		return p, p.ReserveLazy("carbon_t")
	}
	_, first := newPanel()
	for i := range 4 {
		first.Set(i, random.Float64(), volumes)
	}
	first.Of(3)[5] = 7

	_, second := newPanel()
	for i := range 4 {
		second.SetScaled(i, random.Float64(), first, i)
	}
	first.AddScaledTo(second.Of(1), random.Float64(), 2)

	p, third := newPanel()
	for i := range 4 {
		third.SetScaled(i, random.Float64(), second, i)
	}
	return p
}

func TestProductsGiveTheBitsOfOrdinarySeries(t *testing.T) {
	unstored := func() *Arena { return &Arena{Unstored: map[string]bool{"removals": true}} }
	plain := scaledTwice(nil)
	if scaledTwice(unstored()).lazy == nil || plain.lazy != nil {
		t.Fatal("a table must be lazy just if it is unstored")
	}
	years := Span{First: 2003, Last: 2010}
	for name, read := range map[string]func(p *Panel) []float64{
		"Values":     func(p *Panel) []float64 { return p.Values("carbon_t").All },
		"Numbers":    func(p *Panel) []float64 { return p.Numbers("carbon_t") },
		"Rows":       func(p *Panel) []float64 { return p.Rows().Floats("carbon_t") },
		"SumOver":    func(p *Panel) []float64 { return p.SumOver([]string{"species"}).Numbers("carbon_t") },
		"Of":         func(p *Panel) []float64 { return p.Lazy("carbon_t").Of(2) },
		"LazyWithin": func(p *Panel) []float64 { return p.LazyWithin("carbon_t", years).Of(2) },
		"sums": func(p *Panel) []float64 {
			sum := make([]float64, lazyYears.Len())
			p.Lazy("carbon_t").AddTo(sum, 0, 3)
			p.Lazy("carbon_t").AddEachTo(sum, []int32{3, 1})
			return sum
		},
	} {
		want := read(plain)
		if got := read(scaledTwice(unstored())); !slices.Equal(got, want) || want[0] == 0 {
			t.Errorf("%s gives %v, want %v", name, got, want)
		}
	}
	if scaledTwice(unstored()).Hash() != plain.Hash() {
		t.Error("the hash differs")
	}
	want := plain.Values("carbon_t").Of(1)[2]
	if got := plain.LazyWithin("carbon_t", years).Of(1)[0]; got != want {
		t.Errorf("2003 has %v, want %v", got, want)
	}
}

func TestAColumnThatWasNeverMadeIsNull(t *testing.T) {
	p := panelIn(nil, "removals", 5)
	if p.Lazy("carbon_t") != nil || !IsNull(p.LazyWithin("carbon_t", p.Years).Of(0)[4]) {
		t.Error("the column has figures")
	}
}
