package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// sectionOf returns nil for a section that the page lacks.
func (p *page) sectionOf(id string) *section {
	if i := slices.IndexFunc(p.Sections, func(s *section) bool { return s.ID == id }); i >= 0 {
		return p.Sections[i]
	}
	return nil
}

func (a answer) briefs() (text string) {
	for _, b := range a.Briefs {
		text += b.Title + " " + strings.Join(b.Paragraphs, " ") + "\n"
	}
	return text
}

// in returns a layer's value in a year, in the view's unit.
func (l layer) in(year number) number { return l.Y[slices.Index(l.X, year)] }

// countries has 24 regions on two continents, and one with a single inventory.
// Number i gains 1,000 (i − 3) m3 a year, which is 0.9167 (i − 3) kt CO2.
func countries() projecttest.Files {
	inventory := "inventory,first_year,last_year,region,species,area_ha,volume_m3\n"
	regions := "region,name,continent\n"
	for i := range 24 {
		inventory += fmt.Sprintf("A,2000,2000,C%02d,oak,1e4,1e6\nB,2002,2002,C%02[1]d,oak,1e4,%d\n", i, 994000+2000*i)
		regions += fmt.Sprintf("C%02d,<i>Land</i> %c,%s\n", i, 'A'+i, []string{"Asia", "Europe"}[i%2])
	}
	return paper.With("inventory.csv", inventory+"A,2000,2000,ONE,oak,1e4,1e6\n").With("regions.csv", regions).
		With("reported.csv",
			"series,year,region,quantity,value\nX,2002,C23,net_co2_t,-18000\nX,2002,C00,biomass_co2_t,-9\n").
		Replaced("forestcarbon.yaml", "  drain: {path: drain.csv}\n", "  regions: {path: regions.csv}\n")
}

func TestAPlainRunHasNoneOfTheOptionalSections(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper, "inputs.reported=null")
	for _, id := range []string{
		"recalculation", "scenarios", "ranking", "reported", "emissions", "land", "ages", "reference-level",
	} {
		if p.sectionOf(id) != nil {
			t.Errorf("the page has the section %s", id)
		}
	}
	if p.Answers[0].Briefs != nil {
		t.Errorf("the page has the briefs %s", p.Answers[0].briefs())
	}
	wantText(t, p.TermsOf(p.sectionOf("stocks")), "Drain is the volume that is felled")
	if n := strings.Count(fmt.Sprint(p.Terms(), p.TermsOf(p.Sections[0])), "{Litter "); n != 1 {
		t.Errorf("the top of the page explains litter %d times", n)
	}
}

func TestTheFirstScreenTracesTheGapToItsPools(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper.With("reported.csv", "series,year,quantity,value\n"+
		"New,2002,net_co2_t,-3e6\nNew,2003,net_co2_t,1e6\nOld,2002,net_co2_t,-2e6\nOld,2002,biomass_co2_t,-2e6\n"))
	wantText(t, p.Answers[0].briefs(),
		"in 2003 this run has a sink of 4.40 million tonnes, and “New” has a source of 1.00 million tonnes",
		"over 2002–2003 are a sink of 4.40 and a sink of 1.00 million tonnes a year: over 25 % apart",
		"in 2002 this run has a sink of 4.40 million tonnes, and “Old” has a sink of 2.00 million tonnes.",
		"The gap in 2002, 2.40 million tonnes, comes from living biomass (2.40).",
		"change of their stock", "2003 is extrapolated")
	if gap := p.viewOf("gap-by-pool", "0/0").layer("Living biomass"); !near(gap.in(2002), -2.4) {
		t.Errorf("the gap is %+v", gap)
	}
	if theirs := p.viewOf("against-reported", "0/0").layer("“New”"); !near(theirs.in(2003), 1) {
		t.Errorf("the reported series is %+v", theirs)
	}
	if p.Answers[1].Briefs != nil {
		t.Errorf("a region is compared with the nation's figures: %s", p.Answers[1].briefs())
	}
}

