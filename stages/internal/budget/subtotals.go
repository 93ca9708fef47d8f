package budget

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/schemas"
	"gonum.org/v1/gonum/floats"
)

var (
	soilTypes    = [...]string{stage.Mineral, stage.Organic}
	countColumns = [len(poolNames)]string{
		"with_trees", "with_ground_vegetation", "with_soil", "with_drained_peat",
		"with_dead_wood", "with_litter", "with_soil_matter",
	}
)

// pair is a column of figures, and the column that sums them.
type pair struct {
	from, to table.Series
	// whole is set if the sum is NULL where any figure is.
	whole bool
}

// summed pairs each number column of national_budget in two panels, making it in the second.
func summed(from, to *table.Panel) []pair {
	var pairs []pair
	for _, column := range table.SchemaOf("national_budget").Columns {
		if column.Type == schemas.Number {
			pairs = append(pairs, pair{
				from:  from.Values(column.Name),
				to:    to.Make(column.Name),
				whole: column.Name == volumeResidual || column.Name == carbonResidual,
			})
		}
	}
	return pairs
}

func (p pair) reset() {
	if p.whole {
		clear(p.to.All)
	} else {
		table.FillNull(p.to.All)
	}
}

// add adds one series of the figures to one of the sums.
func (p pair) add(to, from int) {
	figures := p.from.Of(from)
	switch {
	case !p.whole:
		addKnown(p.to.Of(to), figures)
	case figures == nil: // a stored column of NULLs
		table.FillNull(p.to.Of(to))
	default:
		floats.Add(p.to.Of(to), figures)
	}
}

// addKnown adds the figures that are not NULL to a sum that starts as NULL.
func addKnown(sum, figures []float64) {
	vector.AddKnown(sum[:len(figures)], figures)
}

// subtotals sums a batch's budget by soil type, so that the national budget need
// not read every region.
type subtotals struct {
	out            *table.Panel
	series         []int // for each series of the budget
	pairs          []pair
	drain, regions table.Series
	counts         []table.Series
}

func newSubtotals(budget *table.Panel, countedPools int) *subtotals {
	s := &subtotals{out: table.NewPanel("budget_subtotals", budget.Years)}
	known := map[string]int{}
	for i := range budget.Count() {
		soil := budget.Labels("soil_type").At(i)
		if _, ok := known[soil]; !ok {
			known[soil] = s.out.Add(budget.Labels("region").At(0), soil)
		}
		s.series = append(s.series, known[soil])
	}
	s.pairs = summed(budget, s.out)
	s.drain = s.out.Make("drain_m3")
	s.regions = s.out.Make("regions")
	for _, column := range countColumns[:countedPools] {
		s.counts = append(s.counts, s.out.Make(column))
	}
	return s
}

func (s *subtotals) reset() {
	for _, pair := range s.pairs {
		pair.reset()
	}
	table.FillNull(s.drain.All)
	clear(s.regions.All)
	for _, count := range s.counts {
		clear(count.All)
	}
}

func (s *subtotals) add(land int, drain []float64) {
	to := s.series[land]
	for _, pair := range s.pairs {
		pair.add(to, land)
	}
	addKnown(s.drain.Of(to), drain)
	floats.AddConst(1, s.regions.Of(to))
}

// countOf returns the count of lands with a pool that a land adds to.
func (s *subtotals) countOf(land, pool int) []float64 { return s.counts[pool].Of(s.series[land]) }
