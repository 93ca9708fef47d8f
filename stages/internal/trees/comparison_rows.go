package trees

import (
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

type comparisonRow struct {
	Inventory            string  `col:"inventory"`
	Region               string  `col:"region"`
	Species              string  `col:"species"`
	AgeClass             string  `col:"age_class"`
	AgeFrom              float64 `col:"age_from"`
	Plots                int     `col:"plots"`
	Area                 float64 `col:"area_ha"`
	Volume               float64 `col:"volume_m3"`
	VolumeRSE            float64 `col:"volume_relative_se"`
	Equations            float64 `col:"equations_dry_mass_t"`
	EquationsRSE         float64 `col:"equations_relative_se"`
	Age                  float64 `col:"age_factors_dry_mass_t"`
	AgeRSE               float64 `col:"age_factors_relative_se"`
	AgeDifference        float64 `col:"age_factors_difference_t"`
	AgePercent           float64 `col:"age_factors_difference_percent"`
	AgeDifferenceSE      float64 `col:"age_factors_difference_se_t"`
	Constant             float64 `col:"constant_factors_dry_mass_t"`
	ConstantRSE          float64 `col:"constant_factors_relative_se"`
	ConstantDifference   float64 `col:"constant_factors_difference_t"`
	ConstantPercent      float64 `col:"constant_factors_difference_percent"`
	ConstantDifferenceSE float64 `col:"constant_factors_difference_se_t"`
	Status               string  `col:"status"`
}

func (k *comparison) row(at cell, plots []int) comparisonRow {
	r := comparisonRow{
		Inventory: at.inventory,
		Region:    at.region,
		Species:   at.species,
		AgeFrom:   table.Null(),
		Plots:     len(plots),
		Status:    k.status(plots),
	}
	classes := treelist.AgeClasses(k.AgeClasses)
	if at.class != allAges {
		r.AgeClass = classes.Name(at.class)
		r.AgeFrom = float64(classes.From(at.class))
	}
	relative := func(total, se float64) (float64, float64) { return total, table.Ratio(se, total) }
	r.Area, _ = k.total(plots, func(i int) float64 { return treelist.OrElse(k.plots[i].ForestShare, 1) })
	r.Volume, r.VolumeRSE = relative(k.total(plots, func(i int) float64 { return k.plots[i].Volume }))
	r.Equations, r.EquationsRSE = relative(k.total(plots, func(i int) float64 { return k.plots[i].Aboveground }))
	difference := func(m int) (total, se float64) {
		return k.total(plots, func(i int) float64 {
			return k.plots[i].Aboveground - k.plots[i].Volume*k.factors[i][m].value
		})
	}
	r.Age, r.AgeRSE = relative(k.byFactors(byAge, plots))
	r.Constant, r.ConstantRSE = relative(k.byFactors(byConstant, plots))
	r.AgeDifference, r.AgeDifferenceSE = difference(byAge)
	r.ConstantDifference, r.ConstantDifferenceSE = difference(byConstant)
	r.AgePercent = 100 * table.Ratio(r.AgeDifference, r.Equations)
	r.ConstantPercent = 100 * table.Ratio(r.ConstantDifference, r.Equations)
	return r
}

// byFactors returns volume times factor, and its error. Each species and age class has
// an error of its factor, which the regions share.
func (k *comparison) byFactors(method int, plots []int) (total, se float64) {
	keys, members := groupBy(len(plots), func(i int) cell {
		at := k.cells[plots[i]]
		return cell{species: at.species, class: at.class}
	})
	classes := make([][]trees.Expansion, len(keys))
	for class, key := range keys {
		for _, p := range table.Gather(plots, members[key]) {
			f := k.factors[p][method]
			classes[class] = append(classes[class], trees.Expansion{
				Plot:       p,
				Volume:     k.plots[p].Volume,
				Factor:     f.value,
				RelativeSD: f.relativeSD,
			})
		}
	}
	return k.survey.ExpandedTotal(classes)
}

func (k *comparison) total(plots []int, perHectare func(plot int) float64) (total, se float64) {
	values := make([]float64, len(plots))
	for i, p := range plots {
		values[i] = perHectare(p)
	}
	return k.survey.Total(plots, values)
}
