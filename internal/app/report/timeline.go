package report

import (
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// timeline is some years, with the basis of each.
type timeline struct {
	years []int
	basis []string
}

// negligibleShare is the share of the forest's area below which extrapolated regions do not mark the nation's year.
const negligibleShare = 0.01

// readBarelyExtrapolated finds the years that only a negligible part of the forest makes extrapolated. Else one
// island with a single inventory would mark every year of the world.
func (b *builder) readBarelyExtrapolated() {
	const query = `
		SELECT year FROM budget GROUP BY year
		HAVING sum(area_ha) FILTER (basis = 'extrapolated') < ? * sum(area_ha) AND count(area_ha) = count(*)`
	for _, r := range b.query(query, negligibleShare) {
		b.barelyExtrapolated = append(b.barelyExtrapolated, r.Integer("year"))
	}
}

// nationalTimeline reads rows of national_budget, by their year and basis.
func (b *builder) nationalTimeline(rows []row) (t timeline) {
	for _, r := range rows {
		basis := r.Text("basis")
		if basis == "extrapolated" && slices.Contains(b.barelyExtrapolated, r.Integer("year")) {
			basis = "interpolated"
		}
		t.years = append(t.years, r.Integer("year"))
		t.basis = append(t.basis, basis)
	}
	return t
}

// timelineOf has the years of some runs, each with the least firm basis that one of them gives it.
func (b *builder) timelineOf(ids []string) timeline {
	const query = `
		SELECT year, %s AS basis FROM history.national_budget WHERE list_contains(%s, run_id)
		GROUP BY year ORDER BY year`
	return b.nationalTimeline(b.query(fmt.Sprintf(query, catalog.LeastFirmBasis, catalog.Literals(ids))))
}

// basisIn is empty for a year that the timeline lacks.
func (t timeline) basisIn(year int) string {
	if i := slices.Index(t.years, year); i >= 0 {
		return t.basis[i]
	}
	return ""
}

// shades returns the stretches of years that are extrapolated or projected.
func (t timeline) shades() (shades []shade) {
	for i, basis := range t.basis {
		switch {
		case basis != "extrapolated" && basis != "projected":
		case i > 0 && basis == t.basis[i-1]:
			shades[len(shades)-1].Last++
		default:
			shades = append(shades, shade{Basis: basis, First: t.years[i], Last: t.years[i]})
		}
	}
	return shades
}
