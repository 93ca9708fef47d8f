package growth

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"slices"
)

// review raises findings about years that rest on no interval, and about species
// that shrink by more than their drain.
func (k *kernel) review(c *stage.Context) {
	var last *family // the first of the last region
	for _, f := range k.families {
		if last != nil && f.stratum.Region == last.stratum.Region {
			continue
		}
		// A finding of several inventories names no region, so it need not be raised again.
		isAlike := last != nil && slices.Equal(f.years, last.years) && (f.index == nil) == (last.index == nil)
		if !isAlike || len(f.years) == 1 {
			k.reviewYears(c, f)
		}
		last = f
	}
	if k.drain != nil {
		k.reviewIncrements(c)
	}
}

func (k *kernel) reviewYears(c *stage.Context, f *family) {
	var beyond []int
	for year := k.Years.First; year <= k.Years.Last; year++ {
		if f.isBeyond(year) {
			beyond = append(beyond, year)
		}
	}
	switch {
	case beyond == nil:
	case len(f.years) == 1:
		finding := c.Warn("single_inventory",
			"%s has one inventory, so its stock is held constant and its change is no estimate", f.stratum.Region)
		finding.Region = f.stratum.Region
	default:
		rule := k.Extrapolation
		if rule == "increment" && f.index == nil {
			rule = "trend"
		}
		c.Warn("extrapolated", "%s: outside the inventories, so extrapolated (rule: %s)", fault.Years(beyond), rule)
	}
}

// reviewIncrements sums a species over the soils and age classes of a region.
func (k *kernel) reviewIncrements(c *stage.Context) {
	sums := map[string][]float64{}
	var species []string
	for i, f := range k.families {
		name := f.stratum.Species
		if sums[name] == nil {
			sums[name] = make([]float64, k.Years.Len())
			species = append(species, name)
		}
		sum := sums[name]
		for _, m := range f.members {
			volume := k.volume.Of(m.series)
			for t, increment := range k.increment.Of(m.series) {
				sum[t] += increment + 1e-9*volume[t] // rounding is no loss
			}
		}
		regionGoesOn := i+1 < len(k.families) && k.families[i+1].stratum.Region == f.stratum.Region
		if regionGoesOn {
			continue
		}
		for _, name := range species {
			if years := negativeYears(sums[name], k.Years); years != nil {
				finding := c.Warn("negative_increment",
					"%s in %s has a negative increment in %s: its stock fell by more than its drain",
					speciesInWords(name), f.stratum.Region, fault.Years(years))
				finding.Region = f.stratum.Region
			}
			clear(sums[name])
		}
	}
}

// speciesInWords words the species of inventories that give none.
func speciesInWords(name string) string {
	if name == stage.All {
		return "the forest"
	}
	return name
}

func negativeYears(values []float64, span table.Span) []int {
	var years []int
	for t, v := range values {
		if v < 0 {
			years = append(years, span.First+t)
		}
	}
	return years
}
