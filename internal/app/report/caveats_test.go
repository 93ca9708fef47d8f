package report

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

func wantText(t *testing.T, value any, texts ...string) {
	t.Helper()
	for _, want := range texts {
		if got := fmt.Sprint(value); !strings.Contains(got, want) {
			t.Errorf("no %q in %.2000s", want, got)
		}
	}
}

func (p *page) html(t *testing.T) string {
	t.Helper()
	var html bytes.Buffer
	storetest.Must(t, p.write(&html))
	return html.String()
}

func (v *view) layer(name string) layer {
	if i := slices.IndexFunc(v.Layers, func(l layer) bool { return l.Name == name }); i >= 0 {
		return v.Layers[i]
	}
	return layer{}
}

func TestASingleInventoryHasNoSink(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper.Edited("inventory.csv", "B,2002,2002,west.*\n", ""))
	wantText(t, p.Answers[2].Headline, "“west” is not estimated")
	wantText(t, p.Answers[0].Headline, "sink of 5.50 million")
	wantText(t, p.Cautions, "only one inventory (west), and the totals leave it out")
	if p.viewOf("biomass-change", "2") != nil || p.viewOf("net-co2", "2") != nil ||
		p.viewOf("increment-drain", "2").layer("Increment").X != nil {
		t.Error("the change of west is drawn")
	}

	one := paper.Edited("inventory.csv", "B,2002.*\n", "")
	wantText(t, pageOf(t, one).Answers[0].Headline, "The sink of the forest is not estimated for 2003.")
	measured := one.With("increment.csv", "year,increment_m3\n2001,13e6\n2002,13e6\n2003,13e6\n")
	p = pageOf(t, measured, "inputs.increment={path: increment.csv}", "stages.budget.method=gain_loss")
	wantText(t, p.Answers[0].Headline, "sink of 3.67 million") // 4 million m3 at 0.25 t
	wantText(t, p.Cautions, "gain-loss method")

	wantText(t, pageOf(t, paper, "stages.growing_stock.extrapolation=constant").Answers[0], "was in balance",
		"is an assumption")
}

func TestTheNationsFlowsLeaveOutARegionWithASingleInventory(t *testing.T) {
	t.Parallel()
	files := projecttest.Example(t, "starter").Edited("inputs/inventory.csv", "(?m)^(second|third),.*,north,.*\n", "")
	p := pageOf(t, files)
	wantText(t, p.Cautions, "only one inventory (north)")
	budget := p.viewOf("budget", "0/1")
	budget.checkBalance(t, "the nation")
	wantText(t, budget.Note, "of the other regions")

	nation := p.viewOf("increment-drain", "0").layer("Increment")
	south := p.viewOf("increment-drain", "2").layer("Increment")
	if !near(nation.Y[10], float64(south.Y[10])) {
		t.Errorf("the nation's increment is %v and the south's %v", nation.Y[10], south.Y[10])
	}
}

func TestOnlyWhatWasMeasuredIsDrawnAsMeasured(t *testing.T) {
	t.Parallel()
	files := paper.Edited("inventory.csv", "A,2000,2000,west.*\n", "").
		Edited("inventory.csv", "A,2000.*\n", "A,2000,2000,,oak,15e5,140e6,0.01\n").
		With("increment.csv", "year,region,increment_m3\n2001,,13e6\n2001,west,3e6\n")
	p := pageOf(t, files, "inputs.increment={path: increment.csv}")
	nation := p.viewOf("growing-stock", "0")
	west := p.viewOf("growing-stock", "2")
	wantText(t, fmt.Sprint(nation.layer(wholeInventory).X, west.layer(wholeInventory).X,
		west.layer(shareOfInventory).X), "[2000 2002] [2002] [2000]")
	for key, measured := range map[string]bool{"0": true, "1": false, "2": true} {
		v := p.viewOf("increment-drain", key)
		hasMeasured := v.layer("Measured increment").X != nil
		isShare := strings.Contains(v.Note, "drain is a share")
		if hasMeasured != measured || isShare != (key != "0") {
			t.Errorf("view %s is %+v", key, v)
		}
	}

	apart := pageOf(t, paper.Edited("inventory.csv", "B,2002,2002,west", "B,2003,2003,west")).
		viewOf("growing-stock", "0")
	wantText(t, fmt.Sprint(apart.layer(wholeInventory).X, apart.layer(someRegions).X), "[2000] [2002 2003]")
}

