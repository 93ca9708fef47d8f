package plots

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/survey"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

// member is a plot as part of one inventory.
type member struct {
	survey.Plot
	// row is the plot's row in plots.
	row int
	// adjustments is its stratum's, by subplot.
	adjustments [subplots]float64
}

// The nested subplots.
const (
	standardSubplot = iota
	smallSubplot
	largeSubplot
	subplots
)

var subplotNamed = map[string]int{"small": smallSubplot, "large": largeSubplot}

type stratumKey struct{ unit, name string }

func (k stratumKey) String() string {
	if k.unit == "" {
		return fmt.Sprintf("%q", k.name)
	}
	return fmt.Sprintf("%q of the estimation unit %q", k.name, k.unit)
}

// stratumRow is a row of plot_strata.
type stratumRow struct {
	Inventory      string  `col:"inventory"`
	EstimationUnit string  `col:"estimation_unit"`
	Name           string  `col:"stratum"`
	Area           float64 `col:"area_ha"`
	Weight         float64 `col:"weight"`
	Plots          int     `col:"plots"`
	Adjustment     float64 `col:"adjustment"`
	Small          float64 `col:"small_adjustment"`
	Large          float64 `col:"large_adjustment"`

	row int
}

// members lists the plots of each inventory, and the inventories' names in order.
func (in *inputs) members() (names []string, members map[string][]member) {
	members = map[string][]member{}
	add := func(inventory string, row int, unit, stratum string) {
		p := &in.plots[row]
		inventory = cmp.Or(inventory, in.Inventory)
		if members[inventory] == nil {
			names = append(names, inventory)
		}
		place := survey.Plot{
			EstimationUnit: cmp.Or(unit, p.EstimationUnit),
			Stratum:        cmp.Or(stratum, p.Stratum),
			Cluster:        p.Cluster,
		}
		members[inventory] = append(members[inventory], member{Plot: place, row: row})
	}

	t := in.c.Table("plot_assignments")
	if t == nil {
		for row, p := range in.plots {
			add(p.Inventory, row, "", "")
		}
		return names, members
	}
	inventory := t.Texts("inventory")
	name := t.Texts("plot")
	unit := t.Texts("estimation_unit")
	stratum := t.Texts("stratum")
	var unlisted []int
	for i := range t.Len() {
		row, listed := in.plotAt[plotKey{inventory.At(i), name.At(i)}]
		if !listed {
			row, listed = in.plotAt[plotKey{"", name.At(i)}]
		}
		if listed {
			add(inventory.At(i), row, unit.At(i), stratum.At(i))
		} else {
			unlisted = append(unlisted, i)
		}
	}
	in.refuseUnlisted(t, unlisted)
	return names, members
}

// weigh gives an inventory's plots their areas and adjustments, and returns those that count.
func (in *inputs) weigh(inventory string, members []member) []member {
	var keys []stratumKey
	byStratum := map[stratumKey][]member{}
	for _, m := range members {
		key := stratumKey{m.EstimationUnit, m.Stratum}
		if byStratum[key] == nil {
			keys = append(keys, key)
		}
		byStratum[key] = append(byStratum[key], m)
	}
	given := in.givenStrata(inventory, byStratum)

	var weighed []member
	for _, key := range keys {
		plots := byStratum[key]
		h, isGiven := given[key]
		switch {
		case key.name == "" && slices.ContainsFunc(keys, func(k stratumKey) bool { return k.name != "" }):
			in.refusePlot(plots[0], "stratum", "give every plot its stratum",
				"has no stratum, while other plots have one")
			continue
		case !isGiven && given != nil:
			in.refusePlot(plots[0], "stratum", "add the stratum to inputs.plot_strata, or correct its name",
				"is in the stratum %s, which plot_strata lacks for the inventory %s", key, inventory)
			continue
		case !isGiven:
			h = stratumRow{Area: table.Null(), Adjustment: table.Null(), Small: table.Null(), Large: table.Null()}
		}
		weighed = append(weighed, in.weighStratum(h, plots)...)
	}
	return weighed
}

