package agestructure

// Class is an age class of an inventory.
type Class struct {
	// First and Last are its ages, from 1 and both included.
	First, Last int
	// Area, in ha, and Volume, in m³, have a value for each species.
	Area, Volume []float64
}

// Years returns the number of ages in the class.
func (c Class) Years() float64 { return float64(c.Last - c.First + 1) }

// shareFrom returns the share of the class's ages that are at least some age.
func (c Class) shareFrom(age int) float64 { return min(max(float64(c.Last-age+1)/c.Years(), 0), 1) }

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

func ratio(part, whole float64) float64 {
	if whole <= 0 {
		return 0
	}
	return part / whole
}

// fillYield fills in the volume of a hectare at each age: straight lines through the midpoints of the
// classes that have area, from 0 at age 0, and level after the last. The classes are in order of age.
func fillYield(yield []float64, classes []Class) {
	var lastAge, lastVolume float64
	age := 0
	for _, c := range classes {
		area := sum(c.Area)
		middle := float64(c.First+c.Last) / 2
		if area <= 0 || middle <= lastAge {
			continue
		}
		volume := sum(c.Volume) / area
		for ; float64(age) <= middle; age++ {
			yield[age] = lastVolume + (volume-lastVolume)*(float64(age)-lastAge)/(middle-lastAge)
		}
		lastAge = middle
		lastVolume = volume
	}
	for ; age < len(yield); age++ {
		yield[age] = lastVolume
	}
}

// Practice is how a forest was felled in some years.
type Practice struct {
	// Fellings, Stock and OldStock are sums over those years. The stocks are those at the start of each,
	// and OldStock is that of the stands that were old enough for a final felling.
	Fellings, Stock, OldStock float64
	// FinalShare is the part of the fellings that came from final fellings.
	FinalShare float64
}

// FinalRate returns the share of the old stock that final fellings took in a year.
func (p Practice) FinalRate() float64 { return min(1, ratio(p.FinalShare*p.Fellings, p.OldStock)) }

// ThinningRate returns the share of the whole stock that the other fellings took in a year.
func (p Practice) ThinningRate() float64 {
	return ratio(p.Fellings-p.FinalRate()*p.OldStock, p.Stock)
}

// OldStands returns the area and the volume of the stands that have reached an age.
func OldStands(classes []Class, age int) (area, volume float64) {
	for _, c := range classes {
		area += c.shareFrom(age) * sum(c.Area)
		volume += c.shareFrom(age) * sum(c.Volume)
	}
	return area, volume
}

// FinalFellings estimates the volume of a year's final fellings where no statistic has it: the area of
// one young year, times the mean volume of the stands that have reached the rotation age.
func FinalFellings(classes []Class, rotationAge int) float64 {
	area, volume := OldStands(classes, rotationAge)
	return youngYear(classes) * ratio(volume, area)
}

// youngYear returns the area of one year of the youngest class that has any.
func youngYear(classes []Class) float64 {
	for _, c := range classes {
		if area := sum(c.Area); area > 0 {
			return area / c.Years()
		}
	}
	return 0
}
