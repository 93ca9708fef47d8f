package litter

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/models/turnover"
)

type kernel struct {
	Settings
	living      []shedding
	losses      []loss
	burnt       []burnt
	stemRemoved *float64
	// felled and dead are nil without a drain.
	felled, dead *table.Lazy

	litter, removals *table.Panel
	litterCarbon     *table.Lazy
	removedCarbon    table.Series
	// isSet tells the series of litter that this run of the kernel has begun.
	isSet []bool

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
	carbon *table.Lazy
	// from is a series of that column, and to one of litter.
	from, to int
	ages     []float64
	rate     *rate
	class    string
}

// loss is one compartment of the trees that were felled or died. A dead tree stays
// whole, and a felled one but for the removed share of its stem.
type loss struct {
	// from is a series of biomass.
	from, harvest, mortality, removals int
	stem                               bool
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
	clear(k.isSet)
	clear(k.removedCarbon.All)
	for i := range k.living {
		k.addShedding(&k.living[i])
	}
	for i := range k.losses {
		k.addLoss(&k.losses[i])
	}
	for series, isSet := range k.isSet {
		if !isSet {
			clear(k.litterCarbon.Of(series))
		}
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

// add adds a share of a series of biomass to a series of litter.
func (k *kernel) add(series int, share float64, carbon *table.Lazy, from int) {
	if k.isSet[series] {
		carbon.AddScaledTo(k.litterCarbon.Of(series), share, from)
		return
	}
	k.litterCarbon.SetScaled(series, share, carbon, from)
	k.isSet[series] = true
}

// sum returns a series of litter to add to. It is cleared when first asked for.
func (k *kernel) sum(series int) []float64 {
	litter := k.litterCarbon.Of(series)
	if !k.isSet[series] {
		clear(litter)
		k.isSet[series] = true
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

func (k *kernel) addShedding(s *shedding) {
	if s.rate.steps == nil || s.ages == nil {
		k.add(s.to, turnover.Living(1, *s.rate.ageless), s.carbon, s.from)
		return
	}
	litter := k.sum(s.to)
	carbon := s.carbon.Of(s.from)
	for first := 0; first < len(litter); { // a run of years of one age at a time
		end := first + 1
		for end < len(litter) && s.ages[end] == s.ages[first] {
			end++
		}
		share := turnover.Living(1, *s.rate.at(s.ages[first]))
		vector.AddScaled(litter[first:end], share, carbon[first:end])
		first = end
	}
}

// addLoss adds a compartment of the dead and the felled trees. What the drain does not give is NULL.
func (k *kernel) addLoss(l *loss) {
	if k.dead == nil {
		table.FillNull(k.sum(l.mortality))
	} else {
		k.add(l.mortality, 1, k.dead, l.from)
	}
	removals := k.removedCarbon.Of(l.removals)
	switch {
	case k.felled == nil:
		table.FillNull(k.sum(l.harvest))
		table.FillNull(removals)
	case l.stem:
		k.add(l.harvest, turnover.Residues(1, *k.stemRemoved), k.felled, l.from)
		k.felled.AddScaledTo(removals, turnover.Removals(1, *k.stemRemoved), l.from)
	default:
		k.add(l.harvest, turnover.Residues(1, 0), k.felled, l.from)
	}
}
