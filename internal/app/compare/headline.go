package compare

import (
	"context"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Headlines returns a row for each reported series: the first quantity that it has in common with the run, over all
// their years. That is the nation's, or else the first region's.
func Headlines(ctx context.Context, s *store.Store, run manifest.Run) (rows []Row, err error) {
	all, err := readSeries(ctx, s, run)
	done := map[string]bool{}
	for _, series := range all {
		for _, sum := range catalog.EmissionSums() {
			if row, ok := series.mean(sum.Name, allYears); ok && !done[series.name] {
				rows = append(rows, row)
				done[series.name] = true
			}
		}
	}
	return rows, err
}
