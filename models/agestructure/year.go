package agestructure

import "github.com/forestcarbon/forestcarbon/models/areaflow"

// Begin starts a year, in which a share of the treeless land is restocked.
func (f *Forest) Begin() {
	restocked := f.regeneration * f.Treeless()
	*f.treeless() -= restocked
	f.Plant(restocked)
	for age := range f.oldest + 1 {
		area := sum(f.at(f.Area, age))
		f.core.Area[age] = area
		f.core.Volume[age] = ratio(sum(f.at(f.Volume, age)), area)
	}
	clear(f.replaced)
	f.thinned = 0
}

// Stands chooses some of a forest's stands.
type Stands struct {
	// From has the least age of each species. One above the oldest leaves the species out.
	From []int
	// To is the greatest age.
	To int
}

// Has reports whether a species of an age is among them. Land that is restocked in the year never is.
func (c Stands) Has(age, species int) bool { return age > 0 && c.From[species] <= age && age <= c.To }

// share returns the chosen species' part of the volume of an age, or of its area if it has no volume.
func (f *Forest) share(c Stands, age int) float64 {
	values := f.at(f.Volume, age)
	if f.core.Volume[age] == 0 {
		values = f.at(f.Area, age)
	}
	var chosen, all float64
	for s, v := range values {
		all += v
		if c.Has(age, s) {
			chosen += v
		}
	}
	return ratio(chosen, all)
}

// Supply returns the area and the volume that Replace can still take of some stands in this year.
func (f *Forest) Supply(c Stands) (area, volume float64) {
	for age := 1; age <= min(c.To, f.oldest); age++ {
		share := f.share(c, age)
		area += share * sum(f.at(f.Area, age))
		volume += share * sum(f.at(f.Volume, age))
	}
	return area, volume
}

// Replace fells or kills whole stands, which become treeless. The demand's Activity is ignored. Where
// only some species are chosen, the stands that are hit are taken to be of those alone.
func (f *Forest) Replace(c Stands, d areaflow.Demand) areaflow.Outcome {
	ceilings := f.core.Activities[replacing].Share
	for age := range f.oldest + 1 {
		ceilings[age] = f.share(c, age)
	}
	d.Activity = replacing
	outcome := f.core.Meet(d)

	clear(f.TakenVolume)
	for age := 1; age <= f.oldest; age++ {
		area := f.core.Flows[replacing].Area[age] - f.replaced[age]
		if area > 0 {
			f.replaced[age] += area
			f.take(c, age, f.Area, nil, area)
			f.take(c, age, f.Volume, f.TakenVolume, area*f.core.Volume[age])
		}
	}
	return outcome
}

// take moves an amount of one age from left to taken, which may be nil: from the chosen species as
// far as they have it, and then from the others.
func (f *Forest) take(c Stands, age int, left, taken []float64, amount float64) {
	left = f.at(left, age)
	var chosen, others float64
	for s, v := range left {
		if c.Has(age, s) {
			chosen += v
		} else {
			others += v
		}
	}
	ofChosen := min(1, ratio(amount, chosen))
	ofOthers := min(1, ratio(max(0, amount-chosen), others))
	for s, v := range left {
		part := v * ofOthers
		if c.Has(age, s) {
			part = v * ofChosen
		}
		left[s] -= part
		if taken != nil {
			f.at(taken, age)[s] = part
		}
	}
}

// FinalPart returns how much of a demand to ask of final fellings: the usual part, and whatever thinning
// could not supply.
func (f *Forest) FinalPart(demand, usual float64) float64 {
	beyondThinning := (demand - f.MostThinning*f.TotalVolume()) / (1 - f.MostThinning)
	return min(demand, max(usual, beyondThinning))
}

// Thin takes a volume from every stand that is left, in proportion, and leaves its age. It returns what
// it could take. Call it at most once a year, after the last Replace.
func (f *Forest) Thin(volume float64) float64 {
	stock := f.TotalVolume()
	f.thinned = min(f.MostThinning, ratio(volume, stock))
	for i, v := range f.Volume {
		f.TakenVolume[i] = f.thinned * v
	}
	return f.thinned * stock
}

// End ends the year. A volume dies in the stands that are left, in proportion. They grow by a multiple
// of their usual increment, and become a year older.
func (f *Forest) End(mortality, growth float64) {
	died := min(1-f.thinned, ratio(mortality, f.TotalVolume()))
	kept := max(0, 1-f.thinned-died)
	f.core.Activities[growing].DrainShare = 1 - kept
	f.growth.Multiplier = growth
	f.core.Step()

	for age := range f.oldest + 1 {
		volumes := f.at(f.Volume, age)
		mix := volumes
		stock := sum(volumes)
		if stock == 0 {
			mix = f.newVolume
			stock = 1
		}
		rate := f.core.Increment[age] / stock
		grown := f.at(f.Grown, age)
		dead := f.at(f.Died, age)
		for s, v := range volumes {
			grown[s] = rate * mix[s]
			dead[s] = died * v
			volumes[s] = v*kept + grown[s]
		}
	}
	f.age(f.Area)
	f.age(f.Volume)
}

// age moves each species' part on by a year.
func (f *Forest) age(values []float64) {
	for s, v := range f.at(values, f.oldest) {
		f.at(values, f.oldest-1)[s] += v
	}
	copy(values[f.Species:], values)
	clear(f.at(values, 0))
}
