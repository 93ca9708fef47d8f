package trees

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/equation"
	"github.com/forestcarbon/forestcarbon/models/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

type plotTotalsSettings struct {
	config.PlotTotals
	// AsInventory is set if the totals are the run's inventory.
	AsInventory bool
	// Listed is set if there is a plot list, which can name the plots without trees.
	Listed bool
}

var plotTotalsMethod = stage.Method{
	Text: "Total = Σ plot's figure per hectare × the area that the plot stands for. The sampling error is that " +
		"of the ratio estimator within each stratum, with a cluster as one unit.",
	Page: "methods/trees",
}

func (p *planner) plotTotals(c config.PlotTotals) {
	const key = "stages.plot_totals"
	p.needVolumes(key)
	p.refuseDesignInputs(key)
	treelist.NeedAscending(p.Planner, key+".age_classes", c.AgeClasses)
	s := plotTotalsSettings{
		PlotTotals:  c,
		AsInventory: !p.Has("inventory") && p.Config.Stages.GrowingStock != nil,
		Listed:      p.Has("plots"),
	}
	writes := []string{"plot_totals", "plot_inventory"}
	if s.AsInventory {
		writes = append(writes, "inventory")
		biomass := p.Config.Stages.Biomass
		kind := p.equations.Measures
		if biomass != nil && kind != "" && kind != biomass.Volume {
			p.Fault("stages.biomass.volume", "set it to "+kind, "is %s, but the trees' volume equations give %s",
				biomass.Volume, kind)
		}
	}
	stage.Add(p.Planner, stage.Definition[plotTotalsSettings]{
		Name:     "plot_totals",
		Role:     stage.Fit,
		Method:   plotTotalsMethod,
		Settings: s,
		Reads:    []string{"tree_biomass", "plot_summary"},
		Writes:   writes,
		Bind:     once(computePlotTotals),
	})
	if s.AsInventory {
		p.plotErrors()
	}
}

func warnOfUnlistedPlots(c *stage.Context, listed bool) {
	if !listed {
		c.Warn("no_plot_list",
			"There is no plot list, so sample plots without trees are unknown. If there were any, the totals or "+
				"their errors are wrong: list every plot in inputs.plots.")
	}
}

// domain gathers the values per hectare of one stratum or margin, by quantity.
type domain struct {
	plots     []int
	values    [len(quantities)][]float64
	volumeAge float64 // Σ volume × age
}

// The positions of area and volume in quantities.
const (
	areaQuantity = iota
	volumeQuantity
)

var quantities = [...]struct{ name, compartment string }{
	areaQuantity:   {"area_ha", ""},
	volumeQuantity: {"volume_m3", equation.Volume},
	{"aboveground_dry_mass_t", "aboveground"},
	{"total_dry_mass_t", "total"},
}

type totalRow struct {
	Inventory  string  `col:"inventory"`
	Region     string  `col:"region"`
	SoilType   string  `col:"soil_type"`
	Species    string  `col:"species"`
	AgeClass   string  `col:"age_class"`
	Quantity   string  `col:"quantity"`
	Estimate   float64 `col:"estimate"`
	SE         float64 `col:"se"`
	RelativeSE float64 `col:"relative_se"`
	Plots      int     `col:"plots"`
	Status     string  `col:"status"`
}

// estimator estimates the totals of one inventory after another.
type estimator struct {
	plotTotalsSettings
	*sample
	summary *table.Table
	survey  *trees.Survey
	// given says which quantities the equations give for any tree.
	given     [len(quantities)]bool
	totals    []totalRow
	inventory []treelist.InventoryRow
}

