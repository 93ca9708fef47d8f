package report

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

const (
	hostile = `<script>document.title="x"</script><img src=x>`
	quoted  = `"<script>document.title=""x""</script><img src=x>"`
)

// paper is a country that can be checked by hand. A cubic metre holds 0.25 t of carbon.
// The first region gains 6 million m3 a year, and the second loses 1.2 million.
var paper = projecttest.Files{
	"forestcarbon.yaml": `
name: </title><script>paper
land: <b>all</b> forest
years: {first: 2000, last: 2003}
inputs:
  inventory: {path: inventory.csv}
  drain: {path: drain.csv}
  reported: {path: reported.csv}
stages:
  growing_stock: {method: linear}
  biomass: {factors: factors.csv}
  litter: {turnover: turnover.csv}
`,
	"inventory.csv": "inventory,first_year,last_year,region,species,area_ha,volume_m3,relative_sd\n" +
		"A,2000,2000," + quoted + ",oak,1e6,100e6,0.01\nB,2002,2002," + quoted + ",oak,1e6,112e6,0.01\n" +
		"A,2000,2000,west,oak,5e5,40e6,0.01\nB,2002,2002,west,oak,5e5,37.6e6,0.01\n",
	"drain.csv":    "year,fellings_m3,mortality_m3\n2001,8e6,1e6\n2002,8e6,1e6\n2003,8e6,1e6\n",
	"factors.csv":  "compartment,factor,source\nstem_wood,0.4,<i>a book</i>\nfoliage,0.1,\n",
	"turnover.csv": "compartment,rate_per_yr\nstem_wood,0\nfoliage,0.5\n",
	"reported.csv": "series,year,quantity,value\n=official,2002,net_co2_t,-3e6\n",
}

func built(t *testing.T, s *store.Store, o Options) *page {
	t.Helper()
	p, err := build(t.Context(), s, o)
	storetest.Must(t, err)
	return p
}

func pageOf(t *testing.T, files projecttest.Files, set ...string) *page {
	t.Helper()
	s := storetest.Lock(t, t.TempDir())
	return built(t, s, Options{Run: files.Store(t, s, set...).ID})
}

// viewOf returns nil for a chart that the page lacks.
func (p *page) viewOf(id, key string) *view {
	for _, f := range p.Charts() {
		if f.ID == id {
			return f.Views[key]
		}
	}
	return nil
}

func near(got number, want float64) bool {
	return math.Abs(float64(got)-want) <= 1e-6*(1+math.Abs(want))
}

func TestThePageOpensWithTheAnswer(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper)
	for i, want := range []string{
		"In 2003 the forest was a net sink of 4.40 million tonnes of CO₂: it took up more than it gave off.",
		"In 2003 the forest in the region “" + hostile + "” was a net sink of 5.50 million tonnes of CO₂: " +
			"it took up more than it gave off.",
		"In 2003 the forest in the region “west” was a net source of 1.10 million tonnes of CO₂: " +
			"it gave off more than it took up.",
	} {
		if got := p.Answers[i].Headline; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	a := p.Answers[0]
	biomass := a.Cards[1]
	got := fmt.Sprint(biomass.Value, biomass.Unit, biomass.Interval, "|", a.Cards[2].Unit, "|", a.Covers)
	if got != "38.6million t C|not estimated|trees" {
		t.Errorf("got %q", got)
	}
	wantText(t, fmt.Sprint(a.Details, a.briefs(), p.Cautions),
		"2003 lies beyond", "“=official” has a sink of 3.00 million tonnes", "no uncertainty analysis")
	stock := p.viewOf("growing-stock", "0")
	if !slices.Equal(stock.Layers[1].X, []number{2000, 2002}) || !near(stock.Layers[1].Y[1], 149.6) ||
		!slices.Equal(stock.Shades, []shade{{"extrapolated", 2003, 2003}}) {
		t.Errorf("the growing stock is %+v", stock)
	}
}

func TestWhatIsNotEstimatedIsNotDrawn(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper, "inputs.drain=null", "stages.litter=null")
	for _, id := range []string{"increment-drain", "soil", "soil-change", "litter", "npp-rh", "nep-nbp"} {
		if p.viewOf(id, "0") != nil {
			t.Errorf("%s is drawn", id)
		}
	}
	if net := p.viewOf("net-co2", "0").Layers[0].Y; !math.IsNaN(float64(net[0])) || !near(net[1], -4.4) {
		t.Errorf("the net emission is %v", net)
	}
}

func TestTheDecadesBoxesBalanceHoweverTheRunIsStored(t *testing.T) {
	t.Parallel()
	files := projecttest.Example(t, "starter")
	want := files.Run(t).Sum("budget", "litter_input_t", "year=2010")
	for storage, origins := range map[string]int{"whole": 4, "summed": 4, "none": 1} {
		p := pageOf(t, files, "storage.default="+storage)
		litter := p.viewOf("litter", "0")
		total := number(0)
		for _, l := range litter.Layers {
			total += l.Y[10]
		}
		if len(litter.Layers) != origins || litter.Y != "thousand t C per year" || !near(total, want/1000) {
			t.Errorf("%s: %d layers of litter sum to %v %s, not %v t",
				storage, len(litter.Layers), total, litter.Y, want)
		}
		p.viewOf("budget", "2/1").checkBalance(t, storage)
	}
}

