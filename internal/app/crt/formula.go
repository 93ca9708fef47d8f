package crt

import (
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// formula gives a column's entry in a row and year.
type formula func(r *filledRow, year int) entry

// thousands is the sum of the selected totals, in kilotonnes or kilohectares.
func thousands(f filter) formula {
	return func(r *filledRow, year int) entry { return r.sum(f, year).over(1000) }
}

// netCO2 is the net emission of a process, in kt CO2.
func netCO2(process string) formula {
	return thousands(filter{quantity: gasMass, gas: "CO2", process: process})
}

// carbonGain is the change of a pool, in kt C.
func carbonGain(process string) formula {
	emitted := netCO2(process)
	return func(r *filledRow, year int) entry { return emitted(r, year).over(-ghg.CO2PerCarbon) }
}

func sumOf(terms ...formula) formula {
	return func(r *filledRow, year int) entry {
		entries := make([]entry, len(terms))
		for i, term := range terms {
			entries[i] = term(r, year)
		}
		return sum(entries...)
	}
}

func always(e entry) formula {
	return func(*filledRow, int) entry { return e }
}

func (f formula) minus(other formula) formula {
	return func(r *filledRow, year int) entry { return sum(f(r, year), other(r, year).times(-1)) }
}

func (f formula) over(divisor float64) formula {
	return func(r *filledRow, year int) entry { return f(r, year).over(divisor) }
}

// asNitrogen turns a mass of N2O into that of its nitrogen.
func (f formula) asNitrogen() formula { return f.over(ghg.N2OPerNitrogen) }

// in is the formula in a given year, whatever the sheet's.
func (f formula) in(year int) formula {
	return func(r *filledRow, _ int) entry { return f(r, year) }
}

// per is an implied factor.
func (f formula) per(area formula) formula {
	return func(r *filledRow, year int) entry { return f(r, year).per(area(r, year)) }
}
