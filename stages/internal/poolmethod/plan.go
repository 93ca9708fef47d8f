package poolmethod

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const (
	measurementsTable = "pool_measurements"
	drainedTable      = "drained_area"
)

// row is a row of pool_methods.
type row struct {
	Pool        string `col:"pool"`
	Method      string `col:"method"`
	Tier        string `col:"tier"`
	Description string `col:"description"`
	Notation    string `col:"notation"`
	Reason      string `col:"reason"`
}

type settings struct {
	Rows []row
	// MustBeMeasured lists the pools that the config calls measured by name.
	MustBeMeasured []string `json:",omitempty"`
	// Strata names a table that has the run's species and age classes, if there are measurements.
	Strata string `json:",omitempty"`
}

var method = stage.Method{
	Text: "Lists the method and tier of each pool, or its notation key and the reason, as the config chooses them.",
	Page: "methods/pools",
}

// Plan adds the stage pool_methods to every run that has a budget.
func Plan(p *stage.Planner) {
	if !p.Has("budget") {
		return
	}
	s := settings{Rows: []row{biomassRow(p)}}
	choices := Of(p.Config)
	for _, pool := range Pools {
		own := settingsOf(p.Config, pool)
		r := describe(p, pool, choices[pool].Method)
		r.Pool = pool
		r.Notation = cmp.Or(own.Notation, r.Notation)
		r.Reason = cmp.Or(own.Reason, r.Reason)
		if r.Method != None {
			r.Tier = cmp.Or(own.Tier, r.Tier)
		}
		if own.Notation != "" {
			r.Description = "The pool is reported with a notation key."
		}
		if own.Method == Measured {
			s.MustBeMeasured = append(s.MustBeMeasured, pool)
		}
		s.Rows = append(s.Rows, r)
	}
	reads := []string{measurementsTable}
	if p.Has(measurementsTable) {
		s.Strata = "growing_stock"
		if p.Has("allocated_inventory") {
			s.Strata = "allocated_inventory"
		}
		reads = append(reads, s.Strata)
	}
	if choices[stage.OrganicSoil].Notation == stage.NotOccurring {
		reads = append(reads, drainedTable)
	}
	stage.Add(p, stage.Definition[settings]{
		Name:     "pool_methods",
		Role:     stage.Check,
		Method:   method,
		Settings: s,
		Reads:    reads,
		Writes:   []string{"pool_methods"},
		Bind:     bind,
		Check:    check,
	})
}

func notEstimated(pool string) row {
	return row{Pool: pool, Method: None, Description: "The pool is not estimated.", Notation: stage.NotEstimated}
}

// biomassRow describes living biomass. The IPCC has no Tier 1 by stock difference.
func biomassRow(p *stage.Planner) row {
	if !p.Has("biomass") {
		return notEstimated(stage.Biomass)
	}
	r := row{
		Pool:        stage.Biomass,
		Method:      p.Config.Stages.Budget.Method,
		Tier:        "T2",
		Description: "The difference of the carbon stocks of successive years.",
	}
	if r.Method == "gain_loss" {
		r.Description = "The measured increment less fellings and natural mortality."
		r.Tier = tierOfFactors(p, "biomass")
	}
	return r
}

// tierOfFactors is T1 if a stage's coefficient sets are all the IPCC's own, and else T2.
func tierOfFactors(p *stage.Planner, name string) string {
	isDefault := func(r coefficient.Row) bool { return r.File == "" && strings.HasPrefix(r.Set, "ipcc") }
	isOwn := func(r coefficient.Row) bool { return r.Set != "config" && !isDefault(r) }
	for _, s := range p.Stages {
		if s.Name == name && slices.ContainsFunc(s.Coefficients, isDefault) &&
			!slices.ContainsFunc(s.Coefficients, isOwn) {
			return "T1"
		}
	}
	return "T2"
}

func describe(p *stage.Planner, pool, method string) row {
	switch method {
	case Model:
		return modelRow(p.Config.Stages.Soil)
	case DrainedPeat:
		return peatRow(p)
	case Given:
		return row{Method: Given, Description: "The difference of annual stocks that were computed elsewhere."}
	case Measured:
		return row{
			Method:      Measured,
			Tier:        "T2",
			Description: "Measured stocks or rates of change, interpolated between the years of measurement.",
		}
	case Tier1:
		return row{
			Method: Tier1,
			Tier:   "T1",
			Description: "No change in forest land remaining forest land. On land converted to forest, the " +
				"stock moves evenly to that of forest over the transition period.",
			Notation: stage.NotApplicable,
			Reason: "Tier 1 assumes that the stock of forest land remaining forest land does not change " +
				"(2006 IPCC Guidelines, volume 4, sections 4.2.2 and 4.2.3).",
		}
	}
	return notEstimated(pool)
}

func modelRow(soil *config.Soil) row {
	name := "Yasso" + strings.TrimPrefix(soil.Model, "yasso")
	if soil.Model == "yasso05" {
		name = "Yasso"
	}
	return row{
		Method:      soil.Model,
		Tier:        "T3",
		Description: "The soil model " + name + ", driven by the forest's litter and the weather, on mineral soil.",
	}
}

func peatRow(p *stage.Planner) row {
	if p.Config.Stages.OrganicSoil.Method == "finland" {
		return row{
			Method: "peat_model",
			Tier:   "T3",
			Description: "A model of the litter and decomposition of drained peat, by site type, stand and " +
				"temperature.",
		}
	}
	return row{
		Method:      "emission_factors",
		Tier:        tierOfFactors(p, "organic_soil"),
		Description: "The drained area times an emission factor for its site type.",
	}
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	if err := check(s, c); err != nil {
		return stage.Kernel{}, err
	}
	rows := slices.Clone(s.Rows)
	for i, r := range rows {
		if r.Method == Measured && !slices.Contains(c.Table(measurementsTable).Texts("pool").Distinct(), r.Pool) {
			rows[i] = notEstimated(r.Pool)
		}
	}
	t := table.FromStructs("pool_methods", rows)
	t.Sort()
	c.Write(t)
	return stage.Kernel{}, nil
}
