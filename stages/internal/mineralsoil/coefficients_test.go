package mineralsoil_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/specs"
)

// copyOf writes the first line of a Spec's default set as a user's file, with its first value scaled.
func copyOf(spec *coefficient.Spec, scale float64) string {
	rows := spec.Default()
	first := rows[0]
	header := []string{"source", "status"}
	cells := []string{`"` + first.Source + `"`, first.Status}
	add := func(column, cell string) {
		header = append(header, column)
		cells = append(cells, cell)
	}
	for column, name := range first.Where {
		add(column, name)
	}
	value := fmt.Sprint(first.Value*scale + (scale-1)/100) // so that a 0 moves too
	if first.Declared.Column == "" {
		add("parameter", first.Parameter)
		add("value", value)
	} else {
		add(first.Declared.Column, value)
		for _, row := range rows[1:len(spec.Parameters)] {
			add(row.Declared.Column, fmt.Sprint(row.Value))
		}
	}
	return strings.Join(header, ",") + "\n" + strings.Join(cells, ",") + "\n"
}

func TestAnEditedSoilCoefficientLosesItsCitation(t *testing.T) {
	example := projecttest.Example(t, "finland")
	for _, c := range []struct {
		spec     *coefficient.Spec
		settings string
	}{
		{specs.Yasso(yasso.Yasso05), "stages.soil={model: yasso05, parameters: mine.csv}"},
		{specs.Yasso(yasso.Yasso07), "stages.soil={model: yasso07, parameters: mine.csv}"},
		{specs.Yasso(yasso.Yasso15), "stages.soil={model: yasso15, parameters: mine.csv}"},
		{specs.Yasso(yasso.Yasso20), "stages.soil={model: yasso20, parameters: mine.csv}"},
		{specs.LitterChemistry, "stages.soil.chemistry=mine.csv"},
		{specs.LitterDiameters, "stages.soil.diameters=mine.csv"},
		{specs.PeatFactors, "stages.organic_soil={method: ipcc, parameters: mine.csv}"},
		{specs.PeatModel, "stages.organic_soil={method: finland, parameters: mine.csv}"},
	} {
		original := c.spec.Default()[0]
		for scale, want := range map[float64]string{1: original.Status, 1.01: coefficient.User} {
			plan := example.With("mine.csv", copyOf(c.spec, scale)).Open(t, c.settings).Plan()
			var got coefficient.Row
			for _, s := range plan.Stages {
				for _, row := range s.Coefficients {
					if row.File == "mine.csv" && row.Parameter == original.Parameter {
						got = row
					}
				}
			}
			if got.Status != want || (got.Source == original.Source) != (scale == 1) {
				t.Errorf("%s times %g is %q, from %q: %v", c.spec.Name, scale, got.Status, got.Source, plan.Faults)
			}
		}
	}
}
