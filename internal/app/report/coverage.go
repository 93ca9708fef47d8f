package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

var poolWords = map[string]string{
	"ground vegetation":   "the plants of the forest floor",
	"soil":                "the soil with its dead wood and litter",
	"soil organic matter": "the soil itself",
}

// coverageWords returns what puts the column coverage in plain words.
func (b *builder) coverageWords() func(coverage string) string {
	hasPeatland := !b.has("budget") || b.query("SELECT 1 FROM budget WHERE soil_type = 'organic' LIMIT 1") != nil
	return func(coverage string) string { return wordCoverage(coverage, hasPeatland, b.regions.plural()) }
}

// wordCoverage lists together the pools that are counted on the same land. A forest that has no peatland
// is not told apart by soil.
func wordCoverage(coverage string, hasPeatland bool, regions string) string {
	only := "in some " + regions + " only"
	landWords := strings.NewReplacer("mineral soils", "outside peatland", "organic soils", "on peatland",
		" of some regions", " ("+only+")")
	if !hasPeatland {
		landWords = strings.NewReplacer("mineral soils of some regions", only, "mineral soils", "")
	}

	lands := []string{""} // what is counted everywhere comes first
	pools := map[string][]string{}
	for part := range strings.SplitSeq(coverage, ", ") {
		pool, land, _ := strings.Cut(part, " on ")
		land = landWords.Replace(land)
		if !slices.Contains(lands, land) {
			lands = append(lands, land)
		}
		pools[land] = append(pools[land], cmp.Or(poolWords[pool], pool))
	}
	var texts []string
	for _, land := range lands {
		switch {
		case pools[land] == nil:
		case land == "":
			texts = append(texts, render.Listed(pools[land]))
		default:
			texts = append(texts, land+", "+render.Listed(pools[land]))
		}
	}
	return strings.Join(texts, "; ")
}
