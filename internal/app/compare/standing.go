package compare

import (
	"context"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Standing is how a run stands against the reported series of the nation or of one region.
type Standing struct {
	// Recent compares the last years of the newest series, and Last the last of them.
	Recent, Last Row
	// IsFar judges Recent as Far does.
	IsFar bool
	// Whole is the last year of the newest series that also gives some parts of it, and Parts compares those.
	Whole Row
	Parts []Row
	// Rows compares each quantity of each series over its last years.
	Rows []Row
}

// Standings compares the years up to one. The nation's standing is under the empty name.
func Standings(ctx context.Context, s *store.Store, run manifest.Run, lastYear int) (map[string]*Standing, error) {
	standings := map[string]*Standing{}
	all, err := readSeries(ctx, s, run)
	byRegion := map[string][]*series{}
	for _, series := range all {
		series.dropAfter(lastYear)
		if row, _ := series.recent(); row != nil {
			byRegion[series.region] = append(byRegion[series.region], series)
		}
	}
	for region, ofRegion := range byRegion {
		standings[region] = standingOf(ofRegion)
	}
	return standings, err
}

func (s *series) dropAfter(year int) {
	for quantity, pairs := range s.pairs {
		s.pairs[quantity] = slices.DeleteFunc(pairs, func(p pair) bool { return p.year > year })
	}
	maps.DeleteFunc(s.pairs, func(_ string, pairs []pair) bool { return len(pairs) == 0 })
}

// standingOf takes the series of one place, each of which has something in common with the run.
func standingOf(all []*series) *Standing {
	standing := &Standing{}
	for len(all) > 0 {
		name := newest(all)
		i := slices.IndexFunc(all, func(s *series) bool { return s.name == name })
		standing.add(all[i])
		all = slices.Delete(all, i, i+1)
	}
	return standing
}

// add takes the series from the newest to the oldest.
func (st *Standing) add(s *series) {
	recent, isFar := s.recent()
	year := table.Span{First: slices.Max(recent.Years), Last: slices.Max(recent.Years)}
	last, _ := s.mean(recent.Quantity, year)
	if st.Rows == nil {
		st.Recent = *recent
		st.Last = last
		st.IsFar = isFar
	}
	if st.Parts == nil {
		st.Whole = last
		for _, name := range catalog.EmissionSumNamed(last.Quantity).Parts {
			if part, ok := s.mean(name, year); ok {
				st.Parts = append(st.Parts, part)
			}
		}
	}
	for _, sum := range catalog.EmissionSums() {
		if pairs := s.compared(sum.Name, allYears); pairs != nil {
			first := pairs[max(0, len(pairs)-recentYears)].year
			row, _ := s.mean(sum.Name, table.Span{First: first, Last: allYears.Last})
			st.Rows = append(st.Rows, row)
		}
	}
}
