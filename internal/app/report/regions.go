package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// A page holds all the regions of a run that has at most maxRegions of them, and maxRegionYears in all. Of a
// larger run it holds the fewRegions with the most forest, and ranks maxRegions.
const (
	maxRegions     = 250
	maxRegionYears = 7000
	fewRegions     = 20
)

// regions describes those of a run.
type regions struct {
	count int
	// largest lists up to maxRegions, from the one with the most forest.
	largest []string
	// attributes holds the name, continent and tier of those and of the shown ones, by region and attribute.
	attributes map[string]map[string]string
}

// only is the region of a run that has no other, and else empty.
func (r regions) only() string {
	if r.count != 1 {
		return ""
	}
	return r.largest[0]
}

// name is a region's code, after its name if it has one.
func (r regions) name(region string) string {
	if name := r.attributes[region]["name"]; name != "" && name != region {
		return name + " (" + region + ")"
	}
	return region
}

// areCountries says that the regions lie on several continents.
func (r regions) areCountries() bool {
	return slices.ContainsFunc(r.largest, func(region string) bool {
		return r.attributes[region]["continent"] != r.attributes[r.largest[0]]["continent"]
	})
}

func (r regions) noun() string {
	if r.areCountries() {
		return "Country"
	}
	return "Region"
}

func (r regions) plural() string {
	if r.areCountries() {
		return "countries"
	}
	return "regions"
}

// ofAll says, after a noun, that it covers every region. It is empty unless there are several.
func (r regions) ofAll() string {
	if r.count <= 1 {
		return ""
	}
	return " of all " + r.plural()
}

func (r regions) counted() string { return render.Grouped(float64(r.count), 0) + " " + r.plural() }

// inList is the condition that a row's region is one of some, with the values of its marks.
func inList(regions []string) (condition string, args []any) {
	for _, region := range regions {
		args = append(args, region)
	}
	return "region IN (?" + strings.Repeat(", ?", len(regions)-1) + ")", args
}

// readRegions describes the run's regions, and returns those to show. A run of one region shows none.
func (b *builder) readRegions(nation *scope) (shown []string) {
	const largest = `
		SELECT region, count(*) OVER () AS regions FROM budget WHERE year = ? GROUP BY region
		ORDER BY sum(area_ha) DESC, sum(biomass_carbon_t) DESC, region LIMIT ?`
	for _, r := range b.query(largest, nation.latestYear(), maxRegions) {
		b.regions.largest = append(b.regions.largest, r.Text("region"))
		b.regions.count = r.Integer("regions")
	}
	for _, name := range b.options.Regions {
		found := b.query("SELECT region FROM budget WHERE region = ? LIMIT 1", name)
		if found == nil {
			hint := fault.Suggest(name, b.regionNames())
			b.fail(fault.Newf("the run has no region %q", name).WithHint("%s", hint))
		}
	}
	b.readAttributes(slices.Concat(b.regions.largest, b.options.Regions))

	shown = slices.Clone(b.regions.largest)
	switch {
	case b.regions.count == 1:
		return nil
	case b.options.Regions != nil:
		shown = slices.Clone(b.options.Regions)
	case b.regions.count > maxRegions || b.regions.count*len(nation.years) > maxRegionYears:
		shown = shown[:min(len(shown), fewRegions)]
	}
	slices.SortFunc(shown, func(x, y string) int { return cmp.Compare(b.regions.name(x), b.regions.name(y)) })
	return slices.Compact(shown)
}

func (b *builder) readAttributes(regions []string) {
	b.regions.attributes = map[string]map[string]string{}
	if !b.has("regions") || len(regions) == 0 {
		return
	}
	condition, args := inList(regions)
	query := "FROM regions WHERE attribute IN ('name', 'continent', 'stock_tier') AND " + condition
	for _, r := range b.query(query, args...) {
		region := r.Text("region")
		if b.regions.attributes[region] == nil {
			b.regions.attributes[region] = map[string]string{}
		}
		b.regions.attributes[region][r.Text("attribute")] = r.Text("value")
	}
}

func (b *builder) regionNames() (names []string) {
	for _, r := range b.query("SELECT DISTINCT region FROM budget ORDER BY region") {
		names = append(names, r.Text("region"))
	}
	return names
}
