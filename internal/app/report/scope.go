package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// scope holds the annual series of the nation or of one region.
type scope struct {
	// region and its name for a reader are empty for the nation.
	region, name string
	timeline
	coverage []string
	series   map[string][]float64
	// intervals holds the Monte Carlo results by series.
	intervals map[string]interval
	reported  []row
	// caveats is what the input caveats says of the region.
	caveats []string
	// hasDraws says that the run has intervals, even if this scope has none.
	hasDraws bool
	// singleInventory says that the scope has one inventory, and so no change of biomass.
	singleInventory bool
	// partial names the kind of point for each inventory year in which the scope was not measured as a whole.
	partial map[int]string
	// prorated holds the inputs, drain and increment, of which a region has a share of a wider figure.
	prorated map[string]bool
}

type interval struct{ estimate, low, high []float64 }

func (s *scope) blank() []float64 { return slices.Repeat([]float64{table.Null()}, len(s.years)) }

// values returns a series, which is all NULL if the run lacks it.
func (s *scope) values(name string) []float64 {
	if s.series[name] == nil {
		s.series[name] = s.blank()
	}
	return s.series[name]
}

// latest is the position of the last year that is not projected.
func (s *scope) latest() int {
	last := len(s.years) - 1
	for last > 0 && s.basis[last] == "projected" {
		last--
	}
	return last
}

func (s *scope) latestYear() int { return s.years[s.latest()] }

// band returns a series' 95 % interval. There is none if the draws are of another
// sum than the series, as of all soils for a series of mineral soils.
func (s *scope) band(name string) (low, high []float64) {
	drawn, ok := s.intervals[strings.TrimPrefix(name, onMineral)]
	if !ok {
		return nil, nil
	}
	for t, v := range s.values(name) {
		size := math.Abs(v) + drawn.high[t] - drawn.low[t]
		if math.Abs(v-drawn.estimate[t]) > 1e-6*size {
			return nil, nil
		}
	}
	return drawn.low, drawn.high
}

// scopes returns the nation and then the regions of the page, or nil for a run without a budget.
func (b *builder) scopes(p *page) []*scope {
	if !b.has("national_budget") {
		if b.options.Regions != nil || b.options.Decade != 0 || b.options.With != nil || b.options.Drafts {
			b.fail(fault.Newf("the run has no carbon budget").
				WithHint("leave out --region, --decade, --with and --drafts"))
		}
		return nil
	}
	national := b.query("SELECT year, basis, coverage FROM national_budget ORDER BY year")
	if national == nil {
		return nil
	}

	b.readBarelyExtrapolated()
	nation := b.newScope("", national)
	scopes := []*scope{nation}
	shown := b.readRegions(nation)
	choice := &selector{ID: "region", Label: b.regions.noun(), Options: []string{"All " + b.regions.plural()}}
	for _, region := range shown {
		scopes = append(scopes, b.newScope(region, national))
		choice.Options = append(choice.Options, b.regions.name(region))
	}
	if len(shown) < b.regions.count {
		choice.Note = fmt.Sprintf("The totals cover all %s. %d of them can be shown apart.",
			b.regions.counted(), len(shown))
	}
	if len(shown) > 0 {
		p.Region = choice
	}
	p.Stamp.Region = cmp.Or(b.regions.name(b.regions.only()), choice.Options[0])
	b.load(scopes)
	return scopes
}

// newScope returns one without series, that has the years, basis and coverage of the rows of national_budget.
func (b *builder) newScope(region string, national []row) *scope {
	s := &scope{
		region:          region,
		name:            b.regions.name(region),
		timeline:        b.nationalTimeline(national),
		series:          map[string][]float64{},
		intervals:       map[string]interval{},
		hasDraws:        b.has("uncertainty"),
		singleInventory: b.caveats.AllSingleInventory || b.caveats.SingleInventory[region],
		partial:         map[int]string{},
		prorated:        map[string]bool{},
	}
	for _, r := range national {
		s.coverage = append(s.coverage, r.Text("coverage"))
	}
	return s
}
