package uncertainty_test

import (
	"slices"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/uncertainty"
)

// bindLeak takes a share of the nation's tree carbon, and borrows the table soil_flux for it.
func bindLeak(_ int, c *stage.Context) (stage.Kernel, error) {
	national := c.Panel("national_budget")
	out := table.NewPanel("soil_flux", national.Years)
	out.Add("r0", stage.Mineral)
	leaked := out.Make("rh_t").Of(0)
	c.Write(out)
	rate := &c.Coefficients[0]
	rate.Used = true
	return stage.Kernel{Compute: func() error {
		for y, carbon := range national.Values("tree_carbon_t").Of(0) {
			leaked[y] = rate.Value * carbon
		}
		return nil
	}}, nil
}

func TestANationalStageThatEmitsIsDrawn(t *testing.T) {
	plan := country(1).Open(t, "uncertainty={draws: 10, sensitivity: true, sobol_draws: 10}",
		errorsOf("{coefficient: leak_rate, relative_sd: 0.1}", "{coefficient: factor, relative_sd: 0.1}")).Plan()
	planner := &stage.Planner{
		Config: plan.Config,
		Files:  plan,
		Stages: slices.DeleteFunc(plan.Stages, func(s *stage.Stage) bool { return s.Reruns != nil }),
	}
	rate := coefficient.Parameter{Name: "leak_rate", Unit: "1", Range: coefficient.Unlimited}
	stage.Add(planner, stage.Definition[int]{
		Name:         "leak",
		Role:         stage.Calculation,
		Method:       stage.Method{Text: "Leaks.", Page: "methods/budget"},
		Coefficients: coefficient.Rows{rate.Setting(0.01, "test", coefficient.User)},
		Reads:        []string{"national_budget"},
		Writes:       []string{"soil_flux"},
		Emits: []stage.Flux{
			{Table: "soil_flux", Column: "rh_t", Category: "4.A", Process: "mineral_soil", Gas: "CO2"},
		},
		Bind: bindLeak,
	})
	uncertainty.Plan(planner)
	plan.Stages = planner.Stages
	outcome := run(t, plan, &engine.Memory{}, 1)

	texts := func(name, column string) []string {
		found, err := outcome.Table(name)
		if err != nil {
			t.Fatal(err)
		}
		return found.Texts(column).Distinct()
	}
	if declared := texts("uncertainty_sources", "declared_in"); !slices.Contains(declared, "uncertainty.errors[0]") {
		t.Errorf("the errors are declared in %q, and the leak's is not among them", declared)
	}
	if slices.Contains(texts("findings", "code"), "error_without_effect") {
		t.Error("the leak's error is said to have no effect")
	}
	if groups := texts("sensitivity", "error_group"); !slices.Equal(groups, []string{"biomass_factors"}) {
		t.Errorf("the budget's variance is apportioned to %q", groups)
	}
}
