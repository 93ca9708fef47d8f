package litter

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/turnover"
)

type kernel struct {
	Settings
	living      []shedding
	losses      []loss
	burnt       []burnt
	stemRemoved *float64

	litter, removals            *table.Panel
	litterCarbon, removedCarbon table.Series
	isCleared                   []bool // by series of litter

	given       []*given
	adjustments adjustments
	energyTable *table.Table
	energyWood  []*energyWood
	// hasComputed is set once the user's own figures have passed. After that, a Monte Carlo draw
	// that asks for more energy wood than there is takes it all.
	hasComputed bool
}

// shedding is the litter of one living compartment: its rate times its carbon at
// the end of the year.
type shedding struct {
	from, ages []float64
	to         int
	rate       *rate
	class      string
}

// loss is one compartment of the trees that were felled or died. A dead tree stays
// whole, and a felled one but for the removed share of its stem.
type loss struct {
	felled, dead                 []float64 // nil without a drain
	harvest, mortality, removals int
	stem                         bool
}

// rate is a turnover rate, perhaps in steps by stand age.
type rate struct {
	ageless *float64
	steps   []step
}

type step struct {
	upTo  float64
	value *float64
}

// at returns the rate at a stand age. A year with neither an age nor a rate for that has no
// biomass, so any step will do.
func (r *rate) at(age float64) *float64 {
	if table.IsNull(age) && r.ageless != nil {
		return r.ageless
	}
	for _, s := range r.steps {
		if age <= s.upTo {
			return s.value
		}
	}
	return r.steps[len(r.steps)-1].value
}

func (k *kernel) compute() error {
	clear(k.isCleared)
	clear(k.removedCarbon.All)
	for i := range k.living {
		s := &k.living[i]
		s.addTo(k.sum(s.to))
	}
	for i := range k.losses {
		k.addLoss(&k.losses[i])
	}
	for series := range k.isCleared {
		k.sum(series)
	}
	k.takeBurnt()

	var faults fault.List
	for _, e := range k.energyWood {
		faults.Add(k.takeEnergyWood(e)...)
	}
	if err := faults.Err(); err != nil {
		return err
	}
	for _, g := range k.given {
		if err := k.replace(g); err != nil {
			return err
		}
	}
	k.hasComputed = true
	return nil
}

// sum returns a series of litter to add to. It is cleared when first asked for, since clearing them all at
// once would send a batch's litter through the processor's cache twice.
func (k *kernel) sum(series int) []float64 {
	litter := k.litterCarbon.Of(series)
	if !k.isCleared[series] {
		clear(litter)
		k.isCleared[series] = true
	}
	return litter
}

func (k *kernel) review(c *stage.Context) {
	for _, e := range k.energyWood {
		k.reviewEnergyWood(c, e)
	}
	for _, g := range k.given {
		if g.origin != groundVegetation {
			k.reviewGiven(c, g)
		}
	}
}

func (s *shedding) addTo(litter []float64) {
	if s.rate.steps == nil || s.ages == nil {
		turnover.AddLiving(litter, *s.rate.ageless, s.from)
		return
	}
	for first := 0; first < len(litter); { // a run of years of one age at a time
		end := first + 1
		for end < len(litter) && s.ages[end] == s.ages[first] {
			end++
		}
		rate := *s.rate.at(s.ages[first])
		turnover.AddLiving(litter[first:end], rate, s.from[first:end])
		first = end
	}
}

// addLoss adds a compartment of the dead and the felled trees. What the drain does not give is NULL.
func (k *kernel) addLoss(l *loss) {
	mortality := k.sum(l.mortality)
	residues := k.sum(l.harvest)
	removals := k.removedCarbon.Of(l.removals)
	if l.dead == nil {
		table.FillNull(mortality)
	} else {
		turnover.AddMortality(mortality, l.dead)
	}
	switch {
	case l.felled == nil:
		table.FillNull(residues)
		table.FillNull(removals)
	case l.stem:
		turnover.AddResidues(residues, *k.stemRemoved, l.felled)
		turnover.AddRemovals(removals, *k.stemRemoved, l.felled)
	default:
		turnover.AddResidues(residues, 0, l.felled)
	}
}
