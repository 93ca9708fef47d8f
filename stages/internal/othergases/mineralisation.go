package othergases

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/ghg"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

const mineralisationTable = "mineralisation_n2o"

// mineralSoil is that of one category in a region.
type mineralSoil struct {
	// series is its series of soil_emissions.
	series int
	// area is nil if it is not known.
	area []float64

	carbonToNitrogen, directN2O, leachedFraction, leachedN2O *float64
}

// mineralisation takes the losses of carbon as they are reported, whichever method estimated them.
type mineralisation struct {
	in, out *table.Panel
	soils   []mineralSoil

	area, carbon, nitrogen, leached, direct, leaching table.Series
}

type categoryKey struct {
	stage.Place
	code string
}

func (b *binder) bindMineralisation(lands []*land) *mineralisation {
	areas := b.categoryAreas(lands)
	m := &mineralisation{in: b.context.Panel("soil_emissions"), out: b.context.NewPanel(mineralisationTable, b.Years)}
	for i := range m.in.Count() {
		key := categoryKey{placeOf(m.in, i), m.in.Labels("category").At(i)}
		if key.SoilType != stage.Mineral || m.in.Labels("process").At(i) != stage.MineralSoil {
			continue
		}
		subject := b.subject(key.Place).With("category", key.code)
		m.out.Add(key.Region, key.SoilType, key.code)
		m.soils = append(m.soils, mineralSoil{
			series:           i,
			area:             areas[key],
			carbonToNitrogen: b.factor(carbonToNitrogen, subject),
			directN2O:        b.factor(directN2O, subject),
			leachedFraction:  b.factor(leachedFraction, subject),
			leachedN2O:       b.factor(leachedN2O, subject),
		})
	}
	m.area = annual.MakeNull(m.out, "area_ha")
	m.carbon = annual.MakeNull(m.out, "carbon_lost_t")
	m.nitrogen = annual.MakeNull(m.out, "nitrogen_t")
	m.leached = annual.MakeNull(m.out, "leached_t")
	m.direct = annual.MakeNull(m.out, "direct_n2o_t")
	m.leaching = annual.MakeNull(m.out, "leaching_n2o_t")
	m.out.MakeNotes("notation")
	b.context.Write(m.out)
	return m
}

// categoryAreas returns the area of each category of forest and of cleared land.
func (b *binder) categoryAreas(lands []*land) map[categoryKey][]float64 {
	areas := map[categoryKey][]float64{}
	for _, l := range lands {
		for _, c := range l.categories {
			areas[categoryKey{l.Place, c.code}] = c.area
		}
	}
	if cleared := b.context.Panel("deforestation"); cleared != nil {
		for i := range cleared.Count() {
			code := stage.CategoryOfCleared(cleared.Labels("to_use").At(i))
			areas[categoryKey{placeOf(cleared, i), code}] = cleared.Values("in_transition_ha").Of(i)
		}
	}
	return areas
}

// netCO2 returns a soil's net emission in a year, which is 0 where it does not occur, and its notation key.
func (m *mineralisation) netCO2(s *mineralSoil, y int) (mass float64, notation string) {
	if masses := m.in.Values("mass_t").Of(s.series); masses != nil && !table.IsNull(masses[y]) {
		return masses[y], ""
	}
	notation = m.in.Notes("notation").At(s.series*m.in.Years.Len() + y)
	if notation == stage.NotOccurring {
		return 0, notation
	}
	return table.Null(), notation
}

func (m *mineralisation) compute() {
	years := m.out.Years.Len()
	notations := m.out.Notes("notation")
	for i := range m.soils {
		s := &m.soils[i]
		for y := 1; y < years; y++ {
			row := i*years + y
			netCO2, notation := m.netCO2(s, y)
			carbon, nitrogen := ghg.Mineralised(netCO2, *s.carbonToNitrogen)
			leached := nitrogen * *s.leachedFraction

			notations.Set(row, notation)
			m.carbon.All[row] = carbon
			m.nitrogen.All[row] = nitrogen
			m.leached.All[row] = leached
			m.direct.All[row] = ghg.N2O(nitrogen, *s.directN2O)
			m.leaching.All[row] = ghg.N2O(leached, *s.leachedN2O)
			if s.area != nil {
				m.area.All[row] = s.area[y]
			}
		}
	}
}

func (m *mineralisation) explain(column string, row int) *derivation.Term {
	i, y := m.out.Locate(row)
	s := &m.soils[i]
	switch column {
	case "area_ha":
		return derivation.Cell(&s.area[y])
	case "nitrogen_t":
		return derivation.Div(derivation.Cell(&m.carbon.All[row]), derivation.Cell(s.carbonToNitrogen))
	case "leached_t":
		return derivation.Mul(derivation.Cell(&m.nitrogen.All[row]), derivation.Cell(s.leachedFraction))
	case "direct_n2o_t":
		return explainN2O(&m.nitrogen.All[row], s.directN2O)
	case "leaching_n2o_t":
		return explainN2O(&m.leached.All[row], s.leachedN2O)
	}
	if _, notation := m.netCO2(s, y); notation != "" {
		return derivation.Say("The soil has no change of carbon to report.", derivation.Number(0))
	}
	emitted := derivation.NotNegative(derivation.Cell(&m.in.Values("mass_t").Of(s.series)[y]))
	return derivation.Say("The carbon in the mineral soil's net emission. A gain counts as no loss.",
		derivation.Div(emitted, derivation.Number(ghg.CO2PerCarbon).As("(44/12)")))
}
