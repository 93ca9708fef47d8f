package ages

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/agestructure"
	"github.com/forestcarbon/forestcarbon/models/areaflow"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

// rounding is the share of a figure below which a difference is none.
const rounding = 1e-9

// Compute fills the tables from the observed years as they stand.
func (k *Projector) Compute() error {
	k.copyObserved()
	for _, l := range k.lands {
		k.startLand(l)
	}
	k.setMortalityRates()
	k.damage.start()

	for y := k.start + 1; y < k.Years.Len(); y++ {
		scenario := k.scenario[y-k.start-1]
		drain := k.drain[y-k.start-1]
		k.setStands(scenario)
		for _, l := range k.lands {
			if err := k.changeLand(l, y); err != nil {
				return err
			}
			l.protect()
			l.eachForest((*agestructure.Forest).Begin)
			l.now.figure[onMortality] = l.usual.mortalityRate * (l.open.TotalVolume() + l.protected.TotalVolume())
		}
		k.disturb(y)
		k.setMortality(drain)
		k.setDemand(drain, scenario)
		for _, l := range k.lands {
			k.fell(l, y)
			k.endYear(l, y)
		}
	}
	k.sumClasses()
	return nil
}

// eachForest visits the open forest, and the protected one if there is any.
func (l *land) eachForest(visit func(*agestructure.Forest)) {
	visit(l.open)
	if l.now.protectedShare > 0 {
		visit(l.protected)
	}
}

// changeLand clears and plants at the start of year y. Cleared land has the mean volume, unless its rows
// say otherwise. Without the matrix its trees are fellings, as they are in the observed years.
func (k *Projector) changeLand(l *land, y int) error {
	area := l.total(k.area, y-1)
	stock := l.total(k.volume, y-1)
	planted := l.now.figure[onAfforestation]
	cleared := l.now.figure[onClearing]
	volume := cleared * ratio(stock, area)
	if l.changes != nil {
		for _, gain := range l.changes.Gains {
			planted += *gain.Column(transitions.Area).At(y)
		}
		for _, loss := range l.changes.Losses {
			cleared += *loss.Column(transitions.Area).At(y)
			volume += loss.Amount(transitions.Volume).At(y, ratio(stock, area))
		}
	}
	if cleared > area*(1+rounding) || volume > stock*(1+rounding) {
		return fault.Newf("the scenario clears %s ha with %s m3 of %s in %d, which then has %s ha with %s m3",
			render.Grouped(cleared, 0), render.Grouped(volume, 0), l.Place, k.Years.First+y,
			render.Grouped(area, 0), render.Grouped(stock, 0)).WithHint("clear less, or end the clearing earlier")
	}
	if planted > 0 && l.species == nil {
		return fault.Newf("%s is afforested in %d, but has no trees to say how the new ones grow", l.Place,
			k.Years.First+y).WithHint("move that land to a region and soil type that has stands")
	}

	if cleared > 0 {
		areaShare := min(1, cleared/area)
		volumeShare := min(1, ratio(volume, stock))
		if areaShare == 1 {
			volumeShare = 1
		}
		to := k.fellings
		if k.Matrix {
			to = k.cleared
		}
		l.eachForest(func(f *agestructure.Forest) {
			l.add(to, y, f.Volume, volumeShare)
			f.Clear(areaShare, volumeShare)
		})
	}
	l.open.Plant(planted)
	*k.harvestCell(k.afforested, l, y) = planted
	*k.harvestCell(k.clearedArea, l, y) = cleared
	*k.harvestCell(k.clearedVolume, l, y) = volume
	return nil
}

// protect moves land of every age into or out of protection, so that the scenario's share is protected.
func (l *land) protect() {
	wanted := l.now.figure[onProtection]
	if wanted == 0 && l.now.protectedShare == 0 {
		return
	}
	open := l.open.TotalArea()
	protected := l.protected.TotalArea()
	lacking := wanted*(open+protected) - protected
	switch {
	case wanted == 0:
		l.protected.Transfer(l.open, 1)
	case wanted == 1:
		l.open.Transfer(l.protected, 1)
	case lacking > 0:
		l.open.Transfer(l.protected, lacking/open)
	default:
		l.protected.Transfer(l.open, ratio(-lacking, protected))
	}
	l.now.protectedShare = wanted
}

