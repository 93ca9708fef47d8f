package caveat

import (
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Given lists the rows of the input caveats, in the order of their file. Where those of single regions are many,
// it only counts them.
func Given(caveats *table.Table) []string {
	const maxRegional = 10
	var general, regional []string
	for _, row := range caveats.Order("file", "line") {
		text := caveats.Text(int(row), "caveat")
		if region := caveats.Text(int(row), "region"); region == "" {
			general = append(general, text)
		} else {
			regional = append(regional, region+": "+text)
		}
	}
	if len(regional) > maxRegional {
		regional = []string{"Single regions have " + render.GroupedCount(len(regional), "caution") +
			" of their own, which the table caveats lists."}
	}
	return append(general, regional...)
}
