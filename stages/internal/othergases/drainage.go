package othergases

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/ghg"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

const drainageTable = "drainage_gases"

// site is the drained soil of one type in a region.
type site struct {
	name string
	// areas points at its hectares in each year. It is nil where they are not known.
	areas []*float64

	landCH4, ditchCH4, ditchFraction, n2o *float64
}

// drainedSeries is a series of the output.
type drainedSeries struct {
	portion
	site *site
}

type drainage struct {
	out                          *table.Panel
	series                       []drainedSeries
	area, landCH4, ditchCH4, n2o table.Series
}

// noArea stands for a site type that has no row in a year in which others have.
var noArea float64

func (b *binder) bindDrainage(lands []*land) *drainage {
	sites := b.sitesOfSoilStage()
	if given := b.context.Table("drained_area"); given != nil {
		sites = b.sitesOfInput(given, lands)
	}

	d := &drainage{out: b.context.NewPanel(drainageTable, b.Years)}
	for _, l := range lands {
		if l.SoilType != stage.Organic {
			continue
		}
		own := sites[l.Region]
		for _, s := range own {
			b.bindSiteFactors(s, l.Place)
		}
		if own == nil {
			own = []*site{b.newSite(stage.All)}
		}
		for i, c := range l.categories {
			for _, s := range own {
				d.out.Add(l.Region, l.SoilType, c.code, s.name)
				d.series = append(d.series, drainedSeries{portion{l, i}, s})
			}
		}
	}
	d.area = annual.MakeNull(d.out, "area_ha")
	d.landCH4 = annual.MakeNull(d.out, "land_ch4_t")
	d.ditchCH4 = annual.MakeNull(d.out, "ditch_ch4_t")
	d.n2o = annual.MakeNull(d.out, "n2o_t")
	b.context.Write(d.out)
	return d
}

func (b *binder) newSite(name string) *site {
	return &site{name: name, areas: make([]*float64, b.Years.Len())}
}

// sitesOfSoilStage returns the drained sites of the table organic_soil, by region.
func (b *binder) sitesOfSoilStage() map[string][]*site {
	soil := b.context.Panel("organic_soil")
	if soil == nil {
		return nil
	}
	sites := map[string][]*site{}
	for i := range soil.Count() {
		if soil.Labels("drainage").At(i) != "drained" {
			continue
		}
		s := b.newSite(soil.Labels("site_type").At(i))
		areas := soil.Values("area_ha").Of(i)
		for y := range areas {
			s.areas[y] = &areas[y]
		}
		region := soil.Labels("region").At(i)
		sites[region] = append(sites[region], s)
	}
	return sites
}

// sitesOfInput returns the sites of the input drained_area, by region.
func (b *binder) sitesOfInput(given *table.Table, lands []*land) map[string][]*site {
	hasPeat := map[string]bool{}
	for _, l := range lands {
		hasPeat[l.Region] = hasPeat[l.Region] || l.SoilType == stage.Organic
	}

	sites := map[string][]*site{}
	areas := given.Floats("area_ha")
	for row, year := range given.Ints("year") {
		region := given.Text(row, "region")
		name := given.Text(row, "site_type")
		if !hasPeat[region] && areas[row] > 0 {
			b.faults.Add(stage.FaultAt(given, row, "region", "%q has no area on organic soil", region).
				WithHint("correct the name, or give the inventories by soil_type"))
		}
		if int(year) < b.Years.First || int(year) > b.LastData {
			continue
		}
		i := slices.IndexFunc(sites[region], func(s *site) bool { return s.name == name })
		if i < 0 {
			i = len(sites[region])
			sites[region] = append(sites[region], b.newSite(name))
		}
		sites[region][i].areas[int(year)-b.Years.First] = &areas[row]
	}
	for _, own := range sites {
		b.completeYears(own)
	}
	return sites
}

// completeYears gives no area to the sites that a known year of their region lacks. Projected years
// keep the areas of the last year of data.
func (b *binder) completeYears(sites []*site) {
	for y := range b.Years.Len() {
		isKnown := slices.ContainsFunc(sites, func(s *site) bool { return s.areas[y] != nil })
		for _, s := range sites {
			if b.Years.First+y > b.LastData {
				s.areas[y] = s.areas[y-1]
			} else if isKnown && s.areas[y] == nil {
				s.areas[y] = &noArea
			}
		}
	}
}

func (b *binder) bindSiteFactors(s *site, at stage.Place) {
	subject := b.subject(at).With("site_type", s.name)
	factor := func(parameter string) *float64 {
		matcher := b.finder.Matcher(parameter)
		if rows, err := matcher.Variants(subject); err == nil && rows == nil {
			f := fault.Newf("there is no %s for the site type %q of inputs.drained_area", parameter, s.name)
			f.Column = configKey + ".factors"
			b.faults.Add(f.WithHint("give a file with a row for it, or use %s",
				fault.Names(matcher.Offered("site_type"))))
			return nil
		}
		return b.factor(parameter, subject)
	}
	s.landCH4 = factor(landCH4)
	s.ditchCH4 = factor(ditchCH4)
	s.ditchFraction = factor(ditchFraction)
	s.n2o = factor(drainedN2O)
}

func (d *drainage) compute() {
	for i, s := range d.series {
		for y, hectares := range s.site.areas {
			if y == 0 || hectares == nil {
				continue
			}
			factors := ghg.Drainage{
				LandCH4:       *s.site.landCH4,
				DitchCH4:      *s.site.ditchCH4,
				DitchFraction: *s.site.ditchFraction,
				N2O:           *s.site.n2o,
			}
			area := *hectares * s.share(y)
			d.area.Of(i)[y] = area
			d.landCH4.Of(i)[y], d.ditchCH4.Of(i)[y], d.n2o.Of(i)[y] = factors.Emit(area)
		}
	}
}

func (d *drainage) explain(column string, row int) *derivation.Term {
	i, y := d.out.Locate(row)
	s := d.series[i]
	area := derivation.Cell(&d.area.All[row])
	ditches := derivation.Cell(s.site.ditchFraction)
	switch column {
	case "land_ch4_t":
		between := derivation.Sub(derivation.Number(1), ditches)
		return overThousand(derivation.Mul(area, between, derivation.Cell(s.site.landCH4)))
	case "ditch_ch4_t":
		return overThousand(derivation.Mul(area, ditches, derivation.Cell(s.site.ditchCH4)))
	case "n2o_t":
		return overThousand(derivation.Mul(area, derivation.Cell(s.site.n2o), n2oPerNitrogen()))
	}
	if s.site.areas[y] == &noArea {
		return derivation.Say("The site type has no row in this year.", derivation.Number(0))
	}
	return s.explain(derivation.Cell(s.site.areas[y]), y)
}