func computePlotTotals(settings plotTotalsSettings, c *stage.Context) error {
	t := &estimator{plotTotalsSettings: settings, sample: readSample(c), summary: c.Table("plot_summary")}
	var err error
	t.survey, err = t.sample.survey(c)
	if err != nil {
		return err
	}
	warnOfUnlistedPlots(c, t.Listed)
	for q, quantity := range quantities {
		t.given[q] = q == areaQuantity || t.trees.Filled(columnOf(quantity.compartment))
	}
	var faults fault.List
	names, plots := t.inventories()
	for _, name := range names {
		faults.Add(t.estimate(plots[name])...)
	}
	if len(faults) > 0 {
		return faults.Err()
	}
	warnOfTreelessJumps(c, inOrderOfTime(t.inventory), t.totals)
	write(c, "plot_totals", t.totals)
	write(c, "plot_inventory", t.inventory)
	if t.AsInventory {
		write(c, "inventory", t.inventory)
	}
	return nil
}

func (t *estimator) estimate(plots []int) fault.List {
	head, aged, faults := t.describe(plots)
	if len(faults) > 0 {
		return faults
	}
	domains := map[stage.Stratum]*domain{}
	classes := treelist.AgeClasses(t.AgeClasses)
	for _, i := range plots {
		p := t.plots[i]
		if !p.isForest() { // it counts in the design alone
			continue
		}
		stands := t.stands(i)
		finest := stage.Stratum{
			Region:   cmp.Or(p.Region, stage.All),
			SoilType: cmp.Or(p.SoilType, stage.Mineral),
			AgeClass: stage.All,
		}
		if stands == nil {
			stands = []stand{{species: stage.Treeless}}
			if aged {
				finest.AgeClass = stage.Treeless
			}
		} else if aged {
			finest.AgeClass = classes.Name(classes.Of(p.StandAge))
		}
		for _, stand := range stands {
			var values [len(quantities)]float64
			for q := volumeQuantity; q < len(quantities); q++ {
				values[q] = t.perHectare(quantities[q].compartment, stand.span)
			}
			finest.Species = stand.species
			if stand.species == p.Species {
				values[areaQuantity] = treelist.OrElse(p.ForestShare, 1)
			}
			for _, key := range []stage.Stratum{
				finest, {Region: finest.Region, Species: stand.species}, {Region: finest.Region},
				{Species: stand.species}, {},
			} {
				if domains[key] == nil {
					domains[key] = &domain{}
				}
				d := domains[key]
				d.plots = append(d.plots, i)
				d.volumeAge += p.Area * values[volumeQuantity] * p.StandAge
				for q, v := range values {
					d.values[q] = append(d.values[q], v)
				}
			}
		}
	}
	for key, d := range domains {
		t.report(head, key, d)
	}
	return nil
}

func (t *estimator) report(row treelist.InventoryRow, key stage.Stratum, d *domain) {
	var total, relative [len(quantities)]float64
	for q, quantity := range quantities {
		var se float64
		total[q], se = t.survey.Total(d.plots, d.values[q])
		relative[q] = table.Ratio(se, total[q])
		if !t.given[q] {
			continue
		}
		var contributing []int
		for i, p := range d.plots {
			if d.values[q][i] != 0 {
				contributing = append(contributing, p)
			}
		}
		t.totals = append(t.totals, totalRow{
			Inventory:  row.Inventory,
			Region:     key.Region,
			SoilType:   key.SoilType,
			Species:    key.Species,
			AgeClass:   key.AgeClass,
			Quantity:   quantity.name,
			Estimate:   total[q],
			SE:         se,
			RelativeSE: relative[q],
			Plots:      len(slices.Compact(contributing)),
			Status:     row.Status,
		})
	}
	if key.AgeClass != "" {
		row.Region = key.Region
		row.SoilType = key.SoilType
		row.Species = key.Species
		row.AgeClass = key.AgeClass
		row.Area = total[areaQuantity]
		row.Volume = total[volumeQuantity]
		row.StandAge = table.Ratio(d.volumeAge, row.Volume)
		row.RelativeSD = treelist.OrElse(relative[volumeQuantity], relative[areaQuantity])
		t.inventory = append(t.inventory, row)
	}
}
