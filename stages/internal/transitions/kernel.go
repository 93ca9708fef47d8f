package transitions

import (
	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// kernel is the bound stage.
type kernel struct {
	settings
	in           *input
	stockIsGiven bool
	balances     []*balance
	forests      map[Place]*balance
	outputs      []output

	// span is the years of the table.
	span               table.Span
	out                *table.Panel
	area, inTransition table.Series
	copied             []copiedColumn

	// holdsShares keeps the lands' shares of the changes as they were bound. Monte Carlo draws each
	// inventory's areas apart, and their noise would otherwise pass for changes of use.
	holdsShares bool

	// parts is scratch for the lands of one balance.
	parts []forestPart
}

// copiedColumn is a column per hectare of the input, and the same of the table.
type copiedColumn struct {
	from []float64
	to   table.Series
}

// lead counts the table's years before the run's first.
func (k *kernel) lead() int { return k.Transition - 1 }

func (k *kernel) compute() error {
	table.FillNull(k.area.All)
	table.FillNull(k.inTransition.All)
	for _, column := range k.copied {
		table.FillNull(column.to.All)
	}
	for _, b := range k.balances {
		switch {
		case !k.in.isMatrix:
		case b.use == forestUse:
			k.follow(b)
			k.share(b)
		default:
			k.follow(b)
			k.fillStayed(b)
		}
	}
	for _, o := range k.outputs {
		k.fill(o)
	}
	return nil
}

// counted returns the area of some flows in year y, as far as the year's rows count.
func (k *kernel) counted(flows []*flow, y int) float64 {
	if k.Years.First+y > k.LastRows {
		return 0
	}
	return k.sum(flows, k.Years.First+y)
}

// closing returns a balance's area at the end of year y. No draw of Monte Carlo makes it negative.
func (k *kernel) closing(b *balance, y int) float64 {
	return max(0, *b.areaIn(min(k.Years.First+y, k.LastRows)))
}

// fillStayed fills in the land that kept a use other than forest.
func (k *kernel) fillStayed(b *balance) {
	stayed := k.area.Of(b.series)[k.lead():]
	for y := range stayed {
		stayed[y] = max(0, k.closing(b, y)-k.counted(b.gains, y))
	}
}

// share shares a forest's area and its changes among its lands, and fills in the forest that stayed.
func (k *kernel) share(b *balance) {
	parts := k.parts[:len(b.lands)]
	for y := range k.Years.Len() {
		gain := k.counted(b.gains, y)
		loss := k.counted(b.losses, y)
		for i, l := range b.lands {
			parts[i].Target = l.measured(k.Years.First + y)
		}
		scaleTargets(parts, k.closing(b, y))
		for i, l := range b.lands {
			parts[i].Area = parts[i].Target
			if y > 0 {
				parts[i].Area = l.area[y-1]
			}
		}
		if !k.holdsShares {
			shareChanges(parts, gain, loss)
			for i, l := range b.lands {
				l.gainShare[y] = parts[i].GainShare
				l.lossShare[y] = parts[i].LossShare
			}
		}

		for i, l := range b.lands {
			gained := gain * l.gainShare[y]
			stayed := parts[i].Area - loss*l.lossShare[y]
			if y == 0 { // whose area is that at its end
				stayed = parts[i].Area - gained
			}
			stayed = max(0, stayed)
			k.area.Of(l.stayed)[k.lead()+y] = stayed
			l.area[y] = stayed + gained
		}
	}
}

// shareIn returns the part of an output's flow that falls to its land in year y. Before the run it is
// that of the first year.
func (o output) shareIn(y int) float64 {
	switch {
	case o.land == nil || len(o.balance.lands) == 1:
		return 1
	case o.to == forestUse:
		return o.land.gainShare[max(0, y)]
	}
	return o.land.lossShare[max(0, y)]
}

// fill fills in a series of changes.
func (k *kernel) fill(o output) {
	area := k.area.Of(o.series)
	for t := range area {
		year := k.span.First + t
		row, ok := k.rowOf(o.flow, year)
		area[t] = 0
		if ok {
			area[t] = k.given(o.flow, year) * o.shareIn(t-k.lead())
			for _, column := range k.copied {
				column.to.Of(o.series)[t] = column.from[row]
			}
		}
		if t >= k.lead() {
			k.inTransition.Of(o.series)[t] = floats.Sum(area[t-k.lead() : t+1])
		}
	}
}
