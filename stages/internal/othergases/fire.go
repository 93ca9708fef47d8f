package othergases

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/ghg"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

const fireTable = "fire_gases"

// fuelColumns names the pools of the table fire.
var fuelColumns = []string{"trees_t", "dead_wood_t", "litter_t"}

// burning is the fires of one agent on one category of a land.
type burning struct {
	portion
	// area is nil if it is not known, and fuels has the carbon of each pool that is.
	area  []float64
	fuels [][]float64

	carbonFraction, ch4, n2o *float64
}

type fires struct {
	out                             *table.Panel
	series                          []burning
	area, carbon, dryMass, ch4, n2o table.Series
}

func (b *binder) bindFires(lands []*land) *fires {
	burnt := b.context.Panel("fire")
	byPlace := map[stage.Place][]int{}
	for i := 0; burnt != nil && i < burnt.Count(); i++ {
		at := placeOf(burnt, i)
		byPlace[at] = append(byPlace[at], i)
	}

	f := &fires{out: b.context.NewPanel(fireTable, b.Years)}
	for _, l := range lands {
		for i, c := range l.categories {
			if byPlace[l.Place] == nil {
				f.out.Add(l.Region, l.SoilType, c.code, "fire")
				f.series = append(f.series, burning{portion: portion{l, i}})
			}
			for _, series := range byPlace[l.Place] {
				f.out.Add(l.Region, l.SoilType, c.code, burnt.Labels("agent").At(series))
				f.series = append(f.series, b.bindBurning(portion{l, i}, burnt, series))
			}
		}
	}
	f.area = annual.MakeNull(f.out, "area_ha")
	f.carbon = annual.MakeNull(f.out, "carbon_t")
	f.dryMass = annual.MakeNull(f.out, "dry_mass_t")
	f.ch4 = annual.MakeNull(f.out, "ch4_t")
	f.n2o = annual.MakeNull(f.out, "n2o_t")
	b.context.Write(f.out)
	return f
}

func (b *binder) bindBurning(p portion, burnt *table.Panel, series int) burning {
	subject := b.subject(p.Place).With("agent", burnt.Labels("agent").At(series))
	s := burning{
		portion:        p,
		area:           burnt.Values("area_ha").Of(series),
		carbonFraction: b.factor(fuelCarbonFraction, subject),
		ch4:            b.factor(fireCH4, subject),
		n2o:            b.factor(fireN2O, subject),
	}
	for _, column := range fuelColumns {
		if fuel := burnt.Values(column).Of(series); fuel != nil {
			s.fuels = append(s.fuels, fuel)
		}
	}
	return s
}

func (f *fires) compute() {
	years := f.out.Years.Len()
	for i, s := range f.series {
		if s.fuels == nil {
			continue
		}
		for y := 1; y < years; y++ {
			share := s.share(y)
			carbon := table.Null()
			for _, fuel := range s.fuels {
				carbon = table.Add(carbon, fuel[y])
			}
			dryMass := carbon * share / *s.carbonFraction

			row := i*years + y
			f.carbon.All[row] = carbon * share
			f.dryMass.All[row] = dryMass
			f.ch4.All[row] = ghg.FromFire(dryMass, *s.ch4)
			f.n2o.All[row] = ghg.FromFire(dryMass, *s.n2o)
			if s.area != nil {
				f.area.All[row] = s.area[y] * share
			}
		}
	}
}

func (f *fires) explain(column string, row int) *derivation.Term {
	i, y := f.out.Locate(row)
	s := f.series[i]
	switch column {
	case "area_ha":
		return s.explain(derivation.Cell(&s.area[y]), y)
	case "dry_mass_t":
		return derivation.Div(derivation.Cell(&f.carbon.All[row]), derivation.Cell(s.carbonFraction))
	case "ch4_t":
		return overThousand(derivation.Mul(derivation.Cell(&f.dryMass.All[row]), derivation.Cell(s.ch4)))
	case "n2o_t":
		return overThousand(derivation.Mul(derivation.Cell(&f.dryMass.All[row]), derivation.Cell(s.n2o)))
	}
	var known []*derivation.Term
	for _, fuel := range s.fuels {
		if !table.IsNull(fuel[y]) {
			known = append(known, derivation.Cell(&fuel[y]))
		}
	}
	return s.explain(derivation.Add(known...), y)
}
