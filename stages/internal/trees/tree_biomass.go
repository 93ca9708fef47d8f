package trees

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/formula"
	"github.com/forestcarbon/forestcarbon/internal/sets/equation"
	"github.com/forestcarbon/forestcarbon/models/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

type treeBiomassSettings struct {
	Equations equations
	Heights   heightSettings
	// Estimated is set if plot_estimates reads the results.
	Estimated bool `json:",omitempty"`
}

func heightsOf(c config.TreeBiomass) heightSettings {
	return heightSettings{Method: c.Heights, MinHeights: c.MinHeights, CorrectBias: c.HeightBias}
}

var treeBiomassMethod = stage.Method{
	Text: "Each tree's volume and dry masses come from its species' equations in diameter, and height or age. A " +
		"missing height comes from ln(H − 1.3) = a + b / D, with a random a and b for each plot, fitted by " +
		"REML. A plot's figures are Σ tree's figure × trees per hectare.",
	Page: "methods/trees",
}

func (p *planner) treeBiomass(c config.TreeBiomass) {
	const key = "stages.tree_biomass"
	p.Need(key, "trees", "add the tree list as inputs.trees")
	before := len(p.Faults)
	var files []string
	var chain equation.Chain
	loader := equation.Loader{Open: p.opener(&files)}
	for i, f := range c.Formulas {
		e, err := loader.Formula(f, p.At(fmt.Sprintf("%s.formulas[%d]", key, i)))
		p.Collect(key+".formulas", err)
		chain = append(chain, e)
	}
	if c.Equations != "" {
		sets, err := loader.Chain(c.Equations)
		p.Collect(key+".equations", err)
		chain = append(chain, sets...)
	} else if chain == nil {
		p.Fault(key+".equations", "name sets, such as laasasenaho1982+marklund1988, or give formulas", "is missing")
	}
	p.AddFindings("tree_biomass", loader.Notes...)
	measures, err := chain.Measures()
	p.Collect(key+".equations", err)
	p.equations = equations{Chain: chain, LogBias: c.LogBias, Measures: measures, TreatAs: p.Config.TreatAs}
	p.coefficients = loader.Rows
	p.sound = len(p.Faults) == before
	definition := stage.Definition[treeBiomassSettings]{
		Name:         "tree_biomass",
		Role:         stage.Fit,
		Method:       treeBiomassMethod,
		Settings:     treeBiomassSettings{p.equations, heightsOf(c), p.Config.Stages.PlotEstimates != nil},
		Coefficients: loader.Rows,
		Files:        files,
		Reads:        []string{"trees", "plots"},
		Writes:       []string{"tree_biomass", "plot_summary", "height_model"},
		Bind:         once(computeTreeBiomass),
	}
	if p.sound {
		definition.Check = checkTreeBiomass
	}
	stage.Add(p.Planner, definition)
}

// checkTreeBiomass finds the species that have no equations.
func checkTreeBiomass(s treeBiomassSettings, c *stage.Context) error {
	t := liveTrees(c)
	if t == nil {
		return nil
	}
	_, faults := s.Equations.bindAll(c, t)
	return faults.Err()
}

// bindAll binds each species of a table, and places a fault at its first line.
func (e equations) bindAll(c *stage.Context, t *table.Table) (map[string]*equation.Model, fault.List) {
	models := map[string]*equation.Model{}
	lines := t.Ints("line")
	var faults fault.List
	names, rows := groupBy(t.Len(), t.Texts("species").At)
	for _, name := range names {
		if name == "" {
			continue
		}
		model, err := e.bind(c, name)
		if err == nil && e.Measures != "" && model.Parts(equation.Volume) == nil {
			err = fault.Newf("the species %q has no volume equation", name).
				WithHint("add one, or say with treat_as what the species is like")
		}
		first := slices.MinFunc(rows[name], func(a, b int) int { return int(lines[a]) - int(lines[b]) })
		faults.Add(placed(err, t, first, "species")...)
		models[name] = model
	}
	return models, faults
}

func computeTreeBiomass(settings treeBiomassSettings, c *stage.Context) error {
	models, faults := settings.Equations.bindAll(c, liveTrees(c))
	s, listFaults := readTreeList(c, settings.Estimated)
	faults.Add(listFaults...)
	if len(faults) > 0 {
		return faults.Err()
	}

	status := s.trees.Texts("status")
	for p, span := range s.spans {
		for row := span.from; row < span.to; row++ {
			s.plots[p].Status = coefficient.Weakest(s.plots[p].Status, status.At(row))
		}
	}
	treelist.WarnOfProportions(c, s.trees)
	treelist.WarnOfOutliers(c, c.Table("trees"), "diameter_cm", "height_m", "age", "stand_age")
	treelist.WarnOfOutliers(c, c.Table("plots"), "stand_age")
	settings.Heights.fillHeights(c, s)
	names, rows := groupBy(s.trees.Len(), s.trees.Texts("species").At)
	slices.Sort(names)
	for _, name := range names {
		if lacking := lackingInputs(models[name], s.trees, rows[name], settings.Heights); lacking != nil {
			faults.Add(lacking...)
			continue
		}
		faults.Add(applyEquations(c, models[name], s.trees, rows[name])...)
	}
	if len(faults) > 0 {
		return faults.Err()
	}

	reviewEquations(c, settings.Equations.Chain, names, models)
	for p := range s.plots {
		s.summarise(p, settings.Equations.Measures)
	}
	treelist.WarnOfStocking(c, s.basalAreas())
	c.Write(s.trees)
	write(c, "plot_summary", s.plots)
	return nil
}

