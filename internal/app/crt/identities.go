package crt

import (
	"fmt"
	"math"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// identity says that a cell equals the sum of some others. The two sides come from different tables of the run.
// Tables 8 and 10 have none, as they show the very sums of Table 4.
type identity struct {
	cell  term
	terms []term
	// needsNumbers passes over a year in which a side is a key. Else a key counts as 0.
	needsNumbers bool
	// isOfInputs makes a miss a warning, since the run may not have checked those inputs.
	isOfInputs bool
}

// term is a figure through the years, with a name for messages.
type term struct {
	name string
	in   func(year int) entry
}

func (t *Tables) cell(l *layout, code string, letter rune) term {
	line := t.table(l).line(code)
	return term{
		name: fmt.Sprintf("%s, row %s, column %c", l.sheet, code, letter),
		in:   func(year int) entry { return line.at(letter, year) },
	}
}

func (x term) times(factor float64) term {
	return term{name: x.name, in: func(year int) entry { return x.in(year).times(factor) }}
}

func (x term) yearBefore() term {
	return term{name: x.name + " of the year before", in: func(year int) entry { return x.in(year - 1) }}
}

func equal(cell term, terms ...term) identity { return identity{cell: cell, terms: terms} }

// emissionIdentities hold Table 4 to the background tables.
func (t *Tables) emissionIdentities() (list []identity) {
	for _, land := range []string{".A.1", ".A.2"} {
		list = append(list,
			equal(t.cell(table4, "4"+land, 'C'), t.cell(table4A, "4"+land, 'U')),
			equal(t.cell(table4, "4"+land, 'D'),
				t.cell(table4II, "4(II)"+land, 'J'), t.cell(table4IV, "4(IV)"+land, 'K')),
			equal(t.cell(table4, "4"+land, 'E'),
				t.cell(table4I, "4(I)"+land, 'L'), t.cell(table4II, "4(II)"+land, 'I'),
				t.cell(table4III, "4(III)"+land, 'I'), t.cell(table4IV, "4(IV)"+land, 'L')))
	}
	for i, use := range otherUses {
		l := clearingTables[i]
		converted := use.code("4") + ".2"
		list = append(list,
			equal(t.cell(table4, converted, 'C'), t.cell(l, converted, 'S')),
			equal(t.cell(table4, converted, 'E'), t.cell(table4III, use.code("4(III)")+".2", 'I')),
			equal(t.cell(l, use.cleared(), 'O'), t.cell(l, use.cleared(), 'M'), t.cell(l, use.cleared(), 'N')))
	}

	products := func(letter rune) term { return t.cell(table4Gs1, domesticProducts, letter) }
	return append(list,
		equal(t.cell(table4, woodProducts, 'C'), products('G')),
		equal(products('F'), products('C'), products('D')),
		equal(products('G'), products('F').times(-ghg.CO2PerCarbon)))
}

// areaIdentities hold the background tables to the matrix of land use, and that to its year before.
func (t *Tables) areaIdentities() (list []identity) {
	if !t.matrix.hasClearing {
		return nil
	}
	inTransition := func(from, to string) term {
		areas := t.totals.where(filter{quantity: areaInTransition, category: from, kind: to})
		return term{
			name: fmt.Sprintf("the changes from %s to %s within the transition period", from, to),
			in:   func(year int) entry { return areas.entry(filter{}, year).over(1000) },
		}
	}
	list = append(list, equal(t.cell(table41, finalAreaRow, 'C'), t.cell(table4A, forestLand, 'D')))
	for i, use := range otherUses {
		list = append(list, equal(t.cell(clearingTables[i], use.cleared(), 'D'), inTransition(forestUse, use.name)))
		if t.hasConvertedAreas() {
			// New forest that was cleared again is in transition no more.
			converted := equal(t.cell(table4A, conversionFrom(use.name), 'D'), inTransition(use.name, forestUse))
			converted.isOfInputs = true
			list = append(list, converted)
		}
	}
	for i, use := range matrixUses {
		list = append(list, identity{
			cell:         t.cell(table41, matrixCode+use.name, 'M'),
			terms:        []term{t.cell(table41, finalAreaRow, 'C'+rune(i)).yearBefore()},
			needsNumbers: true,
			isOfInputs:   use.name != forestUse,
		})
	}
	return list
}

// miss describes how an identity fails in a year, or is "".
func (id identity) miss(year int) string {
	const tolerance = 1e-6
	got := id.cell.in(year)
	want := notOccurring
	size := math.Abs(got.value)
	var names []string
	for _, x := range id.terms {
		e := x.in(year)
		want = sum(want, e)
		size += math.Abs(e.value)
		names = append(names, x.name)
	}
	isComparable := !id.needsNumbers || got.isNumber() && want.isNumber()
	if !isComparable || math.Abs(got.value-want.value) <= tolerance*(size+tolerance) {
		return ""
	}
	return fmt.Sprintf("in %d %s is %s, where %s gives %s",
		year, id.cell.name, got, strings.Join(names, " plus "), want)
}

// checkIdentities fails if the tables contradict each other, and warns if only the inputs do.
func (t *Tables) checkIdentities() (notices []string, err error) {
	if err := t.checkForestTotal(); err != nil {
		return nil, err
	}
	for _, id := range append(t.emissionIdentities(), t.areaIdentities()...) {
		var years []int
		for year := t.Years.First; year <= t.Years.Last; year++ {
			if id.miss(year) != "" {
				years = append(years, year)
			}
		}
		if years == nil {
			continue
		}
		if !id.isOfInputs {
			return nil, fmt.Errorf("%s; `forestcarbon verify` looks for damage", id.miss(years[0]))
		}
		notices = append(notices, fmt.Sprintf("the areas disagree in %s: %s", fault.Years(years), id.miss(years[0])))
	}
	return notices, nil
}

// checkForestTotal compares the total of Table 4.A with that of the budget, which was summed apart.
// A key counts as 0, which is what a budget may hold for a single inventory.
func (t *Tables) checkForestTotal() error {
	forest := t.table(table4A).line(forestLand)
	for year := t.Years.First; year <= t.Years.Last; year++ {
		got := poolsCO2(forest, year)
		want := number(t.national[year].NetCO2 / 1000)
		size := 1.0
		for _, c := range table4A.columns {
			size += math.Abs(forest.entry(c, year).value)
		}
		onlyInTable := got.isNumber() && !want.isNumber()
		if onlyInTable || math.Abs(got.value-want.value) > 1e-7*size {
			return fmt.Errorf("in %d Table 4.A adds up to %s kt CO2 and the budget to %s; "+
				"`forestcarbon verify` looks for damage", year, got, want)
		}
	}
	return nil
}
