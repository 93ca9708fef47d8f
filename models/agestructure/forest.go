package agestructure

import (
	"math"

	"github.com/forestcarbon/forestcarbon/models/areaflow"
)

// The activities of the core. Thinning and natural death are the drain of growing, since the stands of
// one age have one volume.
const (
	growing = iota
	replacing
)

// Parameters are those of CSV that a forest starts with.
type Parameters struct {
	// Response and Cap are b and c of areaflow.Growth.
	Response, Cap float64
	// MostThinning is the largest share of the volume that thinning can take in a year.
	MostThinning float64
	// LeastRegeneration is the least share of the treeless area that is restocked in a year.
	LeastRegeneration float64
}

// Forest is one land by age and species. Only New allocates. It is not safe for concurrent use.
//
// Its slices have a value for each age from 0 to the oldest and each species, at age × Species + species.
// Age 0 is the land that is restocked in the year, and is empty at its end. The oldest age absorbs.
type Forest struct {
	Species int
	// Area and Volume are in ha and m³. During a year they are what no activity has replaced yet.
	Area, Volume []float64
	// TakenVolume is what the last call of Replace or Thin took.
	TakenVolume []float64
	// Grown and Died are the volumes of the last year, by the age that the stands had at its start.
	Grown, Died []float64

	Parameters
	oldest int
	core   *areaflow.Forest
	growth areaflow.Growth
	// regeneration is the share of the treeless area that is restocked in a year.
	regeneration float64
	// newArea and newVolume are the species' shares of a new stand.
	newArea, newVolume []float64
	// replaced is the core's area of that activity before the last demand.
	replaced []float64
	// thinned is the share of the volume that the year's thinning takes.
	thinned float64
}

// New returns an empty forest.
func New(oldest, species int) *Forest {
	cells := (oldest + 1) * species
	states := oldest + 2 // the last is the treeless land
	f := &Forest{
		oldest:      oldest,
		Species:     species,
		Area:        make([]float64, cells),
		Volume:      make([]float64, cells),
		TakenVolume: make([]float64, cells),
		Grown:       make([]float64, cells),
		Died:        make([]float64, cells),
		growth:      areaflow.Growth{Increment: make([]float64, states), Yield: make([]float64, states)},
		newArea:     make([]float64, species),
		newVolume:   make([]float64, species),
		replaced:    make([]float64, states),
	}

	ages := make([]int, states)
	var older, bare []areaflow.Move
	for age := range oldest + 1 {
		ages[age] = age
		older = append(older, areaflow.Move{From: age, To: min(age+1, oldest), Weight: 1})
		bare = append(bare, areaflow.Move{From: age, To: oldest + 1, Weight: 1})
	}
	f.core = areaflow.New(ages, []areaflow.Activity{
		growing: {Transitions: areaflow.NewTransitions(states, older)},
		replacing: {
			Share:       make([]float64, states),
			OnDemand:    true,
			Replaces:    true,
			Transitions: areaflow.NewTransitions(states, bare),
		},
	}, &f.growth)
	return f
}

// at returns the species of one age.
func (f *Forest) at(values []float64, age int) []float64 { return values[age*f.Species:][:f.Species] }

func (f *Forest) treeless() *float64 { return &f.core.Area[f.oldest+1] }

// Treeless returns the area that waits to be restocked.
func (f *Forest) Treeless() float64 { return *f.treeless() }

// TotalArea returns the forest's area between two years, with its treeless land.
func (f *Forest) TotalArea() float64 { return sum(f.Area) + f.Treeless() }

// TotalVolume returns the sum of Volume.
func (f *Forest) TotalVolume() float64 { return sum(f.Volume) }

// VolumeFrom returns the volume of the species that have reached their age in from.
func (f *Forest) VolumeFrom(from []int) (volume float64) {
	for s, first := range from {
		for age := first; age <= f.oldest; age++ {
			volume += f.Volume[age*f.Species+s]
		}
	}
	return volume
}

