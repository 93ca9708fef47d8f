package stage

import (
	"maps"
	"slices"
)

// The UNFCCC's categories.
const (
	ForestLand            = "4.A"
	RemainingForest       = "4.A.1"
	HarvestedWoodProducts = "4.G"
)

// convertedFrom gives the category of land converted to forest, by its previous use.
var convertedFrom = map[string]string{
	"cropland":    "4.A.2.a",
	"grassland":   "4.A.2.b",
	"wetlands":    "4.A.2.c",
	"settlements": "4.A.2.d",
	"other_land":  "4.A.2.e",
	"unspecified": "4.A.2",
}

// ForestCategory returns the category of a flux of the whole forest from which converted land is
// taken out, if the run tracks any.
func (p *Planner) ForestCategory() string {
	if p.Has("land_category") {
		return RemainingForest
	}
	return ForestLand
}

// clearedTo gives the category of cleared forest, by its new use. Wetlands are taken to be neither
// flooded nor cut for peat.
var clearedTo = map[string]string{
	"cropland":    "4.B.2.a",
	"grassland":   "4.C.2.a",
	"wetlands":    "4.D.2.c.i",
	"settlements": "4.E.2.a",
	"other_land":  "4.F.2.a",
}

// NewUses lists the uses that forest may be converted to.
func NewUses() []string { return slices.Sorted(maps.Keys(clearedTo)) }

// CategoryOfCleared returns the category of forest that was converted to a use.
func CategoryOfCleared(newUse string) string { return clearedTo[newUse] }

// CategoryOfForest returns the category of forest with a previous use, which may be forest.
func CategoryOfForest(previousUse string) string {
	if category, isConverted := convertedFrom[previousUse]; isConverted {
		return category
	}
	return RemainingForest
}
