-- The view run_against_reported. Before this text come:
--   figures, the table reported with is_of_workbook;
--   sums (quantity, descendants, needs_stage, may_be_in_sibling), a row for each sum over emissions;
--   fluxes, the emissions of the nation ('') and of each region that is reported;
--   members, a row of fluxes for each quantity that it belongs to;
--   budget_intervals and emission_intervals, the tables uncertainty and uncertainty_emissions, or none of their rows.
ours AS MATERIALIZED (
	SELECT place, year, quantity, bool_or(has_gap) AS has_gap,
		coalesce(sum(co2e_t ORDER BY flux), CASE WHEN bool_and(not_occurring) THEN 0 END) AS ours
	FROM members GROUP BY ALL
),
-- The two soils as a workbook has them, where that differs: with all dead wood and litter on the mineral soil.
regrouped AS (
	SELECT place, year, true AS is_of_workbook, true AS is_regrouped,
		unnest(['mineral_soil_co2_t', 'organic_soil_co2_t']) AS quantity,
		unnest([
			sum(co2e_t ORDER BY flux) FILTER (process <> 'organic_soil'),
			sum(co2e_t ORDER BY flux) FILTER (process = 'organic_soil')
		]) AS regrouped_t
	FROM fluxes WHERE is_soil GROUP BY place, year
	HAVING bool_or(soil_type = 'organic' AND process <> 'organic_soil' AND co2e_t <> 0)
),
paired AS MATERIALIZED (
	SELECT * REPLACE (if(is_regrouped, regrouped_t, ours) AS ours) FROM (
		SELECT coalesce(series, 'Reported') AS series, coalesce(region, '') AS place, year, quantity, value,
			is_of_workbook
		FROM figures
	) JOIN sums USING (quantity) LEFT JOIN ours USING (place, year, quantity)
	LEFT JOIN regrouped USING (place, year, quantity, is_of_workbook)
),
-- For each figure that both have, the parts that only the series has.
lacking AS MATERIALIZED (
	SELECT series, place, year, whole.quantity, part.quantity AS part, part.descendants, part.value
	FROM paired AS whole JOIN paired AS part USING (series, place, year)
	WHERE list_contains(whole.descendants, part.quantity) AND whole.ours IS NOT NULL
		AND part.ours IS NULL AND NOT part.may_be_in_sibling
),
left_out AS (
	SELECT series, place, year, quantity, sum(value ORDER BY part) AS left_out_t,
		string_agg(part, ', ' ORDER BY part) AS left_out,
		flatten(list(descendants || [part])) AS left_out_with_descendants
	FROM lacking JOIN (
		SELECT series, place, year, quantity, flatten(list(descendants)) AS inner_parts FROM lacking GROUP BY ALL
	) USING (series, place, year, quantity)
	WHERE NOT list_contains(inner_parts, part)
	GROUP BY ALL
),
-- The finest parts that the run lacks on some or all of its land, and that could not be left out.
incomplete AS (
	SELECT series, place, year, whole AS quantity, string_agg(quantity, ', ' ORDER BY quantity) AS not_estimated
	FROM (
		SELECT series, place, year, quantity AS whole, left_out_with_descendants,
			unnest(descendants || [quantity]) AS quantity
		FROM paired LEFT JOIN left_out USING (series, place, year, quantity) WHERE ours IS NOT NULL
	) JOIN sums USING (quantity) LEFT JOIN ours USING (place, year, quantity)
	WHERE len(descendants) = 0 AND coalesce(has_gap, needs_stage)
		AND NOT coalesce(list_contains(left_out_with_descendants, quantity), false)
	GROUP BY ALL
),
-- An interval of a sum is no sum of intervals. A quantity has one where the draws summed the very same fluxes.
drawn_fluxes AS (
	SELECT drawn.place, drawn.drawn_sum, string_agg(DISTINCT flux, ';' ORDER BY flux) AS flux_list
	FROM (SELECT DISTINCT place, drawn_sum, breakdown, soil_type, category, process, gas FROM emission_intervals) AS drawn
	JOIN (SELECT DISTINCT * EXCLUDE (year, co2e_t, has_gap, not_occurring) FROM fluxes WHERE co2e_t IS NOT NULL) AS f
		ON f.place = drawn.place
	WHERE (drawn.soil_type IS NULL OR drawn.soil_type = f.soil_type)
		AND (drawn.category IS NULL OR drawn.category = f.category)
		AND (drawn.process IS NULL OR drawn.process = f.process)
		AND (drawn.gas IS NULL OR drawn.gas = f.gas)
		AND (drawn.breakdown <> 'soil' OR f.is_soil)
	GROUP BY ALL
),
same_sums AS (
	SELECT place, quantity, min(drawn_sum) AS drawn_sum
	FROM (
		SELECT place, quantity, string_agg(DISTINCT flux, ';' ORDER BY flux) AS flux_list
		FROM members WHERE co2e_t IS NOT NULL GROUP BY ALL
	) JOIN drawn_fluxes USING (place, flux_list)
	GROUP BY ALL
),
-- The budget's own interval comes first. In history, DuckDB 1.0 could not choose it by a FULL JOIN.
intervals AS (
	SELECT place, year, quantity, arg_min(p025, choice) AS p025, arg_min(p975, choice) AS p975
	FROM (
		SELECT place, year, quantity, p025, p975, 1 AS choice FROM budget_intervals
		UNION ALL
		SELECT place, year, quantity, p025, p975, 2 FROM same_sums JOIN emission_intervals USING (place, drawn_sum)
	) GROUP BY ALL
)
SELECT * REPLACE (if(is_regrouped, NULL, p025) AS p025, if(is_regrouped, NULL, p975) AS p975),
	value - coalesce(left_out_t, 0) AS theirs
FROM paired
LEFT JOIN left_out USING (series, place, year, quantity)
LEFT JOIN incomplete USING (series, place, year, quantity)
LEFT JOIN intervals USING (place, year, quantity)
