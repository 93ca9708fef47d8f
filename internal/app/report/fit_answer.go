package report

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// fitResults words the chief figures of each table of fits. Each of a query's first rows gives a sentence,
// which its columns fill in order.
var fitResults = []struct{ table, sentence, query string }{
	{
		table:    "plot_estimates",
		sentence: "The plots of the inventory “%s” give %s %s, with a standard error of %s %%.",
		query: `
			SELECT inventory, total / if(total < 1e6, 1, 1e6), if(total < 1e6, '', 'million ') || words,
				100 * relative_se
			FROM plot_estimates
			JOIN (VALUES (1, 'area_ha', 'hectares of forest'), (2, 'volume_m3', 'cubic metres of live trees'),
				(3, 'total_carbon_t', 'tonnes of carbon in live trees')) AS chief(place, quantity, words)
				USING (quantity)
			WHERE domain = 'all'
			ORDER BY inventory DESC, place`,
	},
	{
		table:    "plot_totals",
		sentence: "%s give %s %s of dry mass above ground, with a standard error of %s %%.",
		query: `
			SELECT 'the plots' || coalesce(' of the inventory “' || inventory || '”', ''),
				estimate / if(estimate < 1e6, 1, 1e6), if(estimate < 1e6, 'tonnes', 'million tonnes'), 100 * relative_se
			FROM plot_totals
			WHERE coalesce(region, soil_type, species, age_class) IS NULL AND quantity = 'aboveground_dry_mass_t'
			ORDER BY inventory DESC`,
	},
	{
		table:    "factor_fit",
		sentence: "%s stands hold on average %[3]s tonnes of %[2]s dry mass per cubic metre of stem, on %[4]s plots.",
		query: `
			SELECT species, compartment, mean_factor, plots
			FROM factor_fit WHERE compartment IN ('total', 'aboveground')
			QUALIFY row_number() OVER (PARTITION BY species ORDER BY compartment DESC) = 1
			ORDER BY plots DESC, species`,
	},
	{
		table:    "factor_uncertainty",
		sentence: "For %s, more plots would still leave an error of %s to %s %% in the mean %s factor.",
		query: `
			SELECT species, min(100 * sd_of_mean / mean), max(100 * sd_of_mean / mean), replace(compartment, '_', ' ')
			FROM factor_uncertainty WHERE omitted = 'none' AND age_from IS NULL
			GROUP BY species, compartment HAVING count(*) > 1
			ORDER BY species`,
	},
	{
		table:    "allometry_fit",
		sentence: "For %s, the best equation has an error of %s %s on held-out trees (RMSE; %s, %s trees).",
		query: `
			SELECT species || ' (' || replace(compartment, '_', ' ') || ')', cv_rmse, replace(unit, '3', '³'),
				replace(model, '_', ' ') || ' on ' || predictors, trees
			FROM allometry_fit WHERE cv_rmse IS NOT NULL
			QUALIFY row_number() OVER (PARTITION BY species, compartment ORDER BY cv_rmse, model, predictors) = 1
			ORDER BY compartment, species`,
	},
	{
		table:    "understorey_fit",
		sentence: "The %s of ground vegetation explain %s to %s %% of the variance between quadrats.",
		query: `
			SELECT count(*) || ' models', 100 * min(r2), 100 * max(r2)
			FROM understorey_fit HAVING count(*) > 1`,
	},
	{
		table:    "needle_turnover",
		sentence: "%s sheds %s %% of its needle mass a year.",
		query: `
			SELECT species || coalesce(' in the region “' || region || '”', ''), 100 * rate
			FROM needle_turnover ORDER BY species, region`,
	},
	{
		table: "satellite_fit",
		sentence: "The best satellite model, %s, has an error of %s %% on held-out stands " +
			"(RMSE; its skill is rated “%s”).",
		query: `
			SELECT model, 100 * relative_rmse, strength
			FROM satellite_fit WHERE model <> 'mean'
			QUALIFY row_number() OVER (ORDER BY rmse, model) = 1`,
	},
}

// fitAnswers opens the page of a run without a budget.
func (b *builder) fitAnswers() []answer {
	const maxSentences = 3 // of each table
	var sentences []string
	for _, result := range fitResults {
		if !b.has(result.table) {
			continue
		}
		query := fmt.Sprintf("FROM (%s LIMIT %d) WHERE COLUMNS(*) IS NOT NULL", result.query, maxSentences)
		columns, rows := b.queryColumns(query)
		for _, r := range rows {
			var cells []any
			for _, column := range columns {
				cells = append(cells, cellOf(r, column))
			}
			sentences = append(sentences, render.Capital(fmt.Sprintf(result.sentence, cells...)))
		}
	}
	if sentences == nil {
		return nil
	}
	return []answer{{Headline: sentences[0], Details: sentences[1:]}}
}
