package read

import (
	"fmt"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

func TestReportedFiguresMayOverlapWhereTheyAgree(t *testing.T) {
	for overlap, want := range map[string]string{
		"-10":   "[-10 -20] <nil>",
		"-10.1": "duplicate key: series S, quantity net_co2_t, year 2021",
	} {
		var parts []*table.Table
		later := "S,net_co2_t,2021," + overlap + "\nS,net_co2_t,2022,-20"
		for _, rows := range []string{"S,net_co2_t,2021,-10", later} {
			file := File{Name: "reported.csv", Data: []byte("series,quantity,year,value\n" + rows + "\n")}
			part, _, err := Table(file, config.Input{}, schemas.Named("reported"))
			if err != nil {
				t.Fatal(err)
			}
			parts = append(parts, part)
		}
		whole, err := Join(parts)
		if got := fmt.Sprint(whole.Floats("value"), err); !strings.Contains(got, want) {
			t.Errorf("with %s: got %s", overlap, got)
		}
	}
}
