package crt

import "fmt"

// The quantities that Tables 4.B to 4.F do not share with 4.A.
var (
	newUseGains      = thousands(filter{quantity: biomassGains})
	deadMatterChange = sumOf(deadWoodChange, litterChange)
)

// clearingTables holds Tables 4.B to 4.F, in the order of otherUses.
var clearingTables = registerClearingTables()

func registerClearingTables() (tables []*layout) {
	for i, use := range otherUses {
		tables = append(tables, register(clearingLayout(use, 420+i)))
	}
	return tables
}

func clearingRows(use landUse) []row {
	code := use.code("4")
	remaining := outsideRow(code+".1", use.remaining())
	origins := []row{categoryRow(use.cleared(), "Forest land converted to "+use.lower())}
	for _, other := range otherUses {
		if other != use {
			originCode := fmt.Sprintf("%s.2.%c", code, 'a'+len(origins))
			origins = append(origins, outsideRow(originCode, other.title+" converted to "+use.lower()))
		}
	}

	switch use.name {
	case otherLand:
		remaining.shaded = "GHIJKLMNOPQRSU"
	case wetlands:
		remaining = sumRow("4.D.1", use.remaining(),
			outsideRow("4.D.1.a", "Peat extraction remaining peat extraction"),
			outsideRow("4.D.1.b", "Flooded land remaining flooded land"),
			outsideRow("4.D.1.c", "Other wetlands remaining other wetlands"))
		other := sumRow("4.D.2.c", "Land converted to other wetlands",
			categoryRow(use.cleared(), "Forest land converted to other wetlands"))
		other.rest = keyNE
		origins = []row{
			outsideRow("4.D.2.a", "Lands converted to peat extraction"),
			outsideRow("4.D.2.b", "Land converted to flooded land"),
			other,
		}
	}
	return []row{sumRow(code, "Total "+use.lower(), remaining, sumRow(code+".2", use.converted(), origins...))}
}

func clearingLayout(use landUse, order int) *layout {
	return &layout{
		sheet: "Table" + use.code("4"),
		order: order,

		rows:   clearingRows(use),
		labels: []labelColumn{{letter: 'C'}},
		columns: []column{
			{'D', "area", wholeArea},
			{'E', "mineral_area", mineralArea},
			{'F', "organic_area", organicArea},
			{'G', "gains_per_area", newUseGains.per(wholeArea)},
			{'H', "losses_per_area", livingLosses.per(wholeArea)},
			{'I', "biomass_per_area", livingChange.per(wholeArea)},
			{'J', "dead_organic_matter_per_area", deadMatterChange.per(wholeArea)},
			{'K', "mineral_soil_per_area", mineralSoilChange.per(mineralArea)},
			{'L', "organic_soil_per_area", organicSoilChange.per(organicArea)},
			{'M', "gains", newUseGains},
			{'N', "losses", livingLosses},
			{'O', "biomass", livingChange},
			{'P', "dead_organic_matter", deadMatterChange},
			{'Q', "mineral_soil", mineralSoilChange},
			{'R', "organic_soil", organicSoilChange},
			{'S', "net_co2", poolsCO2},
			{'U', "", always(notApplicable)},
		},
		unmatched: notOccurring,
		needs:     "deforestation",

		titles:     []string{"TABLE " + use.code("4") + backgroundTitle, use.title, onlySheet},
		lastColumn: 'S',
		headers:    clearingHeaders,
		firstRow:   10,
		widths:     []width{{"B", "B", 48}, {"C", "U", 11}, {"T", "T", 2}},
		heights:    map[int]float64{5: 26, 6: 20, 7: 52, 8: 28},

		notesTitle: documentationBox,
		notes: fixedNotes(
			"Only forest that was converted to this use is estimated, and the totals hold nothing else. "+
				"A gain of carbon and an emission of CO2 are positive.",
			"The area is all that is in transition. Biomass and dead organic matter are lost on the year's "+
				"clearing alone, so their implied factors are far below the stocks that were lost.",
		),
		lineLength: 260,
	}
}

var clearingHeaders = []text{
	{"B6:C6", categoriesHeader},
	{"B7:B9", "Land-use category"},
	{"C7:C9", "Subdivision"},

	{"D6:F6", "ACTIVITY DATA"},
	{"D7:D8", "Total area"},
	{"E7:E8", "Area of mineral soil"},
	{"F7:F8", "Area of organic soil"},
	{"D9:F9", "(kha)"},

	{"G6:L6", "IMPLIED CARBON STOCK CHANGE FACTORS"},
	{"G7:I7", "Carbon stock change in living biomass per area"},
	{"G8", "Gains"},
	{"H8", "Losses"},
	{"I8", "Net change"},
	{"J7:J8", "Net carbon stock change in dead organic matter per area"},
	{"K7:L7", "Net carbon stock change in soils per area"},
	{"K8", "Mineral soils"},
	{"L8", "Organic soils"},
	{"G9:L9", "(t C/ha)"},

	{"M6:R6", "CARBON STOCK CHANGES"},
	{"M7:O7", "Carbon stock change in living biomass"},
	{"M8", "Gains"},
	{"N8", "Losses"},
	{"O8", "Net change"},
	{"P7:P8", "Net carbon stock change in dead organic matter"},
	{"Q7:R7", "Net carbon stock change in soils"},
	{"Q8", "Mineral soils"},
	{"R8", "Organic soils"},
	{"M9:R9", "(kt C)"},

	{"S6", ""},
	{"S7:S8", "NET CO2 EMISSIONS/ REMOVALS"},
	{"S9", "(kt CO2)"},

	{"U5", "Additional Information"},
	{"U6", "Simple Decay"},
	{"U7:U8", "Approach - Carbon transferred to HWP"},
	{"U9", "(kt C)"},
}