func TestCategoriesGasesAndLandAgreeWithTheTables(t *testing.T) {
	t.Parallel()
	files := projecttest.Example(t, "submission")
	run := files.Run(t)
	p := pageOf(t, files)
	for _, c := range []struct {
		chart, series string
		want          float64
	}{
		{"by-category", "Together", run.Sum("emissions", "co2e_t", "year=2020") / 1000},
		{"by-gas", "Together", run.Sum("emissions", "co2e_t", "year=2020") / 1000},
		{"by-gas", "N₂O", run.Sum("emissions", "co2e_t", "year=2020", "gas=N2O") / 1000},
		{
			"land-transitions", "To settlements",
			-run.Sum("land_transitions", "area_ha", "year=2020", "from_use=forest", "to_use=settlements"),
		},
	} {
		if got := p.viewOf(c.chart, "0").layer(c.series).in(2020); c.want == 0 || !near(got, c.want) {
			t.Errorf("%s of %s is %v, want %v", c.series, c.chart, got, c.want)
		}
	}
	categories := fmt.Sprint(p.sectionOf("emissions").Grids[0].Rows)
	wantText(t, categories, "[4.A.2.b Grassland converted to forest land −31.2 ", "organic soil]")
	if strings.Contains(categories, "[4.A.2 ") {
		t.Errorf("4.A.2 does not occur, though a part of it does: %s", categories)
	}
	both := run.Sum("emissions", "co2e_t", "year=2024", "gas=CO2") -
		run.Sum("emissions", "co2e_t", "year=2024", "category=4.G")
	wantText(t, p.Answers[0].Details, "cleared forest was a source", "methane and nitrous oxide were a source",
		fmt.Sprintf("cleared forest together were a sink of %.0f thousand tonnes", -both/1000))
}

func TestTheSoilsStockNamesOnlyThePoolsThatItHolds(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		example, want string
		settings      []string
	}{
		{example: "submission", want: "Carbon in dead wood"},
		{example: "starter", want: "Carbon in dead wood, litter and soil"},
		{"starter", "Carbon in litter and soil", []string{"stages.pools.dead_wood={notation: NE, reason: x}"}},
		{"starter", "Carbon in dead wood, litter and soil", []string{"stages.pools.litter={notation: IE, reason: x}"}},
	} {
		p := pageOf(t, projecttest.Example(t, c.example), c.settings...)
		if got := p.Answers[0].Cards[2].Label; got != c.want {
			t.Errorf("%s with %v has %q, want %q", c.example, c.settings, got, c.want)
		}
	}
}

func TestAgeClassesAddUpAndAreNoForecast(t *testing.T) {
	t.Parallel()
	p := pageOf(t, projecttest.Example(t, "liski2006"), "years.last=2012", "projection.last_year=2026",
		"projection.model=age_structure", "projection.reference_level={}")
	wantText(t, p.Kind, "1922–2012, projected to 2026")
	ages := p.viewOf("volume-by-age", "0")
	want := p.viewOf("growing-stock", "0").Layers[0].in(2026)
	if got := sumOf("", ages.Layers).in(2026); len(ages.Layers) < 5 || !near(got, float64(want)) {
		t.Errorf("%d classes hold %v of %v", len(ages.Layers), got, want)
	}
	for _, texts := range [][]string{p.Cautions, {ages.Note}, p.sectionOf("reference-level").Intro} {
		wantText(t, texts, "for comparing scenarios", "no forecast")
	}
}

func TestCountriesAreRankedAndNamed(t *testing.T) {
	t.Parallel()
	p := pageOf(t, countries())
	rows := p.sectionOf("ranking").Grids[0].Rows
	wantText(t, rows[0], "[<i>Land</i> X (C23) 1 Europe −18.3 ", "within 25 %")
	wantText(t, rows[23], "[<i>Land</i> A (C00) 24 Asia 2.75 ", "opposite signs")
	wantText(t, rows[24], "[ONE – – – ")
	wantText(t, p.Answers[0].briefs(), "2 of the 25 countries", "within 25 % of it for 1", "opposite sign for 1")
	wantText(t, p.Answers[24].Headline, "the forest of <i>Land</i> X (C23) was a net sink of 18.3 thousand")
}