// fell meets what salvage has left of a land's demand.
func (k *Projector) fell(l *land, y int) {
	demand := k.Harvest * l.now.figure[onHarvest]
	green := max(0, demand-l.now.salvaged)
	final := l.open.Replace(agestructure.Stands{From: l.now.rotation, To: k.oldest}, areaflow.Demand{
		Target:      l.open.FinalPart(green, green*l.now.finalShare),
		OldestFirst: k.OldestFirst,
	})
	l.add(k.fellings, y, l.open.TakenVolume, 1)
	thinned := l.open.Thin(max(0, green-final.Drain))
	l.add(k.fellings, y, l.open.TakenVolume, 1)

	shortfall := green - final.Drain - thinned
	if shortfall <= rounding*demand {
		shortfall = 0
	}
	*k.harvestCell(k.demand, l, y) = demand
	*k.harvestCell(k.salvage, l, y) = l.now.salvaged
	*k.harvestCell(k.final, l, y) = final.Drain
	*k.harvestCell(k.finalArea, l, y) = final.Area
	*k.harvestCell(k.thinning, l, y) = thinned
	*k.harvestCell(k.shortfall, l, y) = shortfall
}

// endYear lets a land's trees die and grow, and records the year.
func (k *Projector) endYear(l *land, y int) {
	stock := l.open.TotalVolume() + l.protected.TotalVolume()
	growth := k.Growth * l.now.figure[onGrowth] * k.faded(l.usual.anomaly, y)
	l.eachForest(func(f *agestructure.Forest) {
		f.End(l.now.figure[onMortality]*ratio(f.TotalVolume(), stock), growth)
		l.add(k.mortality, y, f.Died, 1)
		l.add(k.grown, y, f.Grown, 1)
		l.add(k.volume, y, f.Volume, 1)
		k.addArea(k.area, l, y, f)
	})
	if l.now.protectedShare > 0 {
		k.addArea(k.protectedArea, l, y, l.protected)
	}

	for i := l.first; i < l.end; i++ {
		volume := k.volume.Of(i)
		drain := k.fellings.Of(i)[y] + k.mortality.Of(i)[y] + k.cleared.Of(i)[y]
		k.increment.Of(i)[y] = volume[y] - volume[y-1] + drain
	}
	if k.measured.All != nil {
		k.measure(l, y)
	}
}

// measure lets the measured increment change as the model's does, but from its own last figure. The strata
// share it by volume, as they do in the observed years.
func (k *Projector) measure(l *land, y int) {
	u := &l.usual
	level := u.measured
	if u.increment > 0 {
		level *= u.level / u.increment
	}
	change := k.Growth * l.now.figure[onGrowth]
	if unchanged := u.level * k.faded(u.anomaly, y); unchanged > 0 {
		change = l.total(k.grown, y) / unchanged
	}
	measured := level * change * k.faded(ratio(l.total(k.measured, k.start), level), y)
	stock := l.total(k.volume, y)
	for i := l.first; i < l.end; i++ {
		k.measured.Of(i)[y] = measured * ratio(k.volume.Of(i)[y], stock)
	}
}

// add adds a share of the model's values by age and species to a year of a column.
func (l *land) add(column table.Series, y int, values []float64, share float64) {
	for i, v := range values {
		if v != 0 {
			column.Of(l.seriesOf[i])[y] += share * v
		}
	}
}

// addArea adds a forest's area to a year of a column, with its treeless land.
func (k *Projector) addArea(column table.Series, l *land, y int, f *agestructure.Forest) {
	l.add(column, y, f.Area, 1)
	among := l.treeless
	if among == nil {
		among = l.seriesOf[:len(l.species)]
	}
	all := 0.0
	for _, i := range among {
		all += k.area.Of(i)[k.start]
	}
	for _, i := range among {
		share := 1 / float64(len(among))
		if all > 0 {
			share = k.area.Of(i)[k.start] / all
		}
		column.Of(i)[y] += share * f.Treeless()
	}
}
