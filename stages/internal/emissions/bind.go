package emissions

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// key tells the series of emissions apart.
type key struct{ region, soilType, category, process, gas string }

// compare orders the keys of one region.
func (a key) compare(b key) int {
	return slices.Compare(
		[]string{a.soilType, a.category, a.process, a.gas},
		[]string{b.soilType, b.category, b.process, b.gas})
}

func (a key) addTo(p *table.Panel) int {
	return p.Add(a.region, a.soilType, a.category, a.process, a.gas)
}

// series is a series of emissions, with the series of other tables that it is gathered from.
type series struct {
	key
	terms []term
	// area is nil unless a flux gives it.
	area []float64
	// given is the notation key that a flux gives each year, if any does.
	given func(year int) string
	// potential is nil for CO2.
	potential *float64

	partOf stage.Whole
	// whole is the series that partOf names. It is nil if the land has no such series.
	whole *series
	parts []*series

	mass, co2e []float64
	notation   []int32
}

// term is one series of a flux.
type term struct {
	values  []float64
	measure stage.Measure
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	byKey := newGathered(len(s.Fluxes))
	for _, flux := range s.Fluxes {
		if err := gather(flux, c.Panel(flux.Table), s.Years, byKey); err != nil {
			return stage.Kernel{}, err
		}
	}
	all := byKey.sorted()
	for _, part := range all {
		part.findWhole(byKey)
	}
	if err := bindPotentials(c, all); err != nil {
		return stage.Kernel{}, err
	}

	name := emissionsTable
	if s.SoilOnly {
		name = soilTable
	}
	k := newKernel(c, name, s.Years, all)
	c.Write(k.out)
	if !s.SoilOnly {
		c.Write(k.subtotals.out)
	}
	return stage.Kernel{Compute: k.compute, Explain: k.explain}, nil
}

// gather adds each series of a flux to the series of emissions that it belongs to.
func gather(flux stage.Flux, from *table.Panel, years table.Span, byKey *gathered) error {
	if from.Count() > 0 && from.Years != years {
		return fmt.Errorf("%s is a source of emissions, so it must have the years %d to %d of the run",
			flux.Table, years.First, years.Last)
	}
	regions := labelsOf(from, "region", "")
	soilTypes := labelsOf(from, "soil_type", flux.SoilType)
	categories := func(int) string { return flux.Category }
	if flux.Category == "" {
		categories = from.Labels("category").At
	}
	values := numbersOf(from, flux.Column)
	areas := numbersOf(from, flux.Area)
	for _, i := range chosenSeries(from, flux.Where) {
		at := key{
			region:   regions(i),
			soilType: soilTypes(i),
			category: categories(i),
			process:  flux.Process,
			gas:      flux.Gas,
		}
		s := byKey.findOrAdd(at)
		s.partOf = cmp.Or(s.partOf, flux.PartOf)
		if values.All != nil {
			s.terms = byKey.terms.Append(s.terms, term{values.Of(i), flux.Measure})
		}
		if areas.All != nil {
			s.area = areas.Of(i)
		}
		if flux.Notation != "" && from.Notes(flux.Notation).Codes != nil {
			keys := from.Notes(flux.Notation)
			s.given = func(year int) string { return keys.At(i*years.Len() + year) }
		}
	}
	return nil
}

// labelsOf returns a function that gives each series' label, or a default if there is no such column.
func labelsOf(p *table.Panel, column, otherwise string) func(series int) string {
	if p.Schema().Index(column) < 0 {
		return func(int) string { return otherwise }
	}
	return p.Labels(column).At
}

// numbersOf returns a column, or one of NULLs for no name.
func numbersOf(p *table.Panel, column string) table.Series {
	if column == "" {
		return table.Series{}
	}
	return p.Values(column)
}

// chosenSeries returns the series that have all the given labels.
func chosenSeries(p *table.Panel, where map[string]string) []int {
	chosen := make([]int, p.Count())
	for i := range chosen {
		chosen[i] = i
	}
	for column, label := range where {
		labels := p.Labels(column)
		chosen = slices.DeleteFunc(chosen, func(i int) bool { return labels.At(i) != label })
	}
	return chosen
}

func (s *series) isPart() bool { return s.partOf != stage.Whole{} }

func (s *series) findWhole(byKey *gathered) {
	if !s.isPart() {
		return
	}
	at := s.key
	at.category = s.partOf.Category
	at.process = s.partOf.Process
	s.whole = byKey.find(at)
	if s.whole != nil {
		s.whole.parts = append(s.whole.parts, s)
	}
}

// bindPotentials gives each series of another gas than CO2 its global warming potential.
func bindPotentials(c *stage.Context, all []*series) error {
	matcher := c.Coefficients.Matcher("", potential)
	byGas := map[string]*float64{}
	for _, s := range all {
		if s.gas == stage.CO2 {
			continue
		}
		if _, known := byGas[s.gas]; !known {
			row, err := matcher.Find(coefficient.Subject{Is: coefficient.Where{"gas": s.gas}})
			if err != nil {
				return fault.Newf("there is no global warming potential for the gas %q", s.gas).
					WithHint("give it a row in the file that stages.other_gases.gwp names")
			}
			byGas[s.gas] = &row.Value
		}
		s.potential = byGas[s.gas]
	}
	return nil
}
