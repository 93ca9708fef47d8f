package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const startYearsTable = "start_litter_years"

// startKey is what a row of start_litter_years is for. Either name may be empty.
type startKey struct{ region, origin string }

// readStartYears returns the years of each row of start_litter_years, which must be the run's own.
func readStartYears(s *settings, t *table.Table) (years map[startKey]table.Span, faults fault.List) {
	years = map[startKey]table.Span{}
	for row := range t.Len() {
		span := table.Span{First: int(t.Ints("first_year")[row]), Last: int(t.Ints("last_year")[row])}
		years[startKey{t.Text(row, "region"), t.Text(row, "origin")}] = span
		switch {
		case span.Last < span.First:
			faults.Add(stage.FaultAt(t, row, "last_year", "%d is before the first year, %d", span.Last, span.First).
				WithHint("swap them"))
		case span.First < s.Years.First || span.Last > s.LastData:
			faults.Add(stage.FaultAt(t, row, "first_year", "%d to %d is not within the years %d to %d",
				span.First, span.Last, s.Years.First, s.LastData).
				WithHint("choose years within the run's, or widen years in the config"))
		}
	}
	return years, faults
}

// bindStartYears gives each origin of each site's litter the years that start the soil, if any are given.
func bindStartYears(s *settings, c *stage.Context, sites []*site) fault.List {
	t := c.Table(startYearsTable)
	if t == nil {
		return nil
	}
	given, faults := readStartYears(s, t)
	yearsOf := func(region, origin string) table.Span {
		for _, key := range []startKey{{region, origin}, {"", origin}, {region, ""}, {"", ""}} {
			if years, ok := given[key]; ok {
				return years
			}
		}
		return s.StartLitter
	}

	isSite := map[string]bool{"": true}
	for _, site := range sites {
		isSite[site.region] = true
		site.streams = cloneStreams(site.streams)
		for _, st := range site.streams {
			for i := range st.inputs {
				input := &st.inputs[i]
				for _, origin := range input.origins {
					input.startYears = append(input.startYears, yearsOf(site.region, origin))
				}
			}
		}
	}
	for row := range t.Len() {
		if region := t.Text(row, "region"); !isSite[region] {
			faults.Add(stage.FaultAt(t, row, "region", "there is no litter on mineral soil in the region %q", region).
				WithHint("name it as the inventories do, or remove the row"))
		}
	}
	return faults
}

// hasStart reports whether all of a site's litter is known in some of its starting years.
func (k *kernel) hasStart(s *site, firstKnown int) bool {
	for _, st := range s.streams {
		for _, input := range st.inputs {
			if input.startYears == nil {
				return k.startYears(k.StartLitter, firstKnown).Len() > 0
			}
			for _, years := range input.startYears {
				if k.startYears(years, firstKnown).Len() < 1 {
					return false
				}
			}
		}
	}
	return true
}

// averageLitter sets meanLitter to that of stream j over its starting years.
func (k *kernel) averageLitter(s *site, j, firstKnown int) {
	st := &s.streams[j]
	k.meanLitter = pools{}
	if !st.startsByOrigin() {
		years := k.startYears(k.StartLitter, firstKnown)
		for y := years.First; y <= years.Last; y++ {
			k.meanLitter.add(&k.litter[j][y], 1/float64(years.Len()))
		}
		return
	}
	for _, input := range st.inputs {
		for i, position := range input.positions {
			years := k.startYears(input.startYears[i], firstKnown)
			for _, carbon := range s.series(position)[years.First : years.Last+1] {
				k.meanLitter.add(&input.class.shares, carbon/float64(years.Len()))
			}
		}
	}
}

// startsByOrigin reports whether each series of litter has starting years of its own.
func (s *stream) startsByOrigin() bool { return s.inputs[0].startYears != nil }
