package store_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

func TestAPanelIsStoredAsItsRowsAre(t *testing.T) {
	s := storetest.Lock(t, t.TempDir())
	random := rand.New(rand.NewPCG(1, 1))
	for _, series := range []int{0, 1, 5500} { // the last has a series that spans two row groups
		p := table.NewPanel("emissions", table.Span{First: 1922, Last: 2024})
		for i := range series {
			p.Add(fmt.Sprint("r", i/4), "", "4.A", fmt.Sprint("process", i%4), "CO2")
		}
		mass := p.Make("mass_t").All
		for row := range mass {
			mass[row] = random.NormFloat64()
			if row%103 == 0 {
				mass[row] = table.Null()
			}
		}
		if series > 1 { // else these columns are left out
			copy(p.Make("co2e_t").All, mass)
			p.MakeNotes("notation").Set(103, "NE")
		}

		rows := p.Rows()
		part, err := s.Put(p, rows.Hash())
		storetest.Must(t, err)
		got, err := s.Get(part)
		storetest.Must(t, err)
		if got.Hash() != part.Content {
			t.Errorf("%d series: the table changed", series)
		}
		if again, _ := s.Put(rows, rows.Hash()); again != part {
			t.Errorf("%d series: the rows gave other bytes", series)
		}
	}
}

func TestOnlyNoiseIsLeftUncompressed(t *testing.T) {
	s := storetest.Lock(t, t.TempDir())
	random := rand.New(rand.NewPCG(1, 2))
	kinds := map[string]struct {
		value     func(row int) float64
		mostBytes float64 // a row
	}{
		"constant": {func(int) float64 { return 0.1 }, 0.1},
		"repeated": {func(row int) float64 { return 1 / float64(1+row%50) }, 0.1},
		"round":    {func(int) float64 { return float64(4096 + random.IntN(4096)) }, 2.1},
		"computed": {func(int) float64 { return 1 + random.Float64() }, 7.1},
		// The exponent has long runs in the middle of a page, where it is sampled, and none at the ends.
		"uneven": {func(row int) float64 {
			if at := row % 32_000; at > 10_000 && at < 20_000 {
				return 1 + random.Float64()
			}
			return random.NormFloat64()
		}, 8.1},
		// The second page has no noise where the first has.
		"settling": {func(row int) float64 { return 1 + random.Float64()*float64(max(0, 1-row/32_000)) }, 3.3},
		"signed":   {func(int) float64 { return random.NormFloat64() }, 8.1},
	}
	for _, name := range slices.Sorted(maps.Keys(kinds)) {
		p := table.NewPanel("emissions", table.Span{First: 1925, Last: 2024})
		for i := range 700 { // two whole pages, and a part of one
			p.Add(fmt.Sprint("r", i), "", "4.A", "biomass", "CO2")
		}
		mass := p.Make("mass_t").All
		for row := range mass {
			mass[row] = kinds[name].value(row)
		}

		part, err := s.Put(p, p.Rows().Hash())
		storetest.Must(t, err)
		got, err := s.Get(part)
		storetest.Must(t, err)
		if got.Hash() != part.Content {
			t.Errorf("%s numbers changed", name)
		}
		const otherColumns = 20_000
		if perRow := float64(part.Bytes-otherColumns) / float64(len(mass)); perRow > kinds[name].mostBytes {
			t.Errorf("%s numbers take %.2f bytes each", name, perRow)
		}
	}
}
