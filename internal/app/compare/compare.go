// Package compare sets a run beside the figures that were reported elsewhere. It takes means of the view
// run_against_reported, and derives no emission of its own. docs/guide/compare.md describes it.
package compare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
	"github.com/forestcarbon/forestcarbon/internal/uncertainty"
)

// Query chooses what to compare. An empty field chooses all.
type Query struct {
	Periods        []table.Span
	Series, Region string
}

// Comparison is a run beside its reported series.
type Comparison struct {
	// Rows are in the order of series, region, period and quantity.
	Rows []Row
	// Notes say what could not be compared, and what the intervals hold exact.
	Notes []string
}

// Row holds the means of one quantity, in t CO2e a year, over the years of a period that both have.
type Row struct {
	Series, Region, Quantity string
	// Period is the one asked for. It is zero if none was.
	Period table.Span
	Years  []int

	Ours, Theirs, Gap, RMSE float64
	// Carrier is the part with the largest gap in the direction of the whole's, and CarrierGap is that gap.
	// There is none if the parts that both have leave more than that unexplained.
	Carrier    string
	CarrierGap float64
	// WithInterval counts the years in which the run has an interval, and Inside those in which it holds theirs.
	Inside, WithInterval int
	// Coverage says how the two differ in what they include, if they do.
	Coverage string
}

// Subject names the quantity in words, with its region if it has one.
func (r Row) Subject() string {
	subject := catalog.EmissionSumNamed(r.Quantity).Label
	if r.Region != "" {
		subject += " in " + render.Printable(r.Region)
	}
	return subject
}

var allYears = table.Span{First: math.MinInt32, Last: math.MaxInt32}

// Of compares a stored run with its reported series.
func Of(ctx context.Context, s *store.Store, run manifest.Run, q Query) (*Comparison, error) {
	if !catalog.Has(run, "reported") {
		return nil, fault.Newf("the run has no reported figures").
			WithHint("give them as inputs.reported and run again; see docs/guide/compare.md")
	}
	if !catalog.Has(run, "emissions") {
		return nil, fault.Newf("the run has no emissions to compare").WithHint("add the stage biomass, and run again")
	}
	all, err := readSeries(ctx, s, run)
	if err != nil {
		return nil, err
	}
	chosen, err := q.choose(all)
	if err != nil {
		return nil, err
	}

	c := &Comparison{}
	for _, series := range chosen {
		if len(q.Periods) == 0 {
			c.add(series, table.Span{})
		}
		for _, period := range q.Periods {
			c.add(series, period)
		}
	}
	if c.Rows == nil {
		return nil, fault.Newf("the run and the reported figures have no year and pool in common").
			WithHint("check --years, and the years, regions and quantities of inputs.reported")
	}
	if slices.ContainsFunc(c.Rows, func(r Row) bool { return r.WithInterval > 0 }) {
		sources, err := s.Table(run, "uncertainty_sources")
		if err != nil {
			return nil, err
		}
		c.Notes = append(c.Notes, "The intervals hold exact "+uncertainty.HeldExact(sources)+".")
	}
	return c, nil
}

func (q Query) choose(all []*series) ([]*series, error) {
	var names, regions []string
	for _, s := range all {
		names = append(names, s.name)
		if s.region != "" {
			regions = append(regions, s.region)
		}
	}
	if q.Series != "" && !slices.Contains(names, q.Series) {
		return nil, fault.Newf("no reported series of emissions is called %q", q.Series).
			WithHint("%s", fault.Suggest(q.Series, slices.Compact(names)))
	}
	if q.Region != "" && !slices.Contains(regions, q.Region) {
		hint := "leave out --region, as all reported figures are national"
		if regions != nil {
			slices.Sort(regions)
			hint = fault.Suggest(q.Region, slices.Compact(regions))
		}
		return nil, fault.Newf("no emissions are reported for the region %q", q.Region).WithHint("%s", hint)
	}
	return slices.DeleteFunc(slices.Clone(all), func(s *series) bool {
		return s.name != cmp.Or(q.Series, s.name) || s.region != cmp.Or(q.Region, s.region)
	}), nil
}

// add compares each quantity of a series over a period.
func (c *Comparison) add(s *series, period table.Span) {
	years := cmp.Or(period, allYears)
	for _, sum := range catalog.EmissionSums() {
		if row, ok := s.mean(sum.Name, years); ok {
			row.Period = period
			c.Rows = append(c.Rows, row)
		}
	}
	for _, note := range s.uncompared(years) {
		if !slices.Contains(c.Notes, note) {
			c.Notes = append(c.Notes, note)
		}
	}
}

// mean compares a quantity over a period. It returns false if the two have no year of it in common.
func (s *series) mean(quantity string, period table.Span) (Row, bool) {
	pairs := s.compared(quantity, period)
	if pairs == nil {
		return Row{}, false
	}
	r := Row{Series: s.name, Region: s.region, Quantity: quantity, Coverage: coverage(pairs)}
	squares := 0.0
	for _, p := range pairs {
		r.Years = append(r.Years, p.year)
		r.Ours += p.ours
		r.Theirs += p.theirs
		squares += p.gap * p.gap
		if p.inside.Valid {
			r.WithInterval++
		}
		if p.inside.Bool {
			r.Inside++
		}
	}
	n := float64(len(pairs))
	r.Ours /= n
	r.Theirs /= n
	r.Gap = r.Ours - r.Theirs
	r.RMSE = math.Sqrt(squares / n)
	r.Carrier, r.CarrierGap = s.carrier(r)
	return r, true
}

// carrier finds the part that carries a row's gap, among those that both have in all of its years.
func (s *series) carrier(r Row) (name string, gap float64) {
	const rounding = 1e-9
	if math.Abs(r.Gap) <= rounding*math.Abs(r.Theirs) {
		return "", table.Null()
	}
	unexplained := r.Gap
	for _, part := range catalog.EmissionSumNamed(r.Quantity).Parts {
		partGap := s.meanGap(part, r.Years)
		if table.IsNull(partGap) {
			continue
		}
		unexplained -= partGap
		if partGap*r.Gap > gap*r.Gap {
			name = part
			gap = partGap
		}
	}
	if name == "" || unexplained*r.Gap > gap*r.Gap {
		return "", table.Null()
	}
	return name, gap
}

// meanGap is NULL unless both have the quantity in each of the years.
func (s *series) meanGap(quantity string, years []int) float64 {
	total := 0.0
	found := 0
	for _, p := range s.compared(quantity, allYears) {
		if slices.Contains(years, p.year) {
			total += p.gap
			found++
		}
	}
	if found < len(years) {
		return table.Null()
	}
	return total / float64(found)
}
