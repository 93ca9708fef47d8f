package ages

import (
	"cmp"
	_ "embed"
	"encoding/csv"
	"strconv"
	"strings"
	"sync"
)

//go:embed europe.csv
var europeCSV string

// The years of the European series.
const (
	europeFirst = 1950
	europeLast  = 2019
)

// europeanSeries is the timber that one agent damaged in a country, from Patacca et al. 2023
// (doi:10.1111/gcb.16531). It is their series in which a model and experts fill the gaps of the reports.
type europeanSeries struct {
	Country string
	// Agent is storm, fire, insects (bark beetles), other_abiotic or other_biotic.
	Agent string
	// Reports is the authors' grading of the reports behind the series: complete, incomplete or none.
	Reports        string
	Source, Status string
	// Volume is in m³, for each year from europeFirst to europeLast. It is 0 where the authors have no figure.
	Volume []float64
}

// europe returns the series of 34 countries, in order of country. Callers must not modify them.
var europe = sync.OnceValue(func() (all []europeanSeries) {
	records, err := csv.NewReader(strings.NewReader(europeCSV)).ReadAll()
	if err != nil {
		panic("ages: europe.csv: " + err.Error())
	}
	for _, r := range records[1:] {
		s := europeanSeries{Country: r[0], Agent: r[1], Reports: r[2], Source: r[3], Status: r[4]}
		for _, cell := range r[5:] {
			volume, err := strconv.ParseFloat(cmp.Or(cell, "0"), 64)
			if err != nil {
				panic("ages: europe.csv: " + err.Error())
			}
			s.Volume = append(s.Volume, volume)
		}
		all = append(all, s)
	}
	return all
})