// Start fills the forest from an inventory, whose classes are in order of age. A class's area is spread
// evenly over its years, and its volume along the yield curve, so each class keeps both.
func (f *Forest) Start(classes []Class, treeless float64, p Parameters) {
	f.Parameters = p
	f.growth.Response = p.Response
	f.growth.Cap = p.Cap
	yield := f.growth.Yield[:f.oldest+1]
	fillYield(yield, classes)

	clear(f.Area)
	clear(f.Volume)
	onCurve := 0.0
	for _, c := range classes {
		classYield := sum(yield[c.First : c.Last+1])
		onCurve += classYield * sum(c.Area) / c.Years()
		for age := c.First; age <= c.Last; age++ {
			for s := range f.Species {
				f.at(f.Area, age)[s] += c.Area[s] / c.Years()
				f.at(f.Volume, age)[s] += c.Volume[s] * ratio(yield[age], classYield)
			}
		}
	}
	scale := ratio(f.TotalVolume(), onCurve)
	for age := range yield {
		yield[age] *= scale
	}

	*f.treeless() = treeless
	f.regeneration = 1
	if treeless > 0 {
		f.regeneration = min(1, max(p.LeastRegeneration, youngYear(classes)/treeless))
	}
	fillMix(f.newArea, classes, func(c Class) []float64 { return c.Area })
	fillMix(f.newVolume, classes, func(c Class) []float64 { return c.Volume })
}

// fillMix gives the species their shares of the youngest class that has any of some figure.
func fillMix(mix []float64, classes []Class, figure func(Class) []float64) {
	for s := range mix {
		mix[s] = 1 / float64(len(mix))
	}
	for _, c := range classes {
		if total := sum(figure(c)); total > 0 {
			for s, v := range figure(c) {
				mix[s] = v / total
			}
			return
		}
	}
}

// Calibrate sets the increment of a hectare on the yield curve Y,
//
//	G(age) = max(0, Y(age+1) − Y(age)) + m Y(age)
//
// where m stands for what thinning and death take out of the standing curve. It is solved so that the
// next year has the given increment, if final fellings then take finalRate of the stands that have reached
// the rotation age. If m would be negative, the first term is scaled instead.
func (f *Forest) Calibrate(increment, finalRate float64, rotationAge int) {
	yield := f.growth.Yield
	slope := f.growth.Increment
	var bySlope, byYield float64
	for age := range f.oldest + 1 {
		slope[age] = max(0, yield[min(age+1, f.oldest)]-yield[age])
		area := sum(f.at(f.Area, age))
		stocking := ratio(sum(f.at(f.Volume, age)), area*yield[age])
		if stocking == 0 {
			stocking = 1
		}
		if age == 0 {
			area += f.regeneration * f.Treeless()
		}
		if age >= rotationAge {
			area *= 1 - finalRate
		}
		weight := area * math.Pow(min(f.Cap, stocking), f.Response)
		bySlope += weight * slope[age]
		byYield += weight * yield[age]
	}

	increment = max(0, increment)
	m := ratio(max(0, increment-bySlope), byYield)
	scale := min(1, ratio(increment, bySlope))
	for age := range f.oldest + 1 {
		slope[age] = scale*slope[age] + m*yield[age]
	}
}

// StartLike empties the forest, and gives it the curves of another with as many ages and species.
func (f *Forest) StartLike(other *Forest) {
	clear(f.Area)
	clear(f.Volume)
	*f.treeless() = 0
	f.Parameters = other.Parameters
	f.regeneration = other.regeneration
	f.growth.Response = other.Response
	f.growth.Cap = other.Cap
	copy(f.growth.Yield, other.growth.Yield)
	copy(f.growth.Increment, other.growth.Increment)
	copy(f.newArea, other.newArea)
	copy(f.newVolume, other.newVolume)
}

// Transfer moves a share of every age to another forest, as when land is protected.
func (f *Forest) Transfer(to *Forest, share float64) {
	for i := range f.Area {
		to.Area[i] += share * f.Area[i]
		to.Volume[i] += share * f.Volume[i]
	}
	*to.treeless() += share * f.Treeless()
	f.Clear(share, share)
}

// Clear takes a share of the area out of the forest, and a share of the volume, from every age alike.
// The volume goes whole if the area does.
func (f *Forest) Clear(areaShare, volumeShare float64) {
	if areaShare == 1 {
		volumeShare = 1
	}
	for i := range f.Area {
		f.Area[i] *= 1 - areaShare
		f.Volume[i] *= 1 - volumeShare
	}
	*f.treeless() *= 1 - areaShare
}

// Plant adds new stands, which have the species of the inventory's youngest.
func (f *Forest) Plant(area float64) {
	for s, share := range f.newArea {
		f.Area[s] += area * share
	}
}