func TestAPartIsNotCaptionedAsTheWhole(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper, "inputs.drain=null")
	wantText(t, p.Cautions, "not that of whole trees", "coarse roots")
	html := p.html(t)
	wantText(t, html, "that from ground vegetation, harvest residues and natural mortality is not estimated")
	if strings.Contains(html, "Above and below ground") {
		t.Error("stems and foliage are captioned as whole trees")
	}
}

func TestProjectedYearsAreNoRecalculation(t *testing.T) {
	t.Parallel()
	s := storetest.Lock(t, t.TempDir())
	scenario := []string{
		"stages.growing_stock.method=growth_index", "projection.last_year=2005", "projection.base_years=2",
	}
	before := paper.Store(t, s, append(scenario, "years.last=2002", "stages.biomass.carbon_fraction=0.4")...)
	p := built(t, s, Options{
		Run: paper.Store(t, s, append(scenario, "projection.harvest=1.5")...).ID, Against: before.ID, Attribute: true,
	})
	// 4.8 million m3 at 0.2 t and then at 0.25.
	wantText(t, p.html(t),
		"recalculated years (2001–2002) the mean went from −3.52 to −4.40 million t CO₂ per year, "+
			"a difference of −880 thousand t CO₂ per year",
		"those that differ (2003–2005)", "mean of 2003–2005, projected")
	if shades := p.viewOf("difference", "").Shades; !slices.Equal(shades, []shade{{"projected", 2003, 2005}}) {
		t.Errorf("the shades are %v", shades)
	}
}

func TestTheErrorOfARerunStaysOutOfThePage(t *testing.T) {
	t.Parallel()
	s := storetest.Lock(t, t.TempDir())
	files := paper.With("increment.csv", "year,increment_m3\n2001,13e6\n2002,13e6\n2003,13e6\n")
	before := files.Store(t, s)
	html := built(t, s, Options{
		Run:     files.Store(t, s, "inputs.increment={path: increment.csv}", "stages.budget.method=gain_loss").ID,
		Against: before.ID, Attribute: true,
	}).html(t)
	wantText(t, html, "these only run together")
	if strings.Contains(html, "gives: ") {
		t.Error("the page quotes an error")
	}
}

func TestReportedFiguresThatCannotBeDrawnAreNamed(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper.With("reported.csv",
		"series,year,region,quantity,value\nX,2002,West,net_co2_t,-1\nX,2026,,net_co2_t,-1\nX,2002,,net_co2_t,-250\n"))
	wantText(t, p.notices,
		`reported.csv:2: the report leaves out 1 reported figure, since the run has no region "West"; did you `+
			`mean "west"?`, "reported.csv:3: ", "2000-2003")
	wantText(t, p.Answers[0].briefs(), "“X” has a sink of 250 tonnes")
	longer := "series,year,quantity,value,status\nX,2003,net_co2_t,-1,published\nX,2004,net_co2_t,-1,published\n"
	if p := pageOf(t, paper.With("reported.csv", longer)); p.notices != nil {
		t.Errorf("got %v", p.notices)
	}
}

func TestBandsOfThePoolsAndYearsOfThePeriods(t *testing.T) {
	t.Parallel()
	p := pageOf(t, projecttest.Example(t, "starter"), "uncertainty.draws=40", "uncertainty.sobol_draws=0")
	pool := p.viewOf("co2-by-pool", "0")
	change := p.viewOf("biomass-change", "0")
	if pool.Y[:8] != change.Y[:8] || !near(pool.Layers[0].Low[5], -44.0/12*float64(change.Layers[0].High[5])) {
		t.Errorf("the pool's band begins at %v %s, and the change's ends at %v %s",
			pool.Layers[0].Low[5], pool.Y, change.Layers[0].High[5], change.Y)
	}
	wantText(t, p.viewOf("litter", "0").Note, "no interval")
	if html := p.html(t); strings.Contains(html, "<td>2000–2024") || !strings.Contains(html, "<td>2001–2024") {
		t.Error("the mean is named for a year without a flux")
	}
}

