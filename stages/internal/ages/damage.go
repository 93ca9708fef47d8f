package ages

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/agestructure"
	"github.com/forestcarbon/forestcarbon/stages/internal/disturbances"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

// amounts is the size of a disturbance. Its area or its volume may be NULL.
type amounts struct{ area, volume, salvage float64 }

// target is the stands of a land that a disturbance can hit.
type target struct {
	*land
	stands agestructure.Stands
}

// event is a row of the input disturbances in a projected year.
type event struct {
	disturbances.Event
	agent   int
	targets []target
}

// damage is the disturbances of the projected years. Its methods may be called on nil.
type damage struct {
	agents []string
	// events holds those of each projected year, and everywhere a target for each land.
	events     [][]*event
	everywhere []target
	// history is nil unless the years are drawn.
	history *history
	base    table.Span

	// past is allocated_disturbances, or nil.
	past *table.Table

	// out has a series for each series of growing_stock with trees, and each agent. first has the first of
	// those for each series of growing_stock.
	out                   *table.Panel
	first                 []int
	area, volume, salvage table.Series
	// unmet has the volume that each projected year asked for in vain.
	unmet []float64
}

func (d *damage) agentOf(name string) int {
	if !slices.Contains(d.agents, name) {
		d.agents = append(d.agents, name)
	}
	return slices.Index(d.agents, name)
}

func (k *Projector) bindDamage(c *stage.Context) (faults fault.List) {
	if !k.HasDamage {
		return nil
	}
	d := &damage{
		events: make([][]*event, k.projected().Len()),
		base:   k.Base,
		past:   c.Table(pastDamage),
		unmet:  make([]float64, k.projected().Len()),
	}
	k.damage = d
	for _, l := range k.lands {
		d.everywhere = append(d.everywhere, target{l, k.standsOf(l, l.species, nil)})
	}
	if !k.AsUsual {
		faults = k.bindEvents(c)
	}
	k.bindPast()
	if k.History != nil {
		var problems fault.List
		d.history, problems = k.bindHistory(c)
		faults.Add(problems...)
	}
	if d.history != nil && k.History.Country != "" {
		series := seriesOf(k.History.Country)
		d.history.europe = make([]*europeanSeries, len(d.agents)+len(series))
		for i := range series {
			d.history.europe[d.agentOf(series[i].Agent)] = &series[i]
		}
	}

	d.out = table.NewPanel(disturbances.Projected, k.projected())
	for _, s := range k.strata {
		d.first = append(d.first, d.out.Count())
		for i := 0; !isTreeless(s) && i < len(d.agents); i++ {
			d.out.Add(s.Region, s.SoilType, s.Species, s.AgeClass, d.agents[i])
		}
	}
	d.area = d.out.Make("area_ha")
	d.volume = d.out.Make("volume_m3")
	d.salvage = d.out.Make("salvage_m3")
	c.Write(d.out)
	return faults
}

// standsOf chooses the stands of some species, in a class or, if that is nil, of any age.
func (k *Projector) standsOf(l *land, species []string, c *class) agestructure.Stands {
	stands := agestructure.Stands{From: make([]int, len(l.species)), To: k.oldest}
	if c != nil && !c.isOpen && c.last < k.oldest {
		stands.To = c.last
	}
	for s, name := range l.species {
		if !slices.Contains(species, name) {
			stands.From[s] = k.oldest + 1
		} else if c != nil {
			stands.From[s] = c.first
		}
	}
	return stands
}

