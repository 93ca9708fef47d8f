package compare

import (
	"context"
	"math"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// A run is far from a series if, over the last recentYears of it that both have, their means differ by more
// than FarShare of the mean size of the reported figures.
const (
	FarShare    = 0.25
	recentYears = 10
)

// Far returns the comparison with the newest reported series if the run is far from it, and else nil.
// A series without national figures is judged by each region, and the one with the largest gap is returned.
func Far(ctx context.Context, s *store.Store, run manifest.Run) (*Row, error) {
	all, err := readSeries(ctx, s, run)
	if err != nil {
		return nil, err
	}
	name := newest(all)
	var farthest *Row
	for _, series := range all {
		if series.name != name {
			continue
		}
		row, isFar := series.recent()
		if isFar && (farthest == nil || math.Abs(row.Gap) > math.Abs(farthest.Gap)) {
			farthest = row
		}
		if row != nil && series.region == "" {
			break
		}
	}
	return farthest, nil
}

// newest names the series that reaches the latest year, among those that have anything in common with the
// run. Of several, it takes the last by name, as Submission 2026 follows Submission 2025.
func newest(all []*series) (name string) {
	latest := 0
	for _, s := range all {
		if row, _ := s.recent(); row == nil {
			continue
		}
		for _, pairs := range s.pairs {
			if year := pairs[len(pairs)-1].year; year >= latest {
				latest = year
				name = s.name
			}
		}
	}
	return name
}

// recent compares the last years of the first quantity that both have. It returns nil if there is none.
func (s *series) recent() (row *Row, isFar bool) {
	for _, sum := range catalog.EmissionSums() {
		pairs := s.compared(sum.Name, allYears)
		if pairs == nil {
			continue
		}
		pairs = pairs[max(0, len(pairs)-recentYears):]
		size := 0.0
		for _, p := range pairs {
			size += math.Abs(p.theirs) / float64(len(pairs))
		}
		r, _ := s.mean(sum.Name, table.Span{First: pairs[0].year, Last: pairs[len(pairs)-1].year})
		return &r, math.Abs(r.Gap) > FarShare*size
	}
	return nil, false
}
