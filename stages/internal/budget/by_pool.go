package budget

import "github.com/forestcarbon/forestcarbon/internal/core/table"

const soilPools = "soil_pools"

// The columns of a budget whose pools have methods of their own.
const (
	deadWoodGain   = "gain of dead wood"
	litterGain     = "gain of litter"
	soilMatterGain = "gain of soil organic matter"
	modelledGain   = "the model's gain, reported or replaced"
	burntGain      = "what fires add to the model's gain"
)

// soilColumns names the columns that hold the soil model's own figures, which the mass balance checks.
type soilColumns struct{ stock, respired, transfer string }

func (s Settings) model() soilColumns {
	if s.ByPool {
		return soilColumns{stock: "stock of the model", respired: "Rh of the model", transfer: "transfer of the model"}
	}
	if s.BurntSoil {
		return soilColumns{stock: "stock without fire", respired: "rh_t", transfer: "land_use_transfer_t"}
	}
	return soilColumns{stock: "soil_carbon_t", respired: "rh_t", transfer: "land_use_transfer_t"}
}

// amendByPool takes the soil's stock, change and transfer from soil_pools, if the pools have methods of their own.
// The soil model's figures stay as steps on the way, for the mass balance.
func (s Settings) amendByPool(columns []column) []column {
	if !s.ByPool {
		return columns
	}
	model := s.model()
	renamed := map[string]string{
		"soil_carbon_t":       model.stock,
		"rh_t":                model.respired,
		"land_use_transfer_t": model.transfer,
	}
	var amended []column
	for _, c := range columns {
		if name, ok := renamed[c.name]; ok {
			c.name = name
		}
		switch c.name {
		case "change of soil":
			c.changeOf = model.stock
			amended = append(amended, c)
		case "soil_change_t":
			amended = append(amended, s.poolColumns()...)
		default:
			amended = append(amended, c)
		}
	}
	return amended
}

// poolColumns declares soil_change_t and the other columns that come from soil_pools.
func (s Settings) poolColumns() []column {
	all := func(name string) source { return source{table: soilPools, column: name, sparse: true} }
	gain := func(label, value string) source {
		return source{name: value, table: soilPools, column: "net_change_t", label: label, value: value, sparse: true}
	}
	from := func(name string, sources ...source) column {
		return column{name: name, sources: sources, knownOnly: true}
	}

	// The model's respiration, and so NEP and NBP, would be of other pools than the budget's.
	respired := from("rh_t", source{table: "soil_flux", column: "rh_t"})
	if s.ModelReplaced {
		respired = from("rh_t", source{})
	}
	return []column{
		from("soil_carbon_t", all("carbon_t")),
		from("land_use_transfer_t", all("land_use_transfer_t")),
		respired,
		from(deadWoodGain, gain("pool", "dead_wood")),
		from(litterGain, gain("pool", "litter")),
		from(soilMatterGain, gain("pool", "mineral_soil"), gain("pool", "organic_soil")),
		from(modelledGain, gain("method", "model"), all("replaced_change_t")),
		from(burntGain, source{table: "burnt_soil", column: "net_t"}),
		{
			name:      "soil_change_t",
			plus:      []string{deadWoodGain, litterGain, soilMatterGain, "land_use_transfer_t"},
			knownOnly: true,
			note:      "Each pool is by its own method.",
		},
	}
}

// checkModelledPools checks that each of the model's pools was either reported or replaced, and only once.
func (k *kernel) checkModelledPools(l *land, t int) error {
	gain := table.Add(k.column(soilPoolsGain).values[t], k.column(burntGain).values[t])
	found := k.column(modelledGain).values[t]
	if differ(gain, found, k.column(k.model().stock).values[t]) {
		return leak(k.where(l, t), "the soil model's gain", gain, "what was reported or replaced of it", found)
	}
	return nil
}

// addSparse is addSources for series that are NULL where they add nothing.
func (c *boundColumn) addSparse(l *land) {
	table.FillNull(c.values)
	for i, s := range c.sumsOf(l) {
		for _, run := range s.runs {
			for series := run.first; series < run.end; series++ {
				addKnown(c.values, c.bound[i].values.Of(int(series)))
			}
		}
	}
}