func (k *Projector) bindEvents(c *stage.Context) fault.List {
	d := k.damage
	given := c.Table("disturbances")
	rows, faults := disturbances.Events(c, k.projected(), k.Zone, k.TreatAs)
	for _, row := range rows {
		e := &event{Event: row, agent: d.agentOf(row.Agent)}
		class := k.classNamed(e.Where.AgeClass)
		if class == nil && e.Where.AgeClass != "" {
			faults.Add(stage.FaultAt(given, e.Row, "age_class", "the inventories lack the ages %q", e.Where.AgeClass).
				WithHint("%s; an empty cell means all",
					fault.Suggest(e.Where.AgeClass, k.Stock.Labels("age_class").Distinct())))
			continue
		}
		lands := k.landsIn(e.Where)
		for _, l := range lands {
			if species := k.speciesOf(e.Where.Species, l); species != nil {
				e.targets = append(e.targets, target{l, k.standsOf(l, species, class)})
			}
		}

		year := &d.events[e.Year-k.Base.Last-1]
		other := slices.IndexFunc(*year, e.overlaps)
		switch {
		case lands == nil:
			faults.Add(k.noLand(given, e.Row, e.Where))
		case e.targets == nil:
			faults.Add(stage.FaultAt(given, e.Row, "species", "the inventories have no %q there", e.Where.Species).
				WithHint("%s", fault.Suggest(e.Where.Species, lands[0].species)))
		case other >= 0:
			faults.Add(stage.FaultAt(given, e.Row, "", "this %s overlaps that of line %d",
				e.Agent, given.Ints("line")[(*year)[other].Row]).
				WithHint("give each hectare once: keep either the total or its parts"))
		default:
			*year = append(*year, e)
		}
	}
	return faults
}

// overlaps reports whether two events of one year are of one agent and can hit the same stands.
func (e *event) overlaps(other *event) bool {
	for _, a := range e.targets {
		for _, b := range other.targets {
			for s := 0; e.agent == other.agent && a.land == b.land && s < len(a.species); s++ {
				if max(a.stands.From[s], b.stands.From[s]) <= min(a.stands.To, b.stands.To) {
					return true
				}
			}
		}
	}
	return false
}

// covers reports whether an event is of an agent, and can hit a land.
func (e *event) covers(agent int, l *land) bool {
	return e.agent == agent && slices.ContainsFunc(e.targets, func(t target) bool { return t.land == l })
}

// bindPast gives each land its rows of allocated_disturbances.
func (k *Projector) bindPast() {
	d := k.damage
	if d.past == nil {
		return
	}
	lands := map[transitions.Place]*land{}
	for _, l := range k.lands {
		lands[l.Place] = l
		l.past = map[agentYear][]int{}
	}
	for row, year := range d.past.Ints("year") {
		l := lands[transitions.PlaceOf(stage.Stratum{
			Region:   cmp.Or(d.past.Text(row, "region"), stage.All),
			SoilType: d.past.Text(row, "soil_type"),
		})]
		at := agentYear{d.agentOf(d.past.Text(row, "agent")), int(year)}
		if l != nil {
			l.past[at] = append(l.past[at], row)
		}
	}
}

// agentYear is an agent, by its place among the agents, in a calendar year.
type agentYear struct{ agent, year int }

// meanPast returns an agent's mean damage on a land in some observed years. Its area is NULL unless all
// its rows have one.
func (d *damage) meanPast(l *land, agent int, years table.Span) (mean amounts) {
	n := float64(years.Len())
	for year := years.First; year <= years.Last; year++ {
		for _, row := range l.past[agentYear{agent, year}] {
			mean.area += d.past.Floats("area_ha")[row] / n
			mean.volume = table.Add(mean.volume, d.past.Floats("volume_m3")[row]/n)
			mean.salvage = table.Add(mean.salvage, d.past.Floats("salvage_m3")[row]/n)
		}
	}
	return mean
}

// european returns the series that an agent is drawn from, or nil.
func (d *damage) european(agent int) *europeanSeries {
	if d.history == nil || d.history.europe == nil {
		return nil
	}
	return d.history.europe[agent]
}

// usualDead returns the part of a land's mean mortality in the base years that disturbances caused, as far
// as the projection has them apart. share is the land's part of the nation's stock.
func (d *damage) usualDead(l *land, share float64) (dead float64) {
	if d == nil {
		return 0
	}
	for agent := range d.agents {
		given := d.meanPast(l, agent, d.base)
		dead += given.volume - given.salvage
		if series := d.european(agent); series != nil && !d.isGiven(agent) {
			dead += share * recentDamage(series, d.base) * (1 - *d.history.salvageShare)
		}
	}
	return dead
}

// isGiven reports whether the input has an agent in any of the base years.
func (d *damage) isGiven(agent int) bool {
	for _, t := range d.everywhere {
		for year := d.base.First; year <= d.base.Last; year++ {
			if t.past[agentYear{agent, year}] != nil {
				return true
			}
		}
	}
	return false
}
