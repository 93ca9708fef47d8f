package catalog_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/schemas"
)

func TestEveryReportedEmissionIsASumOverEmissions(t *testing.T) {
	schema := schemas.Named("reported")
	allowed := slices.DeleteFunc(slices.Clone(schema.Columns[schema.Index("quantity")].Values), func(name string) bool {
		return !strings.Contains(name, "_co2")
	})
	var sums []string
	for _, sum := range catalog.EmissionSums() {
		sums = append(sums, sum.Name)
		for _, part := range sum.Parts {
			if !slices.Contains(allowed, part) {
				t.Errorf("%s has the unknown part %s", sum.Name, part)
			}
		}
	}
	slices.Sort(allowed)
	slices.Sort(sums)
	if !slices.Equal(sums, allowed) {
		t.Errorf("the sums are %v, and reported takes %v", sums, allowed)
	}
}

func TestRunAgainstReportedOnPaper(t *testing.T) {
	type emission struct {
		Year     int     `col:"year"`
		SoilType string  `col:"soil_type"`
		Category string  `col:"category"`
		Process  string  `col:"process"`
		Gas      string  `col:"gas"`
		CO2e     float64 `col:"co2e_t"`
		Notation string  `col:"notation"`
	}
	type reported struct {
		Year     int     `col:"year"`
		Quantity string  `col:"quantity"`
		Value    float64 `col:"value"`
	}
	type interval struct {
		Year      int     `col:"year"`
		Breakdown string  `col:"breakdown"`
		Category  string  `col:"category"`
		Process   string  `col:"process"`
		Gas       string  `col:"gas"`
		Low       float64 `col:"p025"`
		High      float64 `col:"p975"`
	}
	s := storetest.Lock(t, t.TempDir())
	storetest.Publish(t, s, "run",
		table.FromStructs("emissions", []emission{
			{2000, "mineral", "4.A", "biomass", "CO2", -100, ""},
			{2000, "mineral", "4.A", "mineral_soil", "CO2", table.Null(), "NE"},
			{2000, "mineral", "4.B.2.a", "biomass", "CO2", 30, ""},
			{2000, "mineral", "4.A", "fertiliser", "N2O", table.Null(), "NO"},
			{2000, "mineral", "4.A", "fire", "CH4", 2, ""},
		}),
		table.FromStructs("reported", []reported{
			{2000, "net_co2e_t", -70},
			{2000, "biomass_co2_t", -60},
			{2000, "mineral_soil_co2_t", -20},
			{2000, "drainage_co2e_t", 7},
			{2000, "drainage_ch4_co2e_t", 3},
			{2000, "fertiliser_co2e_t", 1},
			{2000, "forest_and_deforestation_co2_t", -85},
			{2000, "volume_m3", 1000},
		}),
		table.FromStructs("uncertainty_emissions", []interval{
			{2000, "process", "", "biomass", "CO2", -90, -50},
			{2000, "category_process", "4.A", "biomass", "CO2", -110, -90},
		}),
	)
	const query = "SELECT concat_ws(' ', ours, theirs, gap, p025, inside, left_out, '/', not_estimated) " +
		"FROM run_against_reported WHERE quantity = "
	for quantity, want := range map[string]string{
		// The CH4 of drainage is inside drainage, and is taken out once.
		"net_co2e_t": "-98.0 -57.0 -41.0 drainage_co2e_t, mineral_soil_co2_t / mineralisation_co2e_t",
		// The interval of all biomass includes the cleared land's, so it is not that of the forest's.
		"biomass_co2_t":                  "-100.0 -60.0 -40.0 -110.0 false /",
		"forest_and_deforestation_co2_t": "-70.0 -65.0 -5.0 -90.0 true mineral_soil_co2_t /",
		"mineral_soil_co2_t":             "-20.0 /",
		"fertiliser_co2e_t":              "0.0 1.0 -1.0 /",
	} {
		expect(t, s, "", query+"'"+quantity+"'", want)
	}
	expect(t, s, "", "SELECT count(*) FROM run_against_reported", "7")
	expect(t, s, "", "SELECT list(p025 ORDER BY p025) FILTER (inside IS NOT NULL) FROM history.run_against_reported",
		"[-110.0, -90.0]")
	refresh(t, s)
	if rows := stock(t, catalogOf(s), "SELECT count(gap) FROM run_against_reported"); rows != "4" {
		t.Errorf("the catalog file compares %s figures, want 4", rows)
	}
}
