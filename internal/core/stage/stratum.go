package stage

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Names with a fixed meaning in the stratum columns.
const (
	Mineral = "mineral"
	Organic = "organic"
	// Treeless is both the species and the age class of land without trees.
	Treeless = "treeless"
	// All fills a stratum column that the inputs do not use.
	All = "all"
)

// StratumColumns names the columns of a stratum, in the order of every key.
var StratumColumns = [4]string{"region", "soil_type", "species", "age_class"}

// Stratum is the finest unit of the budget.
type Stratum struct{ Region, SoilType, Species, AgeClass string }

func (s Stratum) String() string {
	text := fmt.Sprintf("%s on %s soil in %s", s.Species, s.SoilType, s.Region)
	if s.AgeClass != "" && s.AgeClass != All {
		text += ", age class " + s.AgeClass
	}
	return text
}

// Strata returns the stratum of each series of a panel. Columns that the panel
// lacks are empty.
func Strata(p *table.Panel) []Stratum {
	strata := make([]Stratum, p.Count())
	EachStratum(p, func(s Stratum, first, end int) {
		for i := first; i < end; i++ {
			strata[i] = s
		}
	})
	return strata
}

// EachStratum calls visit with each run of a panel's series that are of one stratum.
func EachStratum(p *table.Panel, visit func(s Stratum, first, end int)) {
	var labels [len(StratumColumns)]*table.Texts
	for d, name := range StratumColumns {
		if p.Schema().Index(name) >= 0 {
			labels[d] = p.Labels(name)
		}
	}
	differs := func(i int) bool {
		return slices.ContainsFunc(labels[:], func(t *table.Texts) bool {
			return t != nil && t.Codes[i] != t.Codes[i-1]
		})
	}
	for first := 0; first < p.Count(); {
		var names [len(labels)]string
		for d, texts := range labels {
			if texts != nil {
				names[d] = texts.At(first)
			}
		}
		end := first + 1
		for end < p.Count() && !differs(end) {
			end++
		}
		visit(Stratum{Region: names[0], SoilType: names[1], Species: names[2], AgeClass: names[3]}, first, end)
		first = end
	}
}

// AllAges returns the stratum that stands for the sum over the age classes of this one.
func (s Stratum) AllAges() Stratum {
	if s.AgeClass != Treeless {
		s.AgeClass = All
	}
	return s
}

// StratumAt returns the stratum columns of a row as they stand. They are empty where it has none.
func StratumAt(t *table.Table, row int) Stratum {
	return Stratum{
		Region:   t.Text(row, "region"),
		SoilType: t.Text(row, "soil_type"),
		Species:  t.Text(row, "species"),
		AgeClass: t.Text(row, "age_class"),
	}
}

// Place is a region's part on one soil type.
type Place struct{ Region, SoilType string }

// Place returns the stratum's region and soil type.
func (s Stratum) Place() Place { return Place{Region: s.Region, SoilType: s.SoilType} }

func (p Place) String() string { return p.SoilType + " soil in " + p.Region }

// Compare orders places by region, and then by soil type.
func (p Place) Compare(other Place) int {
	return cmp.Or(cmp.Compare(p.Region, other.Region), cmp.Compare(p.SoilType, other.SoilType))
}