// weighStratum shares a stratum's area among its plots, equally or as their own areas say.
func (in *inputs) weighStratum(h stratumRow, plots []member) []member {
	area := in.stratumArea(h, plots)
	if table.IsNull(area) {
		return nil
	}
	var kept []member
	var size, sampled float64
	for _, m := range plots {
		share := in.sampledShare(m.row)
		if share == 0 && table.IsNull(h.Adjustment) { // a given adjustment may make up for such a plot
			continue
		}
		m.Area = treelist.OrElse(in.plots[m.row].Area, 1)
		size += m.Area
		sampled += m.Area * share
		kept = append(kept, m)
	}
	if kept == nil {
		in.refusePlot(plots[0], "land_use", "merge the stratum with a like one",
			"is in a stratum of which no plot could be measured")
	}
	standard := treelist.OrElse(h.Adjustment, size/sampled)
	for i := range kept {
		kept[i].Area *= area / size
		kept[i].adjustments = [subplots]float64{
			standardSubplot: standard,
			smallSubplot:    treelist.OrElse(h.Small, standard),
			largeSubplot:    treelist.OrElse(h.Large, standard),
		}
	}
	return kept
}

// stratumArea takes the area from plot_strata, or else from the plots. It is NULL after a fault.
func (in *inputs) stratumArea(h stratumRow, plots []member) float64 {
	whole := h.Area
	own := 0.0
	first := in.plots[plots[0].row]
	for _, m := range plots {
		p := &in.plots[m.row]
		whole = treelist.OrElse(whole, p.StratumArea)
		own += p.Area
		if treelist.OrElse(p.StratumArea, whole) != whole && !table.IsNull(whole) ||
			table.IsNull(p.Area) != table.IsNull(first.Area) {
			in.refusePlot(m, "stratum_area_ha", "give a stratum one area, and all or none of its plots an area_ha",
				"gives its stratum's area in another way than the rest")
			return table.Null()
		}
	}
	area := treelist.OrElse(whole, own)
	if !(area > 0) {
		in.refusePlot(plots[0], "area_ha",
			"give every plot area_ha or its stratum's stratum_area_ha, or the strata's areas in inputs.plot_strata",
			"does not say what area it stands for")
		return table.Null()
	}
	return area
}

func (in *inputs) refusePlot(m member, column, hint, format string, args ...any) {
	problem := fmt.Sprintf(format, args...)
	in.faults.Add(stage.FaultAt(in.plotTable, m.row, column, "the plot %s %s", in.plots[m.row].Name, problem).
		WithHint("%s", hint))
}

// newDesign returns the design of an inventory's plots, and warns of what spoils its errors.
func (in *inputs) newDesign(inventory string, members []member) *survey.Design {
	plots := make([]survey.Plot, len(members))
	for i, m := range members {
		plots[i] = m.Plot
	}
	var design *survey.Design
	if in.Stratified == "before" {
		design = survey.Stratified(plots)
	} else {
		design = survey.PostStratified(plots)
		in.warnOfSplitClusters(inventory, plots)
	}
	for _, p := range design.Unreplicated() {
		in.c.Warn("unreplicated_stratum",
			"The stratum %s has one plot or cluster in the inventory %s, so the totals that include it have no "+
				"sampling error. Merge it with a like stratum.", stratumKey{p.EstimationUnit, p.Stratum}, inventory)
	}
	return design
}

func (in *inputs) warnOfSplitClusters(inventory string, plots []survey.Plot) {
	strata := map[[2]string]string{}
	var split []string
	for _, p := range plots {
		cluster := [2]string{p.EstimationUnit, p.Cluster}
		if other, seen := strata[cluster]; seen && p.Cluster != "" && other != p.Stratum {
			split = append(split, p.Cluster)
		}
		strata[cluster] = p.Stratum
	}
	if split != nil {
		slices.Sort(split)
		in.c.Warn("split_clusters",
			"These clusters of the inventory %s lie in several strata: %s. Their parts count as independent, so the "+
				"errors may be too small. Give all the plots of a cluster one stratum.",
			inventory, fault.Names(slices.Compact(split)))
	}
}
