package disturbances

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/allocation"
)

// event is a row of the input.
type event struct {
	row   int
	year  int
	agent string
	// where is empty in the columns that the row is a total over.
	where stage.Stratum

	// The input's cells, which may be NULL.
	area, volume, salvage *float64
	// killedShare is nil if the agent has none, or if the row needs none.
	killedShare *float64

	// pieces lists the rows of split_drain that it covers. Its rows of the output follow one another from first.
	pieces []int
	first  int
}

// readEvents returns the rows of the input, by year and agent. The inventory may be nil.
func readEvents(given, inventory *table.Table) []*event {
	stratumOf := allocation.RowStrata(cmp.Or(inventory, given), given)
	events := make([]*event, given.Len())
	for row, year := range given.Ints("year") {
		events[row] = &event{
			row:     row,
			year:    int(year),
			agent:   agentOf(given.Text(row, "agent")),
			where:   stratumOf(row),
			area:    &given.Floats("area_ha")[row],
			volume:  &given.Floats("volume_m3")[row],
			salvage: &given.Floats("salvage_m3")[row],
		}
	}
	slices.SortStableFunc(events, func(a, b *event) int {
		return cmp.Or(cmp.Compare(a.year, b.year), cmp.Compare(a.agent, b.agent))
	})
	return events
}

func check(_ placeSettings, c *stage.Context) error {
	given := c.Table(inputTable)
	if given == nil {
		return nil
	}
	return checkEvents(given, readEvents(given, c.Table("inventory")), c.Faulty[inputTable]).Err()
}

// checkEvents finds the rows that contradict themselves. Where the file is faulty, an empty cell may
// be one that could not be read.
func checkEvents(given *table.Table, events []*event, isFaulty bool) (faults fault.List) {
	for _, e := range events {
		isEmpty := table.IsNull(*e.area) && table.IsNull(*e.volume) && table.IsNull(*e.salvage)
		if isEmpty && !isFaulty {
			faults.Add(stage.FaultAt(given, e.row, "volume_m3", "the row has no figure").
				WithHint("give area_ha, volume_m3 or salvage_m3, or remove the row"))
		}
		if *e.salvage > *e.volume {
			faults.Add(stage.FaultAt(given, e.row, "salvage_m3", "is %.6g, but only %.6g m3 were killed",
				*e.salvage, *e.volume).
				WithHint("correct the figures; a later year's salvage belongs in the drain's salvage_m3"))
		}
	}
	return faults
}

// named fills the columns that an allocated row leaves empty with the names that an inventory
// without those columns has.
func named(s stage.Stratum) stage.Stratum {
	return stage.Stratum{
		Region:   cmp.Or(s.Region, stage.All),
		SoilType: cmp.Or(s.SoilType, stage.Mineral),
		Species:  cmp.Or(s.Species, stage.All),
		AgeClass: cmp.Or(s.AgeClass, stage.All),
	}
}

// describe names the strata of a row for a message.
func describe(s stage.Stratum) string {
	names := []string{s.Region, s.SoilType, s.Species, s.AgeClass}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	return cmp.Or(strings.Join(names, ", "), "the whole country")
}
