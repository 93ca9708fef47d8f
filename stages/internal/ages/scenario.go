package ages

import (
	"math"
	"slices"
)

// thisYear is what the scenario asks of a land in the year that is being projected.
type thisYear struct {
	// figure has the land's figure on each topic, and decided tells those that a rule has set.
	figure  [topics]float64
	decided [topics]bool
	// rotation has the least age of a final felling of each species, or 0 while no rule has set it.
	rotation []int
	// finalShare is the part of the demand that is asked of final fellings.
	finalShare     float64
	protectedShare float64
	// dead and salvaged are what the year's disturbances have killed so far.
	dead, salvaged float64
}

// set gives a figure to those of a rule's lands that no finer rule has decided.
func (r *rule) set(figure func(*land) float64) {
	for _, l := range r.lands {
		if !l.now.decided[r.topic] {
			l.now.decided[r.topic] = true
			l.now.figure[r.topic] = figure(l)
		}
	}
}

// share shares among those lands, by a weight or else by area, what the finer rules leave of a total.
func (r *rule) share(total float64, weight func(*land) float64) {
	left := total
	var weights, areas float64
	for _, l := range r.lands {
		if l.now.decided[r.topic] {
			left -= l.now.figure[r.topic]
		} else {
			weights += weight(l)
			areas += l.usual.area
		}
	}
	r.set(func(l *land) float64 {
		if weights > 0 {
			return max(0, left) * weight(l) / weights
		}
		return max(0, left) * ratio(l.usual.area, areas)
	})
}

// setStands applies the rules on all but the drain.
func (k *Projector) setStands(rules []*rule) {
	for _, l := range k.lands {
		l.now = thisYear{rotation: l.now.rotation, protectedShare: l.now.protectedShare}
		l.now.figure[onGrowth] = 1
		clear(l.now.rotation)
	}
	for _, r := range rules {
		switch r.topic {
		case onGrowth, onProtection:
			r.set(func(*land) float64 { return r.value() })
		case onAfforestation, onClearing:
			r.share(r.value(), func(l *land) float64 { return l.usual.area })
		case onRotation:
			k.setRotation(r)
		}
	}
	for _, l := range k.lands {
		for s, age := range l.now.rotation {
			if age == 0 {
				l.now.rotation[s] = l.usual.rotationAge
			}
		}
	}
}

func (k *Projector) setRotation(r *rule) {
	for _, l := range r.lands {
		named := k.speciesOf(r.where.Species, l)
		for s, name := range l.species {
			if l.now.rotation[s] == 0 && slices.Contains(named, name) {
				l.now.rotation[s] = max(1, int(math.Round(r.value())))
			}
		}
	}
}

// setMortality applies the drain's rules on the mortality, and leaves the part that is no disturbance's.
func (k *Projector) setMortality(drain []*rule) {
	for _, r := range drain {
		if r.topic == onMortality {
			r.share(r.value(), func(l *land) float64 { return l.usual.mortality })
		}
	}
	for _, l := range k.lands {
		if l.now.decided[onMortality] && !k.Additional {
			l.now.figure[onMortality] = max(0, l.now.figure[onMortality]-l.now.dead)
		}
	}
}

// setDemand gives each land its fellings: those of the base years, unless the drain says otherwise, unless
// the scenario does.
func (k *Projector) setDemand(drain, scenario []*rule) {
	for _, l := range k.lands {
		l.now.figure[onHarvest] = l.usual.fellings
		l.now.finalShare = l.usual.base.FinalShare
	}
	for _, rules := range [...][]*rule{drain, scenario} {
		for _, l := range k.lands {
			l.now.decided[onHarvest] = false
		}
		for _, r := range rules {
			if r.topic == onHarvest {
				k.setHarvest(r)
			}
		}
	}
}

func (k *Projector) setHarvest(r *rule) {
	byFellings := func(l *land) float64 { return l.usual.fellings }
	switch r.column {
	case harvestColumn:
		r.set(func(l *land) float64 { return r.value() * l.usual.fellings })
	case intensityColumn:
		r.set(func(l *land) float64 {
			final := l.usual.practice.FinalRate() * l.open.VolumeFrom(l.now.rotation)
			all := final + l.usual.practice.ThinningRate()*l.open.TotalVolume()
			l.now.finalShare = ratio(final, all)
			return r.value() * all
		})
	case drainColumn:
		r.share(r.value()-k.mortalityIn(r.lands), byFellings)
	default:
		r.share(r.value(), byFellings)
	}
}

// mortalityIn returns the year's mortality of some lands, as the drain counts it.
func (k *Projector) mortalityIn(lands []*land) (volume float64) {
	for _, l := range lands {
		volume += l.now.figure[onMortality]
		if !k.Additional {
			volume += l.now.dead
		}
	}
	return volume
}
