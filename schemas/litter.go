package schemas

// litterTables are the litter that is given and not computed, and the years of it that start the soil.
var litterTables = []*Table{
	{
		Name: "litter_per_ha",
		Description: "Litter of felled and dead trees per hectare, as given. It replaces the computed litter of its " +
			"origin, and is interpolated between its years. A NULL region applies to all that have no rows.",
		Key:     []string{"region", "soil_type", "origin", "litter_class", "fraction", "year"},
		InputOf: "litter",
		Columns: columns([]Column{
			year, region, soilType.required(),
			text("origin", "harvest or mortality.").oneOf("harvest", "mortality").required(),
			text("litter_class", "non_woody, fine_woody or coarse_woody.").
				oneOf("non_woody", "fine_woody", "coarse_woody").required(),
			text("fraction", "The chemical fraction of Yasso07: A, W, E or N. NULL for the whole class.").
				oneOf("A", "W", "E", "N"),
			number("litter_t_ha", "t C/ha/yr", "Carbon left in the forest, per hectare of the soil type.").
				within(0, 20, "give tonnes of carbon a hectare and year").required(),
			relativeSD, distribution,
		}, origin),
	},
	{
		Name: "energy_wood",
		Description: "Harvest residues that were taken out of the forest, as given. A year without rows has none, " +
			"unless it is projected.",
		Key:     []string{"region", "residue", "year"},
		InputOf: "litter",
		Columns: columns([]Column{
			year, regionOrAll,
			text("residue", "crowns (branches and foliage), stumps (with coarse roots) or stem_waste.").
				oneOf("crowns", "stumps", "stem_waste").required(),
			amount("carbon_t", "t C/yr", "Carbon.").required(),
			relativeSD, distribution,
		}, origin),
	},
	{
		Name: "start_litter_years",
		Description: "The years whose mean litter starts the soil, by region and origin, as given. A NULL region or " +
			"origin applies to all.",
		Key:     []string{"region", "origin"},
		InputOf: "soil",
		Columns: columns([]Column{
			region, litterOrigin,
			calendarYear("first_year", "The first of the years.").required(),
			calendarYear("last_year", "The last of them.").required(),
		}, origin),
	},
	{
		Name: "litter_adjustment",
		Description: "The litter that is given per hectare, beside what the felled and dead trees of the run leave. " +
			"The difference is a term of the mass balance." + firstYearFluxes,
		Key: []string{"region", "soil_type", "origin", "year"},
		Columns: []Column{
			year, region.required(), soilType,
			text("origin", "harvest or mortality."),
			amount("computed_t", "t C/yr", "What the trees lost, less the removals."),
			amount("used_t", "t C/yr", "What the table litter holds."),
			number("adjustment_t", "t C/yr", "used_t less computed_t: litter that no loss of the trees accounts for."),
		},
	},
	{
		Name: "soil_smoothing",
		Description: "The annual change of the mineral soil before and after its running mean, without land-use " +
			"transfers. Where conversions are tracked, it is that of forest remaining forest.",
		Key: []string{"region", "soil_type", "ipcc_pool", "year"},
		Columns: []Column{
			year, region.required(), soilType, ipccPool,
			number("unsmoothed_t", "t C/yr", "The year's own change, as the soil model gives it."),
			number("smoothed_t", "t C/yr", "Its centred running mean, which the run reports."),
			number("smoothing_t", "t C/yr", "smoothed_t less unsmoothed_t."),
		},
	},
}

var litterOrigin = text("origin", "living, mortality, harvest or ground_vegetation.").
	oneOf("living", "mortality", "harvest", "ground_vegetation")
