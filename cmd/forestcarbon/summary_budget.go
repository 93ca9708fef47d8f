package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
)

// printBudget gives the stocks of the first and the last year of data, the latest
// sink, and that of a projection's last year. emissions is the table emission_subtotals.
func printBudget(w io.Writer, national, emissions *table.Table, soil caveat.SoilPools) {
	years := national.Ints("year")
	basis := national.Texts("basis")
	coverage := national.Texts("coverage")
	last := national.Len() - 1
	for last > 0 && basis.At(last) == "projected" {
		last--
	}
	printStocks(w, national, slices.Compact([]int{0, last}), soil)

	latest := forestEmissionIn(emissions, years[last])
	hasTrees := !table.IsNull(national.Floats("tree_carbon_t")[last])
	latest.print(w, "was", coverage.At(last))
	switch {
	case last > 0 && hasTrees && latest.lacksBiomass:
		if table.IsNull(latest.co2) {
			fmt.Fprintf(w, "\nThe forest's sink or source in %d is not estimated.\n", latest.year)
		}
		fmt.Fprintln(w, "A region with one inventory has its growing stock held constant, so that change is no "+
			"estimate.")
	case !table.IsNull(latest.co2) && basis.At(last) == "extrapolated":
		fmt.Fprintln(w, "That year is extrapolated: it lies outside the inventories, and the next one will "+
			"revise it.")
	}
	if !table.IsNull(latest.cleared) && !table.IsNull(latest.co2) {
		fmt.Fprintf(w, "Cleared forest was %s, and the two together were %s.\n",
			sinkOrSource(latest.cleared), sinkOrSource(latest.co2+latest.cleared))
	}
	if end := national.Len() - 1; end > last {
		forestEmissionIn(emissions, years[end]).print(w, "is projected to be", coverage.At(end))
	}
}

// forestEmission is the net CO2 of forest land in a year.
type forestEmission struct {
	year int32
	co2  float64
	// cleared is that of deforestation, which is no part of co2.
	cleared float64
	// lacksBiomass says that the change of biomass is not estimated on some land.
	lacksBiomass bool
}

func forestEmissionIn(emissions *table.Table, year int32) forestEmission {
	e := forestEmission{year: year, co2: table.Null(), cleared: table.Null()}
	for row, rowYear := range emissions.Ints("year") {
		if rowYear != year || emissions.Text(row, "gas") != stage.CO2 {
			continue
		}
		if category := emissions.Text(row, "category"); !strings.HasPrefix(category, stage.ForestLand) {
			if category >= "4.B" && category < stage.HarvestedWoodProducts {
				e.cleared = table.Add(e.cleared, emissions.Floats("co2e_t")[row])
			}
			continue
		}
		e.co2 = table.Add(e.co2, emissions.Floats("co2e_t")[row])
		if emissions.Text(row, "process") == stage.Biomass && emissions.Floats("not_estimated")[row] > 0 {
			e.lacksBiomass = true
		}
	}
	return e
}

// print writes nothing if there is no figure.
func (e forestEmission) print(w io.Writer, verb, coverage string) {
	if table.IsNull(e.co2) {
		return
	}
	fmt.Fprintf(w, "\nIn %d the forest %s %s (%s).\n", e.year, verb, sinkOrSource(e.co2), coverage)
}

// sinkOrSource words a net emission of CO2.
func sinkOrSource(co2 float64) string {
	const rounding = 1e-6 // t
	scale := scaleFor(co2)
	amount := fmt.Sprintf("%s %st CO2", scale.write(math.Abs(co2)), scale.prefix)
	switch {
	case table.IsNull(co2):
		return "not estimated"
	case co2 > rounding:
		return "a source of " + amount
	case co2 < -rounding:
		return "a sink of " + amount
	}
	return "in balance"
}

// printWoodProducts gives their net emission in a year.
func printWoodProducts(w io.Writer, result *runner.Result, year int) error {
	products, err := result.Table("wood_products")
	if err != nil {
		return err
	}
	co2 := table.Null()
	for row, rowYear := range products.Ints("year") {
		if int(rowYear) == year {
			co2 = table.Add(co2, products.Floats("net_co2_t")[row])
		}
	}
	fmt.Fprintf(w, "\nIn %d wood products were %s.\n", year, sinkOrSource(co2))
	return nil
}

// soilPoolsOf names the pools whose stock the run knows.
func soilPoolsOf(result *runner.Result) (caveat.SoilPools, error) {
	subtotals, err := result.Table("pool_subtotals")
	if err != nil {
		return nil, err
	}
	methods, err := result.Table("pool_methods")
	return caveat.SoilPoolsOf(subtotals, methods), err
}

func printStocks(w io.Writer, national *table.Table, rows []int, soil caveat.SoilPools) {
	aligned := tabwriter.NewWriter(w, 0, 0, 3, ' ', tabwriter.AlignRight)
	fmt.Fprintf(aligned, "\n%-30s\t", "")
	for _, row := range rows {
		fmt.Fprintf(aligned, "%d\t", national.Ints("year")[row])
	}
	fmt.Fprintln(aligned)
	for _, stock := range []struct{ column, label, unit string }{
		{"area_ha", "Area", "ha"},
		{"volume_m3", "Growing stock", "m³"},
		{"biomass_carbon_t", "Biomass", "t C"},
		{"soil_carbon_t", soil.Label(), "t C"},
	} {
		if !national.Filled(stock.column) {
			continue
		}
		values := national.Floats(stock.column)
		scale := scaleFor(values[0], values[rows[len(rows)-1]])
		fmt.Fprintf(aligned, "%-30s\t", stock.label)
		for _, row := range rows {
			fmt.Fprintf(aligned, "%s\t", scale.write(values[row]))
		}
		fmt.Fprintf(aligned, "  %s%s\n", scale.prefix, stock.unit)
	}
	_ = aligned.Flush()
}

// figureScale writes figures that stand side by side in one unit.
type figureScale struct {
	divisor  float64
	prefix   string
	decimals int
}

// scaleFor shows at least three digits of the largest value, be it of a stand or
// of a country.
func scaleFor(values ...float64) figureScale {
	s := figureScale{divisor: 1}
	largest := 0.0
	for _, v := range values {
		if !table.IsNull(v) {
			largest = max(largest, math.Abs(v))
		}
	}
	if largest >= 1e6 {
		s = figureScale{divisor: 1e6, prefix: "million "}
	}
	s.decimals = render.Decimals(largest/s.divisor, 3)
	return s
}

func (s figureScale) write(value float64) string {
	if table.IsNull(value) {
		return "none"
	}
	return render.Grouped(value/s.divisor, s.decimals)
}