// checkBalance checks that each box of a budget changes by what enters it less what leaves.
func (v *view) checkBalance(t *testing.T, name string) {
	t.Helper()
	flow := map[string]number{}
	for _, b := range v.Bars {
		flow[b.Key] = b.Value
	}
	biomass := flow["npp_t"] - flow["litter_input_t"] - flow["removals_t"]
	soil := flow["litter_input_t"] - flow["rh_t"] + flow["land_use_transfer_t"]
	balances := near(biomass, float64(flow["biomass_change_t"])) && near(soil, float64(flow["soil_change_t"]))
	if !balances || flow["rh_t"] <= 0 {
		t.Errorf("%s: the flows are %v", name, flow)
	}
}

func TestABandIsOnlyDrawnAroundTheSumThatItIsOf(t *testing.T) {
	t.Parallel()
	s := &scope{
		timeline:  timeline{years: []int{2000}},
		series:    map[string][]float64{"npp_t": {10}, onMineral + "npp_t": {7}},
		intervals: map[string]interval{"npp_t": {[]float64{10}, []float64{8}, []float64{12}}},
	}
	if low, _ := s.band("npp_t"); low == nil {
		t.Error("all soils have no band")
	}
	if low, _ := s.band(onMineral + "npp_t"); low != nil {
		t.Error("mineral soils have the band of all soils")
	}
}

func TestTheCausesAddUpToTheRecalculation(t *testing.T) {
	t.Parallel()
	s := storetest.Lock(t, t.TempDir())
	before := paper.Edited("factors.csv", "foliage,0.1", "foliage,0.2").
		Store(t, s, "stages.biomass.carbon_fraction=0.4")
	p := built(t, s, Options{Run: paper.Store(t, s).ID, Against: before.ID, Attribute: true})
	// 4.8 million m3 at 0.24 t and then at 0.25: the fraction adds 0.055 t and the factor takes 0.045.
	const perTonne = -4800 * 44.0 / 12
	want := map[string]float64{
		"Carbon fraction of dry matter": 0.055 * perTonne, "Biomass factors": -0.045 * perTonne,
		"Whole difference": 0.01 * perTonne,
	}
	wantText(t, p.Answers[0].briefs(), "from a sink of 4.22 to a sink of 4.40 million tonnes a year",
		"largest cause: carbon fraction of dry matter, with 968 thousand tonnes a year towards a sink",
		"next: biomass factors, with 792 thousand tonnes a year towards a source")
	if p.Sections[0].ID != "recalculation" {
		t.Errorf("the first section is %s", p.Sections[0].ID)
	}
	v := p.viewOf("causes", "0")
	for _, b := range v.Bars {
		if !near(b.Value, want[b.Label]) || len(v.Bars) != len(want) || v.X != "thousand t CO₂ per year" {
			t.Errorf("%s: got %v %s, want %v", b.Label, b.Value, v.X, want[b.Label])
		}
	}
}

func TestThePageDoesNotGrowWithTheRegions(t *testing.T) {
	t.Parallel()
	s := storetest.Lock(t, t.TempDir())
	var sizes []int
	var run string
	for _, regions := range []int{300, 3000} {
		inventory := []string{"inventory,first_year,last_year,region,species,area_ha,volume_m3"}
		for i := range regions {
			inventory = append(inventory,
				fmt.Sprintf("A,2000,2000,r%04d,oak,%d,100000\nB,2002,2002,r%04[1]d,oak,%[2]d,112000", i, 100+i))
		}
		run = paper.With("inventory.csv", strings.Join(inventory, "\n")).Store(t, s).ID
		var html bytes.Buffer
		_, err := Write(t.Context(), &html, s, Options{Run: run})
		storetest.Must(t, err)
		sizes = append(sizes, html.Len())
	}
	p := built(t, s, Options{Run: run})
	if sizes[1] > sizes[0]*21/20 || len(p.Answers) != 1+fewRegions || p.Region.Options[fewRegions] != "r2999" ||
		!near(p.viewOf("net-co2", "0").Layers[0].Y[1], -16.5) {
		t.Errorf("sizes %v, regions %v, %s", sizes, p.Region.Options, p.Answers[0].Headline)
	}
	p = built(t, s, Options{Run: run, Regions: []string{"r0007"}})
	if !slices.Equal(p.Region.Options, []string{"All regions", "r0007"}) {
		t.Errorf("got %v", p.Region.Options)
	}
	for _, o := range []Options{{Run: run, Regions: []string{"nowhere"}}, {Run: run, Decade: 1950}} {
		if _, err := build(t.Context(), s, o); fault.Of(err) == nil {
			t.Errorf("%+v gave %v", o, err)
		}
	}
}
