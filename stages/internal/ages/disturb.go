package ages

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/agestructure"
	"github.com/forestcarbon/forestcarbon/models/areaflow"
	"github.com/forestcarbon/forestcarbon/models/disturbance"
)

// start empties the table, and draws the years.
func (d *damage) start() {
	if d == nil {
		return
	}
	clear(d.area.All)
	clear(d.volume.All)
	clear(d.salvage.All)
	clear(d.unmet)
	if d.history != nil {
		d.history.draw()
	}
}

// disturb applies the disturbances of year y. Where an agent has no row, it does what it did in the year
// that is drawn, or else in the mean of the base years.
func (k *Projector) disturb(y int) {
	d := k.damage
	if d == nil {
		return
	}
	events := d.events[y-k.start-1]
	for _, e := range events {
		k.hit(e.agent, e.targets, e.amounts(), y)
	}

	stock := 0.0
	for _, l := range k.lands {
		stock += l.total(k.volume, y-1)
	}
	for i, l := range k.lands {
		share := ratio(l.total(k.volume, y-1), stock)
		for agent := range d.agents {
			if !slices.ContainsFunc(events, func(e *event) bool { return e.covers(agent, l) }) {
				k.hit(agent, d.everywhere[i:i+1], d.withoutRow(l, agent, y-k.start-1, share), y)
			}
		}
	}
}

// amounts completes an event's figures. An area alone kills the mean volume of its stands, or a share of it.
func (e *event) amounts() amounts {
	a := amounts{area: *e.Area, volume: *e.Volume, salvage: table.Add(0, *e.Salvage)}
	if table.IsNull(a.volume) && a.area > 0 {
		killedShare := 1.0
		if e.KilledShare != nil {
			killedShare = *e.KilledShare
		}
		if area, volume := supply(e.targets); area > 0 {
			a.volume = a.area * disturbance.KilledPerHectare(volume, area, killedShare)
		}
	}
	a.volume = max(table.Add(0, a.volume), a.salvage)
	return a
}

// withoutRow returns an agent's damage on a land in a projected year, counted from 0. share is the land's
// part of the nation's stock.
func (d *damage) withoutRow(l *land, agent, t int, share float64) amounts {
	h := d.history
	if series := d.european(agent); series != nil {
		volume := *h.scale * share * series.Volume[h.drawn[t]-europeFirst]
		return amounts{area: table.Null(), volume: volume, salvage: volume * *h.salvageShare}
	}
	if h == nil || h.europe != nil {
		return d.meanPast(l, agent, d.base)
	}
	a := d.meanPast(l, agent, table.Span{First: h.drawn[t], Last: h.drawn[t]})
	return amounts{area: a.area * *h.scale, volume: a.volume * *h.scale, salvage: a.salvage * *h.scale}
}

// supply returns the area and the volume that some targets still have.
func supply(targets []target) (area, volume float64) {
	for _, t := range targets {
		t.eachForest(func(f *agestructure.Forest) {
			hectares, stock := f.Supply(t.stands)
			area += hectares
			volume += stock
		})
	}
	return area, volume
}

// hit kills a volume in whole stands, the same share of every target. Protected land is hit like the rest,
// and is not salvaged.
func (k *Projector) hit(agent int, targets []target, a amounts, y int) {
	if a.volume == 0 && !(a.area > 0) {
		return
	}
	d := k.damage
	year := y - k.start - 1
	area, volume := supply(targets)
	if a.volume > volume*(1+rounding) {
		d.unmet[year] += a.volume - volume
	}
	killed := min(1, ratio(a.volume, volume))
	disturbed := killed
	if !table.IsNull(a.area) {
		disturbed = min(1, ratio(a.area, area))
	}
	open := 0.0
	for _, t := range targets {
		_, stock := t.open.Supply(t.stands)
		open += stock
	}
	openSalvage := min(1, ratio(a.salvage, a.volume)*ratio(volume, open))

	for _, t := range targets {
		t.eachForest(func(f *agestructure.Forest) {
			salvaged := 0.0
			if f == t.open {
				salvaged = openSalvage
			}
			for i, hectares := range f.Area {
				if t.stands.Has(i/f.Species, i%f.Species) {
					d.area.Of(d.first[t.seriesOf[i]] + agent)[year] += disturbed * hectares
				}
			}
			_, stock := f.Supply(t.stands)
			outcome := f.Replace(t.stands, areaflow.Demand{Target: killed * stock})
			for i, taken := range f.TakenVolume {
				series := d.first[t.seriesOf[i]] + agent
				d.volume.Of(series)[year] += taken
				d.salvage.Of(series)[year] += salvaged * taken
			}
			t.add(k.fellings, y, f.TakenVolume, salvaged)
			t.add(k.mortality, y, f.TakenVolume, 1-salvaged)
			t.now.salvaged += salvaged * outcome.Drain
			t.now.dead += (1 - salvaged) * outcome.Drain
		})
	}
}
