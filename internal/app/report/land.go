package report

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

var forestChanges = queryChart{
	id:      "land-transitions",
	title:   "Land that became forest, and forest that was cleared",
	caption: "Above zero is new forest, by its earlier use. Below zero is cleared forest, by its new use.",
	unit:    "ha per year",
	table:   "land_use_change",
	query: `
		SELECT scope, if(to_use = 'forest', 'from ' || from_use, 'to ' || to_use) AS series, year,
			sum(if(to_use = 'forest', area_ha, -area_ha)) AS value
		FROM scoped WHERE (from_use = 'forest') <> (to_use = 'forest')
		GROUP BY ALL HAVING value <> 0 ORDER BY series, year`,
	mark:  stackMark,
	total: "Net change",
	words: glossary.Term,
}

func (b *builder) landSection(scopes []*scope) *section {
	year := scopes[0].latestYear()
	columns := `from_use AS "Use before"`
	for _, use := range []string{"forest", "cropland", "grassland", "wetlands", "settlements", "other_land"} {
		columns += fmt.Sprintf(`, sum(area_ha) FILTER (to_use = '%s') AS "%s"`, use, render.Capital(glossary.Term(use)))
	}
	matrix := b.grid(gridQuery{
		caption: fmt.Sprintf("Land%s by its use before and after %d, in hectares", b.regions.ofAll(), year),
		table:   "land_use_change",
		columns: columns,
		clauses: fmt.Sprintf("WHERE year = %d GROUP BY from_use "+
			"ORDER BY from_use <> 'forest', from_use = 'other_land', from_use = 'settlements', from_use", year),
		words: map[string]func(string) string{"Use before": glossary.Term},
	})
	return &section{ID: "land", Title: "Land use", Charts: b.drawAll(scopes, forestChanges), Grids: []*grid{matrix}}
}
