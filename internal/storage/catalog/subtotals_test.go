package catalog_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

func TestTheNationsCO2OfManyBatchesIsTheSumOfItsEmissions(t *testing.T) {
	var inventory strings.Builder
	inventory.WriteString(projecttest.InventoryHeader)
	for region := range 4500 {
		fmt.Fprintf(&inventory, "a,2000,2000,r%d,pine,10,1000\n", region)
		fmt.Fprintf(&inventory, "b,2010,2010,r%d,pine,10,%d\n", region, 1100+region%7)
	}
	s := storetest.Lock(t, t.TempDir())
	run := projecttest.Stock(inventory.String()).Store(t, s, "stages.biomass={factors: lehtonen2004, stand_age: 60}")
	if batches := len(run.Tables["emission_subtotals"]); batches < 3 {
		t.Fatalf("the run has only %d batches", batches)
	}

	const agreeing = `SELECT count(*) FROM national_co2 JOIN (
		SELECT year, sum(co2e_t) AS total FROM emissions GROUP BY year
	) USING (year) WHERE abs(biomass_co2_t / total - 1) < 1e-12 AND abs(net_co2_t / total - 1) < 1e-12`
	expect(t, s, run.ID, agreeing, "10")

	copied, err := catalog.CopyOf(s, run.ID, false)
	storetest.Must(t, err)
	path := filepath.Join(t.TempDir(), "copy.duckdb")
	storetest.Must(t, copied.WriteDatabase(path))
	storetest.Must(t, os.Remove(s.ObjectPath(run.Tables["emission_subtotals"][0])))
	if got := stock(t, path, agreeing); got != "10" {
		t.Errorf("without the warehouse, the copy agrees in %s years, want 10", got)
	}
}