// lackingInputs gives a fault for each measurement that an equation needs and some trees lack.
func lackingInputs(m *equation.Model, t *table.Table, rows []int, h heightSettings) (faults fault.List) {
	heightHint := fmt.Sprintf("measure at least %d heights over a range of diameters, or use equations of "+
		"diameter alone", h.MinHeights)
	if h.Method == "none" {
		heightHint = "give every height, set stages.tree_biomass.heights to by_species, or use equations of " +
			"diameter alone"
	}
	for _, need := range []struct {
		input        int
		column, hint string
	}{
		{equation.Height, "height_m", heightHint},
		{equation.Age, "age", "give age for the trees, or stand_age for their plots"},
	} {
		values := t.Floats(need.column)
		lacking := slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !table.IsNull(values[row]) })
		i := slices.IndexFunc(m.Outputs, func(o equation.Output) bool { return m.Reads(o, need.input) })
		if i >= 0 && len(lacking) > 0 {
			faults.Add(stage.FaultAt(t, lacking[0], need.column, "is missing for %d trees of %s, and %s needs it",
				len(lacking), t.Texts("species").At(rows[0]), m.Outputs[i].Set).WithHint("%s", need.hint))
		}
	}
	return faults
}

// applyEquations fills in the results and flags of the trees of one species.
func applyEquations(c *stage.Context, m *equation.Model, t *table.Table, rows []int) fault.List {
	var terms []formula.Term
	for _, o := range m.Outputs {
		terms = append(terms, o.Raw)
	}
	var columns []string
	for _, compartment := range measurables {
		if sum, ok := m.Sum(compartment); ok {
			terms = append(terms, sum)
			columns = append(columns, columnOf(compartment))
		}
	}
	diameter := table.Gather(t.Floats("diameter_cm"), rows)
	height := table.Gather(t.Floats("height_m"), rows)
	results := m.Evaluate(terms, diameter, height, table.Gather(t.Floats("age"), rows))
	for k, column := range columns {
		to := t.Floats(column)
		for i, row := range rows {
			to[row] = results[len(m.Outputs)+k][i]
		}
	}

	status := t.Texts("status")
	for i, row := range rows {
		status.Set(row, coefficient.Weakest(status.At(row), m.Status))
		for k, o := range m.Outputs {
			if value := results[k][i]; !finite(value) {
				return fault.List{stage.FaultAt(t, row, "diameter_cm",
					"the equation of %s for %s gives %v for this tree (D %g, H %g)",
					o.Set, o.Compartment, value, diameter[i], height[i]).
					WithHint("correct the tree or the formula")}
			}
		}
	}
	flagOutOfRange(c, m, t, rows, results)
	for k, o := range m.Outputs {
		if o.Compartment == equation.Volume {
			floats.Scale(equation.LitresPerCubicMetre, results[k])
		}
		what := fmt.Sprintf("The %s of %s by %s", o.Compartment, t.Texts("species").At(rows[0]), o.Set)
		treelist.WarnOfAmounts(c, what, o.Compartment, diameter, results[k],
			"check the equation's unit, and that it takes D in cm and H in m")
	}
	return nil
}

// summarise sums the trees of a plot.
func (s *sample) summarise(i int, measures string) {
	p := &s.plots[i]

	diameter := s.trees.Floats("diameter_cm")
	age := s.trees.Floats("age")
	status := s.trees.Texts("status")
	p.Species = stage.Treeless
	p.Stems = 0
	p.BasalArea = 0
	p.VolumeKind = measures
	var most, aged, ages float64
	for _, stand := range s.stands(i) {
		own := 0.0
		for row := stand.from; row < stand.to; row++ {
			area := trees.BasalArea(diameter[row]) * s.weight[row]
			own += area
			p.Stems += s.weight[row]
			p.Status = coefficient.Weakest(p.Status, status.At(row))
			if !table.IsNull(age[row]) {
				aged += area
				ages += area * age[row]
			}
		}
		p.BasalArea += own
		if own > most {
			most = own
			p.Species = stand.species
		}
	}
	p.Share = table.Ratio(most, p.BasalArea)
	p.StandAge = treelist.OrElse(p.StandAge, table.Ratio(ages, aged))
	p.Volume = s.perHectare(equation.Volume, s.spans[i])
	p.Aboveground = s.perHectare("aboveground", s.spans[i])
	p.Total = s.perHectare("total", s.spans[i])
}
