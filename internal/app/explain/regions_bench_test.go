package explain

import (
	"fmt"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

// BenchmarkRegionalDisturbances has a national drain that is split among all regions, since each has a storm.
func BenchmarkRegionalDisturbances(b *testing.B) {
	var storms []string
	for i := range 1200 {
		storms = append(storms, fmt.Sprintf("r%04d,storm,0.05", i))
	}
	files := manyRegions().With("s.csv", yearly("year,region,agent,volume_m3", 2001, 2004, storms...))
	s := storetest.Lock(b, b.TempDir())
	run := files.Store(b, s, "inputs.disturbances.path=s.csv")
	for b.Loop() {
		_, err := Explain(b.Context(), s, run, Request{Figure: "national_budget.net_co2_t", Whole: true})
		storetest.Must(b, err)
	}
}
