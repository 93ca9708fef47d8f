// Package plots holds the stage plot_estimates, which estimates a forest's totals from sample plots
// and their design. It computes while it binds: to Monte Carlo, its inventory is an input with errors.
package plots

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

const key = "stages.plot_estimates"

type settings struct {
	config.PlotEstimates
	// AsInventory is set if the estimates are the run's inventory, and Drawn if Monte Carlo then runs.
	AsInventory, Drawn bool
	// VolumeKind is what the stage biomass takes that inventory's volumes to measure.
	VolumeKind string `json:",omitempty"`
}

var method = stage.Method{
	Text: "Total = Σ stratum's area × mean of its plots, where a plot's value is Σ tree's figure × trees per " +
		"hectare × adjustment over its forest, and zero elsewhere. The sampling errors of totals and ratios are " +
		"those of Bechtold and Patterson 2005, with a cluster as one unit.",
	Page: "methods/plot-estimates",
}

// Plan adds the stage plot_estimates, if the config lists it.
func Plan(p *stage.Planner) {
	stages := p.Config.Stages
	if stages.PlotEstimates == nil {
		return
	}
	if stages.PlotTotals != nil {
		p.Fault(key, "remove plot_totals, since plot_estimates gives all that it does",
			"plot_totals and plot_estimates would both write plot_inventory")
		return
	}
	s := settings{PlotEstimates: *stages.PlotEstimates}
	p.Need(key, "trees", "add the tree list as inputs.trees")
	p.Need(key, "plots", "list every plot in inputs.plots, those outside the forest too")
	checkSettings(p, s.PlotEstimates)

	writes := []string{"plot_estimates", "plot_inventory"}
	if !p.Has("inventory") && stages.GrowingStock != nil {
		s.AsInventory = true
		writes = append(writes, "inventory")
		if stages.Biomass != nil {
			s.VolumeKind = stages.Biomass.Volume
		}
		if p.Config.Uncertainty.Draws > 0 {
			s.Drawn = true
			writes = append(writes, "inventory_covariance")
		}
	}
	stage.Add(p, stage.Definition[settings]{
		Name:     "plot_estimates",
		Role:     stage.Fit,
		Method:   method,
		Settings: s,
		Reads: []string{
			"trees", "plots", "plot_conditions", "plot_assignments", "plot_strata", "estimation_units",
			"tree_biomass", "plot_summary",
		},
		Writes: writes,
		Bind:   bind,
	})
}

func checkSettings(p *stage.Planner, c config.PlotEstimates) {
	treelist.NeedAscending(p, key+".age_classes", c.AgeClasses)
	treelist.NeedAscending(p, key+".diameter_classes", c.DiameterClasses)
	for i, breakdown := range c.Domains {
		for name := range strings.SplitSeq(breakdown, "+") {
			name = strings.TrimSpace(name)
			if !slices.Contains(dimensionNames[:], name) {
				p.Fault(fmt.Sprintf("%s.domains[%d]", key, i), fault.Suggest(name, dimensionNames[:]),
					"the forest cannot be broken down by %q", name)
			}
		}
	}
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	in, err := readInputs(s, c)
	if err != nil {
		return stage.Kernel{}, err
	}
	samples, err := in.samples()
	if err != nil {
		return stage.Kernel{}, err
	}
	quantities, err := in.quantities(samples)
	if err != nil {
		return stage.Kernel{}, err
	}

	var estimates []estimateRow
	var strata []inventoryStratum
	for _, sample := range samples {
		estimates = append(estimates, sample.estimates(quantities)...)
		strata = append(strata, sample.strata(quantities)...)
	}
	t := table.FromStructs("plot_estimates", estimates)
	t.Sort()
	c.Write(t)
	in.writeInventory(strata)
	return stage.Kernel{}, nil
}
