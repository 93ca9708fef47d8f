package official

import (
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// Source is the source of the rows of reported that come from workbooks. The view run_against_reported knows by
// it that their mineral soil has all dead wood and litter.
const Source = "Common reporting tables (CRT)"

// Reported is a row of the table reported: a quantity of a year, in tonnes.
type Reported struct {
	Year     int
	Quantity string
	Value    float64
}

// term is a cell of a year, in kt CO2 eq. It reports false if the workbooks lack it.
type term func(s *Submission, year int) (Figure, bool)

func (t term) times(factor float64) term {
	return func(s *Submission, year int) (Figure, bool) {
		figure, found := t(s, year)
		figure.Value *= factor
		return figure, found
	}
}

func emission(category, gas string) term {
	var mass term = func(s *Submission, year int) (Figure, bool) { return s.Emission(year, category, gas) }
	return mass.times(WarmingPotential(gas))
}

// forestCell is of the row of all forest land in a table such as 4(II).
func forestCell(table string, column rune, gas string) term {
	var mass term = func(s *Submission, year int) (Figure, bool) {
		return s.cell("Table"+table, year, table+".A", column)
	}
	return mass.times(WarmingPotential(gas))
}

func pool(column rune) term {
	var gain term = func(s *Submission, year int) (Figure, bool) { return s.cell("Table4.A", year, forestLand, column) }
	return gain.times(-ghg.CO2PerCarbon)
}

func cleared(use string) term {
	return func(s *Submission, year int) (Figure, bool) { return s.ClearedCO2(year, use) }
}

var (
	forestCO2     = emission(forestLand, "CO2")
	forestCH4     = emission(forestLand, "CH4")
	forestN2O     = emission(forestLand, "N2O")
	drainageCH4   = forestCell("4(II)", 'J', "CH4")
	drainageN2O   = forestCell("4(II)", 'I', "N2O")
	deforestation = []term{cleared("4.B"), cleared("4.C"), cleared("4.D"), cleared("4.E"), cleared("4.F")}
)

// quantities holds the cells whose sum each quantity is. Table 4.A does not split dead wood and litter by soil,
// so they go with the mineral soil.
var quantities = []struct {
	name  string
	terms []term
}{
	{"net_co2_t", []term{forestCO2}},
	{"biomass_co2_t", []term{pool('P')}},
	{"mineral_soil_co2_t", []term{pool('Q'), pool('R'), pool('S')}},
	{"organic_soil_co2_t", []term{pool('T')}},
	{"deforestation_co2_t", deforestation},
	{"forest_and_deforestation_co2_t", append([]term{forestCO2}, deforestation...)},
	{"wood_products_net_co2_t", []term{emission("4.G", "CO2")}},
	{"net_co2e_t", []term{forestCO2, forestCH4, forestN2O}},
	{"other_gases_co2e_t", []term{forestCH4, forestN2O}},
	{"ch4_co2e_t", []term{forestCH4}},
	{"n2o_co2e_t", []term{forestN2O}},
	{"fertiliser_co2e_t", []term{forestCell("4(I)", 'L', "N2O")}},
	{"drainage_co2e_t", []term{drainageCH4, drainageN2O}},
	{"drainage_ch4_co2e_t", []term{drainageCH4}},
	{"drainage_n2o_co2e_t", []term{drainageN2O}},
	{"mineralisation_co2e_t", []term{forestCell("4(III)", 'I', "N2O")}},
	{"fire_co2e_t", []term{forestCell("4(IV)", 'K', "CH4"), forestCell("4(IV)", 'L', "N2O")}},
}

// Reported lists each quantity whose cells are all in the workbooks, and of which one is a number.
func (s *Submission) Reported() (rows []Reported) {
	for _, year := range s.Years() {
		for _, q := range quantities {
			if total, found := s.sum(q.terms, year); found && total.Keys == "" {
				rows = append(rows, Reported{Year: year, Quantity: q.name, Value: 1000 * total.Value})
			}
		}
	}
	return rows
}

func (s *Submission) sum(terms []term, year int) (Figure, bool) {
	total := Figure{Keys: "NO"}
	for _, t := range terms {
		figure, found := t(s, year)
		if !found {
			return Figure{}, false
		}
		total = total.plus(figure)
	}
	return total, true
}
