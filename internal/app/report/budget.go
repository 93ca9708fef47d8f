package report

import (
	"cmp"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

func (b *builder) sinkSection(scopes []*scope) *section {
	charts := []annualChart{{
		id:     "net-co2",
		title:  "Net emission of carbon dioxide",
		unit:   emissionFlux,
		wide:   true,
		zero:   true,
		breaks: true,
		note:   b.singleInventoryNote,
		caption: "Below zero the forest is a sink, as in reports to the UNFCCC. " +
			"Soil carbon that comes with new forest land is not counted, nor are wood products.",
		traces: []trace{{"net_co2_t", "Net emission", blue, 0}},
	}}
	pools := annualChart{
		id:         "co2-by-pool",
		title:      "Net emission of trees and soil",
		unit:       emissionFlux,
		wide:       true,
		zero:       true,
		note:       b.singleInventoryNote,
		caption:    "Mineral soil includes dead wood and litter.",
		onlySeries: b.newestSeries,
		traces: []trace{
			{"biomass_co2_t", "Living biomass", green, 0},
			{"mineral_soil_co2_t", "Mineral soil", vermilion, 1},
			{"organic_soil_co2_t", "Organic soil", purple, 2},
			{"wood_products_net_co2_t", "Wood products", orange, 3},
		},
	}
	if anyKnown(scopes[0].values("wood_products_net_co2_t")) {
		pools.title = "Net emission of trees, soil and wood products"
		pools.caption += " Wood products lie outside the forest's total."
	}
	national := pools.view(scopes[0])
	if national != nil && len(national.Layers) > 1 {
		charts = append(charts, pools)
	}
	return &section{ID: "sink", Title: "Sink or source", Charts: chartsOf(scopes, charts...)}
}

func (b *builder) stockSection(scopes []*scope) *section {
	biomass := []trace{
		{"biomass_carbon_t", "Trees and ground vegetation", green, 0},
		{"tree_carbon_t", "Trees", black, 1},
	}
	if !anyKnown(scopes[0].values("ground_vegetation_carbon_t")) {
		biomass = []trace{{"biomass_carbon_t", "Trees", green, 0}}
	}
	soil := []trace{{"soil_change_t", "Change of the stock", vermilion, 0}}
	if b.has("soil_smoothing") {
		soil = []trace{{"soil_change_t", "Change of the stock, as a running mean", vermilion, 0}}
	}
	if anyBeyondZero(scopes[0].values("land_use_transfer_t")) {
		soil = append(soil, trace{"soil_sink_t", "Without land-use transfers", black, 1})
	}
	var intro []string
	if anyKnown(scopes[0].values("volume_m3")) && !b.has("growing_stock") {
		intro = []string{"This run did not store its increment and drain."}
	}

	charts := chartsOf(scopes,
		annualChart{
			id:          "growing-stock",
			title:       "Volume of wood in the forest",
			unit:        volume,
			inventories: true,
			caption:     "The annual series passes through each inventory.",
			traces:      []trace{{"volume_m3", "Growing stock", green, 0}},
			note:        diamondNote,
		},
		annualChart{
			id:      "increment-drain",
			title:   "Wood that grows, and wood that is felled or dies",
			unit:    volumeFlux,
			zero:    true,
			caption: "The stock grows while the increment exceeds the drain.",
			note:    b.drainNote,
			traces: []trace{
				{"increment_m3", "Increment", green, 0},
				{"drain_m3", "Drain", vermilion, 1},
				{"measured_increment_m3", "Measured increment", black, 2},
				{"mortality_m3", "Natural mortality", purple, 3},
			},
		},
		annualChart{
			id:      "biomass",
			title:   "Carbon in living plants",
			unit:    carbon,
			traces:  biomass,
			caption: "At the end of each year. " + cmp.Or(b.caveats.Partial, "Above and below ground."),
		},
		annualChart{
			id:      "biomass-change",
			title:   "Annual change of carbon in living plants",
			unit:    carbonFlux,
			zero:    true,
			note:    b.singleInventoryNote,
			caption: render.Sentences("A gain of carbon is positive.", b.caveats.Method),
			traces:  []trace{{"biomass_change_t", "Change of biomass", green, 0}},
		},
		annualChart{
			id:      "soil",
			title:   "Carbon in " + b.caveats.SoilPools.Words(),
			unit:    carbon,
			caption: "The stock of organic soils (peat) is not modelled.",
			traces:  []trace{{"soil_carbon_t", render.Capital(b.caveats.SoilPools.Words()), vermilion, 0}},
		},
		annualChart{
			id:     "soil-change",
			title:  "Annual change of soil carbon",
			unit:   carbonFlux,
			zero:   true,
			breaks: true,
			traces: soil,
			caption: "With drained peat where it is estimated. " +
				"Carbon that moves with a change of forest area is a transfer, not a sink.",
		},
	)
	return &section{ID: "stocks", Title: "Wood and carbon", Intro: intro, Charts: charts}
}

// litterCaption names the origins that the litter lacks.
func litterCaption(nation *scope) string {
	var lacking []string
	hasGroundLitter := anyKnown(nation.values("litter.ground_vegetation"))
	if !hasGroundLitter && !anyKnown(nation.values("ground_vegetation_carbon_t")) {
		lacking = append(lacking, "ground vegetation")
	}
	if !anyKnown(nation.values("biomass_losses_t")) {
		lacking = append(lacking, "harvest residues", "natural mortality")
	}
	if lacking == nil {
		return "The carbon that reaches the soil each year, on all soils."
	}
	return "A part of the carbon that reaches the soil each year, on all soils: that from " + render.Listed(lacking) +
		" is not estimated."
}

func (b *builder) flowSection(scopes []*scope) *section {
	litter := annualChart{
		id:      "litter",
		title:   "Dead plant matter that reaches the soil, by origin",
		unit:    carbonFlux,
		zero:    true,
		wide:    true,
		caption: render.Sentences(litterCaption(scopes[0]), b.caveats.Partial),
		traces: []trace{
			{"litter.living", "Living trees", green, 0},
			{"litter.ground_vegetation", "Ground vegetation", orange, 1},
			{"litter.harvest", "Harvest residues", blue, 2},
			{"litter.mortality", "Natural mortality", purple, 3},
		},
	}
	if litter.view(scopes[0]) == nil {
		litter.title = "Dead plant matter that reaches the soil"
		litter.traces = []trace{{"litter_input_t", "Litter", green, 0}}
		litter.caption += " This run did not store its origins."
	}

	charts := chartsOf(scopes, litter,
		annualChart{
			id:      "npp-rh",
			title:   "What plants take up, and what decay returns",
			unit:    carbonFlux,
			zero:    true,
			note:    b.flowNote,
			caption: "On mineral soils.",
			traces: []trace{
				{onMineral + "npp_t", "Taken up by plants (NPP)", green, 0},
				{onMineral + "rh_t", "Returned by decay (Rh)", vermilion, 1},
			},
		},
		annualChart{
			id:      "nep-nbp",
			title:   "The forest's gain of carbon, before and after the harvest",
			unit:    carbonFlux,
			zero:    true,
			note:    b.flowNote,
			caption: "On mineral soils.",
			traces: []trace{
				{onMineral + "nep_t", "Before the harvest (NEP)", blue, 0},
				{onMineral + "nbp_t", "After the harvest (NBP)", orange, 1},
			},
		},
	)
	return &section{ID: "flows", Title: "Carbon flows", Charts: charts}
}
