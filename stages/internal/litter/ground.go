package litter

import (
	_ "embed"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

//go:embed ground_litter.csv
var groundLitterCSV string

// groundLitter declares the constant litter of ground vegetation, with a parameter for each of annual.Fractions.
var groundLitter = &coefficient.Spec{
	Name:       "ground litter",
	CSV:        groundLitterCSV,
	Parameters: groundLitterParameters(),
}

func groundLitterParameters() (parameters []coefficient.Parameter) {
	for _, fraction := range annual.Fractions {
		parameters = append(parameters, coefficient.Parameter{
			Name:      "ground_litter_" + fraction,
			Column:    fraction,
			Unit:      "t C/ha/yr",
			Range:     coefficient.NotNegative,
			Plausible: coefficient.Range{Min: 0, Max: 5},
			Hint:      "give tonnes of carbon a hectare and year: 0.5 for 50 g/m2",
			Group:     "ground_litter",
		})
	}
	return parameters
}

// bindGroundLitter gives each land the constant litter of its ground vegetation. A soil type that
// the rates do not name keeps what is computed.
func (b *binder) bindGroundLitter() {
	finder := coefficient.NewFinder(b.context.Coefficients)
	matcher := finder.Matcher(groundLitter.Parameters[0].Name)
	soilTypes := matcher.Offered("soil_type")
	for _, l := range b.lands {
		subject := b.subjects.Of(stage.Stratum{Region: l.Region, SoilType: l.SoilType})
		rows, err := matcher.Variants(subject)
		isLeftOut := len(soilTypes) > 0 && !slices.Contains(soilTypes, l.SoilType)
		if err == nil && len(rows) == 0 && isLeftOut {
			continue
		}

		g := b.newGiven(l, groundVegetation)
		for i, fraction := range annual.Fractions {
			row, err := finder.Find(groundLitter.Parameters[i].Name, subject)
			if err != nil {
				b.faults.Add(fault.Of(err)...)
				break
			}
			b.addRates(g, annual.ClassCompartment(annual.LitterClasses[0], fraction), []*float64{&row.Value})
		}
	}
}