func TestDraftsScenariosAndTheRecord(t *testing.T) {
	t.Parallel()
	s := storetest.Lock(t, t.TempDir())
	published := paper.Store(t, s)
	storetest.MakeCurrent(t, s, published.ID)
	if _, err := build(t.Context(), s, Options{Run: store.Current, Drafts: true}); fault.Of(err) == nil {
		t.Errorf("a warehouse without drafts gave %v", err)
	}
	draft := paper.Store(t, s, "stages.biomass.carbon_fraction=0.4")

	p := built(t, s, Options{Run: store.Current, Drafts: true, With: []string{draft.ID}})
	wantText(t, p.Status, "Published on ")
	wantText(t, p.sectionOf("publications").Grids[0].Rows, store.Short(published.ID)+" (this run)")
	const name = "Carbon fraction of dry matter 0.4 (draft)"
	whole := p.viewOf("scenarios", "0")
	difference := p.viewOf("scenario-differences", "0").layer(name)
	if p.Stamp.IsDraft || len(whole.Layers) != 2 || !near(whole.layer(name).in(2002), -3.52) ||
		!near(difference.in(2002), 880) {
		t.Errorf("the scenarios are %+v, and their difference is %+v", whole, difference)
	}

	wantText(t, p.Answers[0].briefs(), "Over 2001–2003 this run is on average a sink of 4.40 million tonnes a year.",
		name+": a sink of 3.52 million tonnes a year, a move of 880 thousand tonnes towards a source.")
	wantText(t, p.sectionOf("scenarios").Grids[0].Rows, "−4.40]", "−3.52]")

	p = built(t, s, Options{Run: draft.ID})
	if !p.Stamp.IsDraft || p.sectionOf("scenarios") != nil {
		t.Errorf("the draft's page has %+v", p.Stamp)
	}
}

func TestAFailedCheckIsOnTheFirstScreen(t *testing.T) {
	t.Parallel()
	p := pageOf(t, paper.Replaced("drain.csv", "2002,8e6", "2002,80e6"))
	wantText(t, p.Cautions, "The run fails ")
	outside := p.sectionOf("plausibility").Grids[0]
	wantText(t, fmt.Sprint(outside.Caption, outside.Rows), "outside their range", "drain.csv")
}

func TestManyScenariosAreToldByTheirEnds(t *testing.T) {
	t.Parallel()
	means := scenarioMeans{years: "2030", net: map[string]float64{"own": -5, "a": -7, "b": 2, "c": -9}}
	names := map[string]string{"a": "a", "b": "b", "c": "c"}
	wantText(t, means.brief([]string{"own", "a", "b", "c"}, names).Paragraphs,
		"Of the 3 other runs, these two lie furthest apart. C: a sink of 9.00 tonnes a year, a move of 4.00 tonnes "+
			"towards a sink. B: a source of 2.00 tonnes a year, a move of 7.00 tonnes towards a source.]")
}

func TestAYearThatMovedFarMoreThanTheMeanIsNamed(t *testing.T) {
	t.Parallel()
	s := storetest.Lock(t, t.TempDir())
	// The west loses 1.2 million m3 more in 2001, and 0.3 million less in 2002.
	sooner := paper.Edited("inventory.csv", "B,2002,2002,west.*\n", "B,2001,2001,west,oak,5e5,37.6e6,0.01\n"+
		"C,2002,2002,west,oak,5e5,36.7e6,0.01\nD,2003,2003,west,oak,5e5,35.5e6,0.01\n")
	p := built(t, s, Options{Run: sooner.Store(t, s).ID, Against: paper.Store(t, s).ID})
	wantText(t, p.Answers[0].briefs(), "The year 2001 moved most, by 1.10 million tonnes towards a source.")
}
