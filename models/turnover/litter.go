package turnover

// Living returns the litter that a living compartment sheds in a year, at a rate per year.
func Living(biomass, rate float64) float64 { return rate * biomass }

// Residues returns what is left in the forest of a felled compartment. The removed share is 0 for all
// but the stem.
func Residues(felled, removed float64) float64 { return (1 - removed) * felled }

// Removals returns what is taken out of the forest of a felled compartment.
func Removals(felled, removed float64) float64 { return removed * felled }
