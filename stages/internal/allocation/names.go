package allocation

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// RowStrata returns a function that gives the stratum columns of a table's row as the allocation
// reads them beside the input inventory. A column that the row is a total over is empty.
func RowStrata(inventory, t *table.Table) func(row int) stage.Stratum {
	n := newNames(inventory, t)
	cellOf := n.cells(t)
	return func(row int) stage.Stratum {
		c := cellOf(row)
		return stage.Stratum{
			Region:   n.name(region, c[region]),
			SoilType: n.name(soilType, c[soilType]),
			Species:  n.name(species, c[species]),
			AgeClass: n.name(ageClass, c[ageClass]),
		}
	}
}

// ReferenceYear returns the year at which a row of the input inventory stands.
func ReferenceYear(inventory *table.Table, row int) int {
	m := measure{
		first:     inventory.Ints("first_year"),
		last:      inventory.Ints("last_year"),
		reference: inventory.Ints("reference_year"),
	}
	return m.year(int32(row))
}
