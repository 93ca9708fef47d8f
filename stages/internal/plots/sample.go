package plots

import (
	"slices"
	"sort"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/survey"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

const squareMetresPerHectare = 10_000

// sample is the plots of one inventory, with what they have of forest.
type sample struct {
	*inputs
	name                string
	status              string
	firstYear, lastYear int
	members             []member
	design              *survey.Design

	stands     []stand
	live, dead []tree
}

// stand is a condition that is forest.
type stand struct {
	*conditionRow
	// plot is a position among the members.
	plot int
	// area is the stand's adjusted share of the plot.
	area float64
	// species is the code, in trees, of the one with the most basal area.
	species int32
}

// noSpecies is the species of a stand without live trees.
const noSpecies = -1

// tree is a row of trees that is in a stand.
type tree struct {
	row, stand, species, diameterClass int32
	// weight is the adjusted number of trees per hectare of the plot that it stands for.
	weight float64
}

// omissions lists, by reason, the rows of the trees that could not be placed.
type omissions struct{ outside, unplaced, unweighted []int }

func (in *inputs) samples() ([]*sample, error) {
	status := stage.DerivedStatus(in.trees, in.plotTable, in.conditionTable, in.c.Table("plot_assignments"),
		in.c.Table("plot_strata"), in.c.Table("estimation_units"), in.c.Table("tree_biomass"))
	names, members := in.members()
	var samples []*sample
	for _, name := range names {
		for _, m := range members[name] {
			in.checkParts(m.row)
		}
		if len(in.faults) > 0 {
			continue
		}
		s := &sample{inputs: in, name: name, status: status, members: in.weigh(name, members[name])}
		if len(in.faults) > 0 {
			continue
		}
		s.design = in.newDesign(name, s.members)
		s.findYears()
		s.gather()
		samples = append(samples, s)
	}
	return samples, in.faults.Err()
}

func (s *sample) findYears() {
	var years []int
	for _, m := range s.members {
		years = append(years, s.plots[m.row].FirstYear, s.plots[m.row].LastYear)
	}
	isAbsent := func(year int) bool { return year == table.NoInt || year == 0 }
	years = slices.DeleteFunc(years, isAbsent)
	if len(years) == 0 {
		years = slices.DeleteFunc([]int{s.FirstYear, s.LastYear}, isAbsent)
	}
	s.firstYear = table.NoInt
	s.lastYear = table.NoInt
	if len(years) > 0 {
		s.firstYear = slices.Min(years)
		s.lastYear = slices.Max(years)
	} else if s.AsInventory {
		s.faults.Add(stage.FaultIn(s.plotTable, "first_year", "the inventory %s has no years", s.name).
			WithHint("give first_year and last_year for the plots, or under %s", key))
	}
}

// gather finds the stands and their trees.
func (s *sample) gather() {
	count := 0
	for _, m := range s.members {
		count += s.plots[m.row].trees.to - s.plots[m.row].trees.from
	}
	s.live = make([]tree, 0, count)

	var omitted omissions
	for i, m := range s.members {
		parts := s.partsOf(m.row)
		standOf := make([]int, len(parts))
		for k := range parts {
			part := &parts[k]
			standOf[k] = -1
			if part.landUse == treelist.Forest && part.Share > 0 {
				standOf[k] = len(s.stands)
				area := part.Share * m.adjustments[subplotNamed[part.Subplot]]
				s.stands = append(s.stands, stand{conditionRow: part, plot: i, area: area, species: noSpecies})
			}
		}
		s.gatherTrees(m, parts, standOf, &omitted)
	}
	s.reportOmissions(omitted)
	if len(s.faults) == 0 {
		s.findDominantSpecies()
		s.checkStands()
	}
}

// gatherTrees adds the trees of a plot, given the stand of each of its parts or -1.
func (s *sample) gatherTrees(m member, parts []conditionRow, standOf []int, omitted *omissions) {
	p := &s.plots[m.row]
	condition := s.trees.Texts("condition")
	diameter := s.trees.Floats("diameter_cm")
	perHectare := s.trees.Floats("trees_per_ha")
	species := s.trees.Texts("species").Codes
	tallied := s.trees.Floats("plot_area_m2")
	for row := p.trees.from; row < p.trees.to; row++ {
		if s.states[row] == treelist.Removed {
			continue
		}
		k := partNamed(parts, condition.At(row))
		weight := treelist.OrElse(perHectare[row], squareMetresPerHectare/tallied[row], p.TreesPerHa,
			squareMetresPerHectare/p.PlotArea)
		weight *= m.adjustments[s.subplotOf(p, diameter[row])]
		switch {
		case k < 0:
			omitted.unplaced = append(omitted.unplaced, row)
		case standOf[k] < 0:
			omitted.outside = append(omitted.outside, row)
		case !(weight > 0):
			omitted.unweighted = append(omitted.unweighted, row)
		default:
			s.addTree(tree{
				row:           int32(row),
				stand:         int32(standOf[k]),
				species:       species[row],
				diameterClass: int32(sort.SearchInts(s.DiameterClasses, int(diameter[row]+conversionSlack)+1)),
				weight:        weight,
			})
		}
	}
}

func (s *sample) addTree(t tree) {
	if s.states[t.row] == treelist.Dead {
		s.dead = append(s.dead, t)
	} else {
		s.live = append(s.live, t)
	}
}

// partNamed returns the position of a tree's condition, or -1. An undivided plot needs no names.
func partNamed(parts []conditionRow, name string) int {
	if len(parts) == 1 && (name == "" || parts[0].Name == "") {
		return 0
	}
	for k := range parts {
		if parts[k].Name == name {
			return k
		}
	}
	return -1
}

// conversionSlack, in cm, keeps a tree on its side of a limit that was converted from another unit.
const conversionSlack = 1e-9

func (s *sample) subplotOf(p *plotRow, diameter float64) int {
	switch {
	case diameter+conversionSlack < s.SmallBelow:
		return smallSubplot
	case p.LargeFrom > 0 && diameter+conversionSlack >= p.LargeFrom:
		return largeSubplot
	}
	return standardSubplot
}

func (s *sample) reportOmissions(omitted omissions) {
	if rows := omitted.unplaced; rows != nil {
		s.faults.Add(stage.FaultAt(s.trees, rows[0], "condition",
			"%q is no condition of the plot %s; in all, %d trees lack theirs",
			s.trees.Texts("condition").At(rows[0]), s.trees.Texts("plot").At(rows[0]), len(rows)).
			WithHint("name each tree's condition exactly as inputs.plot_conditions does"))
	}
	if rows := omitted.unweighted; rows != nil {
		s.faults.Add(stage.FaultAt(s.trees, rows[0], "trees_per_ha",
			"is missing for %d trees, or their subplot's adjustment is zero", len(rows)).
			WithHint("give trees_per_ha or plot_area_m2, for each tree or in the plot list, and check plot_strata"))
	}
	if rows := omitted.outside; rows != nil {
		s.c.Note("trees_left_out", "%d trees of the inventory %s stand outside the forest, and are left out.",
			len(rows), s.name)
	}
}
