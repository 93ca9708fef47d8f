package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// maxDrafts is the most drafts that a chart has.
const maxDrafts = 24

// drafts returns the stored runs that were never published and have a budget, the oldest first.
func (b *builder) drafts() (drafts []manifest.Run) {
	ids, err := b.store.RunIDs()
	b.fail(err)
	for _, id := range ids {
		if !b.isDraft(id) {
			continue
		}
		run, err := b.store.Resolve(id)
		b.fail(err)
		if catalog.Has(run, "national_budget") {
			drafts = append(drafts, run)
		}
	}
	slices.SortStableFunc(drafts, func(x, y manifest.Run) int { return x.Created.Compare(y.Created) })
	return drafts
}

// scenarioRuns returns this run and then those to draw beside it, with a note if some are left out.
func (b *builder) scenarioRuns() (runs []manifest.Run, note string) {
	runs = []manifest.Run{b.run}
	add := func(run manifest.Run) {
		if !slices.ContainsFunc(runs, func(r manifest.Run) bool { return r.ID == run.ID }) {
			runs = append(runs, run)
		}
	}
	for _, ref := range b.options.With {
		run, err := b.store.Resolve(ref)
		b.fail(err)
		if !catalog.Has(run, "national_budget") {
			b.fail(fault.Newf("the run %s has no carbon budget", ref).WithHint("leave it out of --with"))
		}
		add(run)
	}
	if !b.options.Drafts {
		return runs, ""
	}
	drafts := slices.DeleteFunc(b.drafts(), func(run manifest.Run) bool { return run.Name != b.run.Name })
	if len(drafts) == 0 {
		b.fail(fault.Newf("the warehouse has no drafts named %q", b.run.Name).
			WithHint("make some with `forestcarbon sweep` or `run --draft`, or name other runs with --with"))
	}
	if len(drafts) > maxDrafts {
		note = fmt.Sprintf("Of the %d drafts, these are the latest %d.", len(drafts), maxDrafts)
		drafts = drafts[len(drafts)-maxDrafts:]
	}
	for _, run := range drafts {
		add(run)
	}
	return runs, note
}

// differences words, for each run, its values of the settings that are not the same in all.
func differences(runs []manifest.Run) [][]string {
	var keys positions
	values := make([]map[string]string, len(runs))
	for i, run := range runs {
		values[i] = map[string]string{}
		for _, setting := range store.SettingsOf(run.Config) {
			if !strings.HasPrefix(setting.Key, "uncertainty.") { // which moves no line
				keys.of(setting.Key)
				values[i][setting.Key] = setting.Value
			}
		}
	}
	texts := make([][]string, len(runs))
	for _, key := range keys {
		if !slices.ContainsFunc(values, func(other map[string]string) bool { return other[key] != values[0][key] }) {
			continue
		}
		for i := range runs {
			if value := values[i][key]; value != "" {
				texts[i] = append(texts[i], glossary.Setting(key)+" "+cmp.Or(glossary.Choice(value), value))
			}
		}
	}
	return texts
}

// scenarioNames names each run by its tags, or else by its own name or a few settings, or else by its id.
func (b *builder) scenarioNames(runs []manifest.Run, settings [][]string) map[string]string {
	const mostSettings = 3
	names := map[string]string{}
	var taken []string
	amongOthers := append([][]string{nil}, differences(runs[1:])...)
	for i, run := range runs {
		name := strings.Join(b.placeOf(run.ID).Tags, ", ")
		if name == "" && run.Name != b.run.Name {
			name = run.Name
		}
		for _, texts := range [][]string{settings[i], amongOthers[i]} {
			if name == "" && len(texts) <= mostSettings {
				name = strings.Join(texts, ", ")
			}
		}
		if i == 0 {
			name = strings.TrimSuffix("this run: "+name, ": ")
		}
		if name == "" || slices.Contains(taken, render.Capital(name)) {
			name = strings.TrimSpace(name + " run " + store.Short(run.ID))
		}
		taken = append(taken, render.Capital(name))
		if b.isDraft(run.ID) {
			name += " (draft)"
		}
		names[run.ID] = name
	}
	return names
}

// scenarioCharts draws the runs whose ids a list in SQL has, and their differences from the first.
func scenarioCharts(ids string, names map[string]string, note string) []queryChart {
	figures := fmt.Sprintf(`
		WITH figures AS (
			SELECT run_id AS series, list_position(%[1]s, run_id) AS place, year, unnest([1, 2, 3, 4]) AS kind,
				unnest(['Net emission', 'Volume of wood', 'Carbon in biomass', 'Carbon in soil']) AS choice,
				unnest(['%[2]s', '%[3]s', '%[4]s', '%[4]s']) AS unit,
				unnest([net, volume_m3, biomass_carbon_t, soil_carbon_t]) AS value
			FROM history.national_budget LEFT JOIN (
				SELECT run_id, year, net_co2_t AS net FROM history.national_co2 WHERE list_contains(%[1]s, run_id)
			) USING (run_id, year)
			WHERE list_contains(%[1]s, run_id)
		)`, ids, emissionFlux, volume, carbon)
	whole := queryChart{
		id:      "scenarios",
		title:   "The runs side by side",
		caption: "Each is of the whole forest. A sink is negative.",
		table:   "national_budget",
		query:   figures + " FROM figures ORDER BY kind, place, year",
		mark:    lineMark,
		note:    note,
		choice:  "Quantity",
		words:   func(id string) string { return names[id] },
	}
	difference := whole
	difference.id = "scenario-differences"
	difference.title = "Each run less this one"
	difference.caption = "In the years that both have."
	difference.query = figures + `
		SELECT other.* REPLACE (other.value - own.value AS value)
		FROM figures AS other JOIN figures AS own USING (kind, year) WHERE own.place = 1
		ORDER BY kind, other.place, year`
	return []queryChart{whole, difference}
}

// scenarioSection draws other runs beside this one, and sums them up in the page's first answer.
func (b *builder) scenarioSection(p *page) *section {
	runs, note := b.scenarioRuns()
	if len(runs) == 1 || b.err != nil {
		return nil
	}
	settings := differences(runs)
	names := b.scenarioNames(runs, settings)
	var ids []string
	var caution string
	for _, run := range runs {
		ids = append(ids, run.ID)
		if catalog.Has(run, "age_structure") {
			caution = noForecast
		}
	}
	means := b.scenarioMeans(ids)
	p.Answers[0].add(means.brief(ids, names))

	unit := scaleFor(emissionFlux, slices.Collect(maps.Values(means.net))...)
	meanColumn := "Mean net emission in " + means.years + ", " + unit.unit
	var rows []row
	for i, id := range ids {
		cells := row{
			"Name":                 render.Capital(names[id]),
			"Run":                  store.Short(id),
			"Settings that differ": strings.Join(settings[i], "; "),
		}
		if net, ok := means.net[id]; ok {
			cells[meanColumn] = net / unit.divisor
		}
		rows = append(rows, cells)
	}
	columns := []string{"Name", "Run", "Settings that differ", meanColumn}
	all := &scope{timeline: b.timelineOf(ids)}
	return &section{
		ID:     "scenarios",
		Title:  "Scenarios",
		Charts: b.drawAll([]*scope{all}, scenarioCharts(catalog.Literals(ids), names, caution)...),
		Grids:  []*grid{gridOf("The runs", columns, rows).withNote(note)},
	}
}