func TestEachPoolOfFinlandHasABandAndItsNewestReport(t *testing.T) {
	t.Parallel()
	p := pageOf(t, projecttest.Example(t, "finland"), "uncertainty.draws=20", "uncertainty.sensitivity=false")
	wantText(t, p.sectionOf("emissions").Grids[0].Rows[0], "dead wood on organic soil, litter on organic soil]")
	var reported []string
	for _, l := range p.viewOf("co2-by-pool", "0").Layers {
		if l.Mark == ringMark && strings.HasPrefix(l.Name, "Living biomass") {
			reported = append(reported, l.Legend)
		}
	}
	if !slices.Equal(reported, []string{"Reported in 2025"}) {
		t.Errorf("beside the biomass are %q", reported)
	}
	pools := []string{"Living biomass", "Mineral soil", "Organic soil"}
	for key, names := range map[string][]string{"0": append(pools, "Wood products"), "1": pools} {
		for _, name := range names {
			pool := p.viewOf("co2-by-pool", key).layer(name)
			if pool.Low == nil || !(pool.Low[90] < pool.Y[90] && pool.Y[90] < pool.High[90]) {
				t.Errorf("in view %s, %s has the band %v to %v", key, name, pool.Low, pool.High)
			}
		}
	}
}

func TestARunOfFitsOpensWithItsResult(t *testing.T) {
	t.Parallel()
	for example, texts := range map[string][]string{
		"czech":   {"Spruce stands hold on average", "more plots would still leave", "SD of the mean"},
		"iceland": {"For spruce (aboveground), the best equation", "Indirect model"},
		"sweden": {
			"million tonnes of dry mass above ground", "<th>Species</th><th class=\"n\">By tree",
			"<tr><td>all but mixed",
		},
	} {
		wantText(t, pageOf(t, projecttest.Example(t, example)).html(t), texts...)
	}
	for example, text := range map[string]string{
		"needles": "of its needle mass a year", "understorey": "of the variance between quadrats",
		"satellite": "on held-out stands",
	} {
		p := pageOf(t, projecttest.Example(t, example), "inputs.inventory=null", "stages.growing_stock=null",
			"stages.biomass=null", "stages.litter=null", "stages.ground_vegetation=null")
		wantText(t, p.Answers, text)
	}
}

func TestASmallFlowKeepsItsDigits(t *testing.T) {
	t.Parallel()
	unit := scaleFor(carbon, 1.09e6)
	if unit.fine(11700) != "0.012" || unit.fine(780e3) != "0.78" || unit.fine(1e-3) != "0.00" {
		t.Errorf("got %s, %s and %s", unit.fine(11700), unit.fine(780e3), unit.fine(1e-3))
	}
	if got := unit.spanning(-18.77e6, 9.78e6).text(9.78e6); got != "9.8" {
		t.Errorf("the end of a wide interval is %s", got)
	}
}

func TestOnlyAPartThatMattersMakesTheNationExtrapolated(t *testing.T) {
	t.Parallel()
	for area, first := range map[string]int{"1e3": 2003, "1e5": 2001} {
		p := pageOf(t, paper.With("inventory.csv", paper["inventory.csv"]+"A,2000,2000,isle,oak,"+area+",1e5,0.01\n"))
		if got := p.viewOf("net-co2", "0").Shades; !slices.Equal(got, []shade{{"extrapolated", first, 2003}}) {
			t.Errorf("with an isle of %s ha, the shades are %v", area, got)
		}
		if got := p.viewOf("growing-stock", "2").Shades; !slices.Equal(got, []shade{{"extrapolated", 2001, 2003}}) {
			t.Errorf("the isle's shades are %v", got)
		}
	}
}

func TestRepeatedValuesAreWrittenOnce(t *testing.T) {
	t.Parallel()
	null := number(math.NaN())
	got, err := layer{X: []number{7, 8, 9, 10, 11, 12}, Y: []number{null, null, 1.5, 2, 2 + 1e-12, 2}}.MarshalJSON()
	storetest.Must(t, err)
	wantText(t, string(got), `"from":7,"y":[[null,2],1.5,[2,3]]}`)
}

func TestAFalseSourceFromTheFactorsIsOnTheFirstScreen(t *testing.T) {
	t.Parallel()
	p := pageOf(t, projecttest.Example(t, "finland"), "stages.biomass.factors=lehtonen2004", "uncertainty.draws=0")
	wantText(t, p.Cautions, "The series breaks in 2007-2011: a change of the biomass factors, and not of the forest")
}

func TestAFindingIsToldInPlainWordsAboveItsMessages(t *testing.T) {
	t.Parallel()
	wantText(t, pageOf(t, paper.Edited("inventory.csv", "B,2002,2002,west.*\n", "")).html(t),
		"<summary>Where the forest was measured only once, the change of its trees is not estimated.</summary>"+
			"<p>west has one inventory")
}
