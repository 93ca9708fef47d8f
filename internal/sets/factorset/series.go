package factorset

import (
	"math"

	"github.com/forestcarbon/forestcarbon/models/factors"
)

// Values holds tonnes of dry mass per cubic metre, in the order of an
// Evaluator's Compartments.
type Values [mostCompartments]float64

// History is a stratum's stands, year by year. What an Evaluator does not vary
// with may be nil, and an unknown value is NaN.
type History struct {
	First, Years     int
	Age, VolumePerHa []float64
}

// Stand returns the stand in the year of that index.
func (h *History) Stand(y int) Stand {
	s := Stand{Age: math.NaN(), VolumePerHa: math.NaN(), Year: h.First + y}
	if h.Age != nil {
		s.Age = h.Age[y]
	}
	if h.VolumePerHa != nil {
		s.VolumePerHa = h.VolumePerHa[y]
	}
	return s
}

// Series gives the factors of one stratum through its history. Reset prepares
// it, and it allocates only for the first strata that it sees.
type Series struct {
	e            *Evaluator
	h            *History
	scales       []Values // by which the overlap splice multiplies each era
	older, newer []float64

	rule     classRule
	held     map[*term]int // the memory of rule.held
	heldYear int
}

// Reset starts on a stratum, with the coefficients as they now are.
func (s *Series) Reset(e *Evaluator, h *History) {
	s.e = e
	s.h = h
	s.scales = s.scales[:0]
	s.rule = classRule{interpolate: e.Classes == InterpolateClasses}
	if e.Classes == HoldClass {
		s.holdClasses()
	}
	if e.splice == Overlap && e.ByYear {
		s.spliceByOverlap()
	}
}

// spliceByOverlap scales each era to the next, and so all to the latest.
func (s *Series) spliceByOverlap() {
	eras := s.e.eras
	for range eras {
		s.scales = append(s.scales, Values{1, 1, 1, 1, 1, 1, 1, 1})
	}
	for i := len(eras) - 2; i >= 0; i-- {
		shared := eras[i].years.Intersect(eras[i+1].years)
		for k, c := range s.e.gives {
			s.older = s.older[:0]
			s.newer = s.newer[:0]
			for y := range s.h.Years {
				stand := s.h.Stand(y)
				if !shared.Excludes(float64(stand.Year)) && s.e.Knows(stand) {
					s.older = append(s.older, eras[i].at(s.rule, stand.Age, stand.VolumePerHa)[c])
					s.newer = append(s.newer, eras[i+1].at(s.rule, stand.Age, stand.VolumePerHa)[c])
				}
			}
			s.scales[i][k] = s.scales[i+1][k] * factors.OverlapRatio(s.older, s.newer)
		}
	}
}

// At writes the factors of a stand of the stratum.
func (s *Series) At(stand Stand, out *Values) {
	e := s.e
	i, share := e.locate(float64(stand.Year))
	m := e.eras[i].at(s.rule, stand.Age, stand.VolumePerHa)
	for k, c := range e.gives {
		out[k] = m[c]
	}
	switch {
	case share > 0:
		m = e.eras[i+1].at(s.rule, stand.Age, stand.VolumePerHa)
		for k, c := range e.gives {
			out[k] = between(out[k], m[c], share)
		}
	case len(s.scales) > 0:
		for k := range e.gives {
			out[k] *= s.scales[i][k]
		}
	}
}

// From writes the factors of the year of index y, and returns the index of the
// first later year in which they may differ.
func (s *Series) From(y int, out *Values) (end int) {
	e := s.e
	h := s.h
	s.At(h.Stand(y), out)
	end = h.Years
	if e.ByYear {
		end = y + 1
	}
	if e.ByVolume {
		end = sameUntil(h.VolumePerHa, y, end)
	}
	if e.ByAge {
		end = sameUntil(h.Age, y, end)
	}
	return end
}

func sameUntil(values []float64, from, limit int) int {
	if values == nil {
		return limit
	}
	end := from + 1
	first := math.Float64bits(values[from])
	for end < limit && math.Float64bits(values[end]) == first {
		end++
	}
	return end
}

// Knows reports whether the stand has all that the factors depend on.
func (e *Evaluator) Knows(s Stand) bool {
	return (!e.ByAge || !math.IsNaN(s.Age)) && (!e.ByVolume || !math.IsNaN(s.VolumePerHa))
}

// locate returns the era of a year, and the share that the next era has in it.
func (e *Evaluator) locate(year float64) (i int, share float64) {
	last := len(e.eras) - 1
	if e.splice != Interpolate {
		for i < last && year >= e.eras[i+1].years.Min {
			i++
		}
		return i, 0
	}
	for i < last && year >= e.eras[i+1].middle {
		i++
	}
	if i < last {
		share = max(0, (year-e.eras[i].middle)/(e.eras[i+1].middle-e.eras[i].middle))
	}
	return i, share
}
