package othergases

import (
	"cmp"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/ghg"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

const fertiliserTable = "fertiliser_n2o"

// kinds starts with the default.
var kinds = []string{"synthetic", "organic"}

// spreading names a row of the input. Its region is empty for the nation.
type spreading struct {
	region, kind string
	year         int
}

// fertilised is one kind of fertiliser in a region.
type fertilised struct {
	// given points at the nitrogen of each year up to LastFertilised, or is nil in a year without a row.
	given []*float64

	directN2O, volatilisedFraction, volatilisedN2O, leachedFraction, leachedN2O *float64
}

type fertiliser struct {
	out    *table.Panel
	series []fertilised

	nitrogen, volatilised, leached, direct, deposition, leaching table.Series
}

func bindFertiliser(s settings, c *stage.Context) (stage.Kernel, error) {
	f := &fertiliser{out: table.NewPanel(fertiliserTable, s.Years)}
	given := c.Table("fertiliser")
	b := newBinder(s, c)
	rows := b.indexFertiliser(given)

	regions := map[string]bool{}
	for at := range rows {
		regions[at.region] = true
	}
	if len(regions) == 0 {
		regions[""] = true
	}
	for _, region := range slices.Sorted(maps.Keys(regions)) {
		for _, kind := range slices.Sorted(slices.Values(kinds)) {
			f.out.Add(region, s.Category, kind)
			if given != nil {
				f.series = append(f.series, b.bindFertilised(given, rows, region, kind))
			}
		}
	}

	f.nitrogen = annual.MakeNull(f.out, "nitrogen_t")
	f.volatilised = annual.MakeNull(f.out, "volatilised_t")
	f.leached = annual.MakeNull(f.out, "leached_t")
	f.direct = annual.MakeNull(f.out, "direct_n2o_t")
	f.deposition = annual.MakeNull(f.out, "deposition_n2o_t")
	f.leaching = annual.MakeNull(f.out, "leaching_n2o_t")
	c.Write(f.out)
	return stage.Kernel{Compute: f.compute, Explain: f.explain}, b.faults.Err()
}

func checkFertiliser(s settings, c *stage.Context) error {
	b := newBinder(s, c)
	b.indexFertiliser(c.Table("fertiliser"))
	return b.faults.Err()
}

// indexFertiliser finds each row of the input, which may be nil, and refuses those that overlap.
func (b *binder) indexFertiliser(given *table.Table) map[spreading]int {
	if given == nil {
		return nil
	}
	b.checkRegions(given)
	spreadingOf := func(row int) spreading {
		return spreading{
			region: given.Text(row, "region"),
			kind:   cmp.Or(given.Text(row, "kind"), kinds[0]),
			year:   int(given.Ints("year")[row]),
		}
	}
	lines := given.Ints("line")

	rows := map[spreading]int{}
	for row := range given.Len() {
		if other, seen := rows[spreadingOf(row)]; seen {
			b.faults.Add(stage.FaultAt(given, row, "kind", "this line and line %d are both synthetic fertiliser",
				lines[other]).WithHint("name the kind on each line, or keep one"))
		}
		rows[spreadingOf(row)] = row
	}
	for row := range given.Len() {
		national := spreadingOf(row)
		national.region = ""
		if total, seen := rows[national]; seen && given.Text(row, "region") != "" {
			b.faults.Add(stage.FaultAt(given, row, "region", "line %d gives the same year for the nation",
				lines[total]).WithHint("give a year either by region or for the nation"))
		}
	}
	return rows
}

// checkRegions refuses the first row of each region that the run does not have.
func (b *binder) checkRegions(given *table.Table) {
	lands := cmp.Or(b.context.Table("allocated_inventory"), b.context.Table("budget"))
	if lands == nil {
		return
	}
	known := lands.Texts("region").Distinct()
	passed := map[string]bool{"": true}
	for _, region := range known {
		passed[region] = true
	}
	for row := range given.Len() {
		region := given.Text(row, "region")
		if !passed[region] {
			passed[region] = true
			b.faults.Add(stage.FaultAt(given, row, "region", "the run has no region %q", region).
				WithHint("%s; an empty cell means the nation", fault.Suggest(region, known)))
		}
	}
}

func (b *binder) bindFertilised(given *table.Table, rows map[spreading]int, region, kind string) fertilised {
	subject := b.subject(stage.Place{Region: region}).With("kind", kind)
	s := fertilised{
		given:               make([]*float64, b.LastFertilised-b.Years.First+1),
		directN2O:           b.factor(directN2O, subject),
		volatilisedFraction: b.factor(volatilisedFraction, subject),
		volatilisedN2O:      b.factor(volatilisedN2O, subject),
		leachedFraction:     b.factor(leachedFraction, subject),
		leachedN2O:          b.factor(leachedN2O, subject),
	}
	lastGiven := b.LastData // whose rows hold in the projected years after it
	for at := range rows {
		lastGiven = max(lastGiven, at.year)
	}
	for y := range s.given {
		if row, ok := rows[spreading{region, kind, min(b.Years.First+y, lastGiven)}]; ok {
			s.given[y] = &given.Floats("nitrogen_t")[row]
		}
	}
	return s
}

func (f *fertiliser) compute() error {
	for i, s := range f.series {
		for y := 1; y < len(s.given); y++ {
			nitrogen := 0.0
			if s.given[y] != nil {
				nitrogen = *s.given[y]
			}
			volatilised := nitrogen * *s.volatilisedFraction
			leached := nitrogen * *s.leachedFraction

			row := i*f.out.Years.Len() + y
			f.nitrogen.All[row] = nitrogen
			f.volatilised.All[row] = volatilised
			f.leached.All[row] = leached
			f.direct.All[row] = ghg.N2O(nitrogen, *s.directN2O)
			f.deposition.All[row] = ghg.N2O(volatilised, *s.volatilisedN2O)
			f.leaching.All[row] = ghg.N2O(leached, *s.leachedN2O)
		}
	}
	return nil
}

func (f *fertiliser) explain(_, column string, row int) *derivation.Term {
	i, y := f.out.Locate(row)
	s := f.series[i]
	switch column {
	case "volatilised_t":
		return derivation.Mul(derivation.Cell(&f.nitrogen.All[row]), derivation.Cell(s.volatilisedFraction))
	case "leached_t":
		return derivation.Mul(derivation.Cell(&f.nitrogen.All[row]), derivation.Cell(s.leachedFraction))
	case "direct_n2o_t":
		return explainN2O(&f.nitrogen.All[row], s.directN2O)
	case "deposition_n2o_t":
		return explainN2O(&f.volatilised.All[row], s.volatilisedN2O)
	case "leaching_n2o_t":
		return explainN2O(&f.leached.All[row], s.leachedN2O)
	}
	if s.given[y] == nil {
		return derivation.Say("A year without a row has no fertiliser.", derivation.Number(0))
	}
	return derivation.Cell(s.given[y])
}
