package stage

import (
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// Flux declares a column of a stage's table as a source of the table emissions.
//
// The stage must write the table as a table.Panel. Each of its series goes to the row of its region
// and soil type, as far as the table has those columns. Series and fluxes of one row are added up.
type Flux struct {
	Table string
	// Column may be empty. The flux then only says that the rows exist, so that they get a notation
	// key where no other flux gives them a figure.
	Column  string  `json:",omitempty"`
	Measure Measure `json:",omitempty"`
	// Where, if set, keeps only the series that have these labels.
	Where map[string]string `json:",omitempty"`
	// SoilType is that of all series, for a table without such a column.
	SoilType string `json:",omitempty"`

	// Category is the finest UNFCCC code that is known. If it is empty, the table's column category gives it.
	Category string
	Process  string
	Gas      string

	// PartOf names the row, of the same land and gas, whose figure includes this one. A part is taken
	// out of its whole, so nothing is counted twice. A part without a figure is included elsewhere (IE).
	PartOf Whole `json:",omitzero"`
	// Area, if set, names the table's column of hectares, or of another activity. At 0 the flux does not occur (NO).
	Area string `json:",omitempty"`
	// Notation, if set, names the table's column of notation keys. A key stands where nothing is left of the
	// row once its parts are taken out, and a part without a figure or a key has that of its whole.
	Notation string `json:",omitempty"`
}

// Whole is the row of emissions that a flux is a part of.
type Whole struct{ Category, Process string }

// Measure says what a flux's column holds.
type Measure int

// The measures.
const (
	// GasEmitted is tonnes of the gas. A sink is negative.
	GasEmitted Measure = iota
	// CarbonGain is tonnes of carbon that a pool gained, which is a removal of CO2.
	CarbonGain
	// CarbonLoss is tonnes of carbon that a pool lost, or that do not count as its gain.
	CarbonLoss
)

// The gases.
const (
	CO2 = "CO2"
	CH4 = "CH4"
	N2O = "N2O"
)

// The processes that are pools of carbon.
const (
	Biomass      = "biomass"
	DeadWood     = "dead_wood"
	Litter       = "litter"
	MineralSoil  = "mineral_soil"
	OrganicSoil  = "organic_soil"
	WoodProducts = "wood_products"
)

// The notation keys, which say why a row has no figure.
const (
	NotEstimated      = "NE"
	NotOccurring      = "NO"
	NotApplicable     = "NA"
	IncludedElsewhere = "IE"
)

// SoilProcess returns the process of the soil itself on a soil type.
func SoilProcess(soilType string) string {
	if soilType == Organic {
		return OrganicSoil
	}
	return MineralSoil
}

// Only returns the flux of just those series that have a label.
func (f Flux) Only(column, label string) Flux {
	where := map[string]string{column: label}
	maps.Copy(where, f.Where)
	f.Where = where
	return f
}

// Within returns the flux as a part of another row.
func (f Flux) Within(category, process string) Flux {
	f.PartOf = Whole{Category: category, Process: process}
	return f
}

// ByPreviousUse returns a flux for each category of converted land, from a table with the column
// previous_use. Each is a part of the same process of the remaining forest.
func (f Flux) ByPreviousUse() []Flux {
	var fluxes []Flux
	for _, use := range slices.Sorted(maps.Keys(convertedFrom)) {
		f.Category = convertedFrom[use]
		fluxes = append(fluxes, f.Only("previous_use", use).Within(RemainingForest, f.Process))
	}
	return fluxes
}

// Emission returns the net CO2 emission of a gain of carbon.
func Emission(gain *derivation.Term) *derivation.Term {
	return derivation.Mul(derivation.Number(-ghg.CO2PerCarbon).As("-44/12"), gain)
}
