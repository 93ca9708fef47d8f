package recalc

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/numeric/shapley"
)

func gameOf(t *testing.T, p *Pair, query Query, maxPlain int) *game {
	t.Helper()
	c, err := p.Compare(query)
	storetest.Must(t, err)
	g, err := newGame(c, nil)
	storetest.Must(t, err)
	g.maxPlain = maxPlain
	return g
}

// wantPlainParts requires that a game gives the causes and parts that the engine alone gives.
func wantPlainParts(t *testing.T, g *game, query Query) {
	t.Helper()
	got, err := g.attribute(t.Context())
	storetest.Must(t, err)
	want, err := gameOf(t, g.Pair, query, math.MaxInt).attribute(t.Context())
	storetest.Must(t, err)
	if !reflect.DeepEqual(got.Causes, want.Causes) {
		t.Fatalf("the causes are %v, want %v", got.Causes, want.Causes)
	}
	for i, row := range g.Rows {
		near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(row.Previous) }
		if !slices.EqualFunc(got.Parts[i], want.Parts[i], near) {
			t.Fatalf("the parts of %d are %v, want %v", row.Year, got.Parts[i], want.Parts[i])
		}
	}
}

func TestTheQuickWayGivesThePlainParts(t *testing.T) {
	revised := tiny.Edited("i.csv", "10,1300", "10,1400").Edited("f.csv", "0.8,Oak", "0.9,Oak")
	starter := projecttest.Example(t, "starter")
	const fraction = "stages.biomass.carbon_fraction=0.47"
	for name, c := range map[string]struct {
		before, after projecttest.Files
		set           []string
		query         Query
	}{
		"numbers": {tiny, revised.Edited("d.csv", "2002,90", "2002,0"), []string{fraction}, carbon},
		"a new stratum": {
			tiny, revised.Edited("i.csv", "^(.*),coast,elm,5,500", "$0\n$1,isle,elm,2,90"), []string{fraction},
			Query{Quantity: "biomass.carbon_t", By: []string{"region"}},
		},
		"more years": {
			tiny, revised.Edited("d.csv", "^2002.*", "2002,190,10\n2003,90,10"), []string{"years.last=2003", fraction},
			carbon,
		},
		"a joint cause": {
			tiny, tiny.Edited("i.csv", "elm", "ash").Edited("f.csv", "elm,total,0.7", "ash,total,0.6"),
			[]string{fraction, "stages.growing_stock.method=linear"}, carbon,
		},
		"methods and stages": {
			starter, starter.Edited("inputs/drain.csv", `^2024,\d+`, "2024,900000"),
			[]string{
				"stages.growing_stock.method=linear", fraction, "stages.ground_vegetation=null",
				"stages.other_gases={}",
			},
			Query{Quantity: "emissions.co2e_t"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			g := gameOf(t, pairOf(t, c.before, c.after, c.set...), c.query, 0)
			wantPlainParts(t, g, c.query)
			if g.quickReruns == 0 {
				t.Error("no variant was rerun the quick way")
			}
		})
	}
}

func TestAKernelThatKeepsItsFirstNumbersIsLeftToTheEngine(t *testing.T) {
	after := tiny.Edited("i.csv", "10,1300", "10,1400")
	g := gameOf(t, pairOf(t, tiny, after, "stages.biomass.carbon_fraction=0.47"), carbon, 0)
	// Only the mixes are misled, since the latest run has a definition of its own.
	biomass := g.outline(nil).find("biomass")
	right := biomass.Bind
	biomass.Bind = func(c *stage.Context) (stage.Kernel, error) {
		kernel, err := right(c)
		if err != nil {
			return kernel, err
		}
		return stage.Kernel{Compute: func() error { return nil }}, kernel.Compute()
	}
	wantPlainParts(t, g, carbon)
	if g.quickReruns > 0 {
		t.Errorf("%d variants were rerun the quick way", g.quickReruns)
	}
}

func TestTheChecksHoldEveryMixOfThreePlayers(t *testing.T) {
	for _, players := range []int{3, 8, 10, 17} {
		mixes := map[string]bool{}
		for _, c := range everyMixOfThree(players) {
			addMixes(mixes, c)
		}
		if want := 8 * players * (players - 1) * (players - 2) / 6; len(mixes) != want {
			t.Errorf("%d players have %d mixes of three, want %d", players, len(mixes), want)
		}
	}
}

func addMixes(mixes map[string]bool, c shapley.Coalition) {
	for i := range len(c) {
		for j := range i {
			for k := range j {
				mixes[fmt.Sprint(i, j, k, c.Has(i), c.Has(j), c.Has(k))] = true
			}
		}
	}
}

// BenchmarkTenCauses attributes three edited files and seven settings of Finland's century.
func BenchmarkTenCauses(b *testing.B) {
	files := projecttest.Example(b, "finland")
	after := files.Edited("inputs/drain.csv", "^1991,4", "1991,5").
		Edited("inputs/growth_index.csv", `^(1991,south,pine),[\d.]+`, "$1,120").
		Edited("inputs/mortality_share.csv", `^(1990),[\d.]+`, "$1,0.1")
	p := pairOf(b, files, after, "stages.growing_stock.missing_index=mean", "stages.biomass.factors=lehtonen2004",
		"stages.biomass.carbon_fraction=0.48", "stages.litter.stem_removed=0.88", "stages.litter.turnover=liski2006",
		"stages.soil.climate_window=20", "stages.organic_soil.form_height_m=8")
	for b.Loop() {
		b.ReportMetric(float64(attributed(b, p, Query{}).Attribution.Reruns), "reruns")
	}
}
