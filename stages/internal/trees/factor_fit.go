package trees

import (
	"cmp"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
	"github.com/forestcarbon/forestcarbon/models/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

type factorFitSettings struct {
	config.FactorFit
}

var factorFitMethod = stage.Method{
	Text: "Fits factor = a + b × exp(−age / 100) to the plots' factors by least squares, for each species and " +
		"compartment, with every plot weighted alike.",
	Page: "methods/trees",
}

func (p *planner) factorFit(c config.FactorFit) {
	const key = "stages.factor_fit"
	p.Need(key, "plot_factors", "add the stage plot_factors, or give that table as an input")
	if c.CompleteWith != "" {
		_, _, err := fallbackSet(c.CompleteWith)
		p.Collect(key+".complete_with", err)
	}
	stage.Add(p.Planner, stage.Definition[factorFitSettings]{
		Name:     "factor_fit",
		Role:     stage.Fit,
		Method:   factorFitMethod,
		Settings: factorFitSettings{c},
		Reads:    []string{"plot_factors"},
		Writes:   []string{"factor_fit", "factor_fit_plots", "factor_set"},
		Bind:     once(computeFactorFit),
	})
}

// curve is a row of factor_fit.
type curve struct {
	Species     string  `col:"species"`
	Compartment string  `col:"compartment"`
	Plots       int     `col:"plots"`
	A           float64 `col:"a"`
	B           float64 `col:"b"`
	SDA         float64 `col:"sd_a"`
	SDB         float64 `col:"sd_b"`
	Correlation float64 `col:"correlation"`
	Covariance  float64 `col:"covariance"`
	AgeMin      float64 `col:"age_min"`
	AgeMax      float64 `col:"age_max"`
	VolumeMin   float64 `col:"volume_min"`
	VolumeMax   float64 `col:"volume_max"`
	Mean        float64 `col:"mean_factor"`
	RMSE        float64 `col:"rmse"`
	R2          float64 `col:"r2"`
	Status      string  `col:"status"`
}

type fittedPlot struct {
	Species     string  `col:"species"`
	Compartment string  `col:"compartment"`
	Inventory   string  `col:"inventory"`
	Plot        string  `col:"plot"`
	StandAge    float64 `col:"stand_age"`
	Observed    float64 `col:"observed"`
	Predicted   float64 `col:"predicted"`
	Residual    float64 `col:"residual"`
	Status      string  `col:"status"`
}

func computeFactorFit(s factorFitSettings, c *stage.Context) error {
	plots, kind, err := s.usablePlots(c)
	if err != nil {
		return err
	}
	var curves []curve
	var beside []fittedPlot
	few := map[string]int{}
	remeasured := false
	keys, groups := groupBy(len(plots), func(i int) [2]string {
		return [2]string{plots[i].Species, plots[i].Compartment}
	})
	slices.SortFunc(keys, func(a, b [2]string) int { return slices.Compare(a[:], b[:]) })
	for _, key := range keys {
		group := table.Gather(plots, groups[key])
		measurements := byPlot(group)
		if len(measurements) < s.MinPlots {
			few[key[0]+" "+key[1]] = len(measurements)
			continue
		}
		remeasured = remeasured || len(measurements) < len(group)
		row, predictions, err := fitCurve(c, group, measurements)
		if err != nil {
			return err
		}
		curves = append(curves, row)
		beside = append(beside, predictions...)
	}

	if curves == nil {
		return fault.Fault{
			Column:  "stages.factor_fit",
			Problem: "no species dominates enough plots with a stand age to fit a curve",
			Hint: "give stand_age or the trees' ages, widen the limits, " +
				"or lower min_plots or stages.plot_factors.dominance",
		}
	}
	if len(few) > 0 {
		c.Warn("too_few_plots", "No curve is fitted to fewer than %d plots: %s.", s.MinPlots, counted(few))
	}
	if remeasured {
		c.Note("remeasured_plots",
			"Plots with the same name in several inventories count as one in the errors of the curves.")
	}
	write(c, "factor_fit", curves)
	write(c, "factor_fit_plots", beside)
	return s.writeSet(c, curves, kind)
}

// usablePlots returns the factors to fit, and the volume that they are for.
func (s factorFitSettings) usablePlots(c *stage.Context) (usable []plotFactor, kind string, err error) {
	t := c.Table("plot_factors")
	ages := limits(s.AgeMin, s.AgeMax)
	volumes := limits(s.VolumeMin, s.VolumeMax)
	var faults fault.List
	omitted := map[string]int{}
	seen := map[plotKey]bool{}
	for row, p := range table.Structs[plotFactor](t) {
		p.Factor = treelist.OrElse(p.Factor, table.Ratio(p.DryMass, p.Volume))
		p.VolumeKind = cmp.Or(p.VolumeKind, string(factorset.StemOverBark))
		kind = cmp.Or(kind, p.VolumeKind)
		if p.VolumeKind != kind {
			faults.Add(stage.FaultAt(t, row, "volume_kind", "is %s, while other plots have %s", p.VolumeKind, kind).
				WithHint("fit one kind of volume at a time"))
		}
		var why string
		switch {
		case table.IsNull(p.Factor):
			faults.Add(stage.FaultAt(t, row, "factor", "is missing").
				WithHint("give it, or dry_mass_t_per_ha with a volume_m3_per_ha above zero"))
		case p.Species == mixed:
			why = "mixed"
		case table.IsNull(p.StandAge):
			why = "no stand age"
		case ages.Excludes(p.StandAge):
			why = "outside the ages set"
		case volumes.Excludes(p.Volume):
			why = "outside the volumes set"
		default:
			usable = append(usable, p)
		}
		key := plotKey{p.Inventory, p.Plot}
		if why != "" && !seen[key] {
			seen[key] = true
			omitted[why]++
		}
	}
	if len(omitted) > 0 {
		c.Note("plots_not_fitted", "Plots left out of the fit: %s.", counted(omitted))
	}
	return usable, kind, faults.Err()
}

// byPlot lists the measurements of each plot, which has one name in all inventories.
func byPlot(plots []plotFactor) (measurements [][]int) {
	names, rows := groupBy(len(plots), func(i int) string { return plots[i].Plot })
	for _, name := range names {
		measurements = append(measurements, rows[name])
	}
	return measurements
}

// fitCurve fits the curve of one species and compartment, and sets each plot beside it.
func fitCurve(c *stage.Context, plots []plotFactor, measurements [][]int) (curve, []fittedPlot, error) {
	var ages, factors, volumes []float64
	status := ""
	for _, p := range plots {
		ages = append(ages, p.StandAge)
		factors = append(factors, p.Factor)
		volumes = append(volumes, p.Volume)
		status = coefficient.Weakest(status, p.Status)
	}
	k, err := trees.FitFactorCurve(ages, factors, measurements)
	if err != nil {
		return curve{}, nil, err
	}

	species := plots[0].Species
	compartment := plots[0].Compartment
	if k.Constant {
		c.Warn("constant_factor",
			"The factor for the %s of %s is the mean of the plots, since the stands are all of one age.",
			compartment, species)
	}
	if k.Cut {
		c.Warn("curve_cut", "The curve for the %s of %s falls far below every plot at one end, so its range is cut "+
			"to %g-%g years and it is held level beyond.", compartment, species, k.AgeMin, k.AgeMax)
	}

	var beside []fittedPlot
	for _, p := range plots {
		predicted := k.At(p.StandAge)
		beside = append(beside, fittedPlot{
			Species:     species,
			Compartment: compartment,
			Inventory:   p.Inventory,
			Plot:        p.Plot,
			StandAge:    p.StandAge,
			Observed:    p.Factor,
			Predicted:   predicted,
			Residual:    p.Factor - predicted,
			Status:      status,
		})
	}
	return curve{
		Species:     species,
		Compartment: compartment,
		Plots:       len(measurements),
		A:           k.A,
		B:           k.B,
		SDA:         k.SDA,
		SDB:         k.SDB,
		Correlation: k.Correlation,
		Covariance:  k.Covariance,
		AgeMin:      k.AgeMin,
		AgeMax:      k.AgeMax,
		VolumeMin:   math.Floor(slices.Min(volumes)),
		VolumeMax:   math.Ceil(slices.Max(volumes)),
		Mean:        k.Mean,
		RMSE:        k.RMSE,
		R2:          k.R2,
		Status:      status,
	}, beside, nil
}
