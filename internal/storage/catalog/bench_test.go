package catalog_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// BenchmarkManyParts uses three runs whose regional tables have 1000 parts each.
func BenchmarkManyParts(b *testing.B) {
	s := storetest.Lock(b, b.TempDir())
	national := table.NewPanel("national_budget", table.Span{First: 2000, Last: 2001})
	national.Add()
	tables := []table.Data{national}
	for _, name := range []string{"growing_stock", "biomass", "litter", "soil", "budget"} {
		for i := range 1000 {
			part := table.New(table.SchemaOf(name), 1)
			part.Texts("region").Set(0, fmt.Sprint("region ", i))
			tables = append(tables, part)
		}
	}
	run := storetest.Publish(b, s, "first", tables...)
	for _, id := range []string{"0000000a", "0000000b"} {
		run.ID = id
		storetest.Must(b, s.Save(run))
	}
	b.Run("refresh", func(b *testing.B) {
		for b.Loop() {
			_ = os.Remove(catalogOf(s))
			refresh(b, s)
		}
	})
	for name, query := range map[string]string{
		"national": "FROM national_budget",
		"region":   "FROM budget WHERE region = 'region 7'",
		"history":  "SELECT run_id, sum(net_co2_t) FROM history.budget GROUP BY ALL",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				reader, err := store.Open(s.Dir())
				storetest.Must(b, err)
				rows, err := catalog.Query(b.Context(), reader, "", query)
				storetest.Must(b, err)
				storetest.Must(b, errors.Join(rows.Print(io.Discard, render.CSV), rows.Close()))
			}
		})
	}
}
