package transitions

import (
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/series"
	"github.com/forestcarbon/forestcarbon/stages/internal/allocation"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// land is the forest of one region and soil type.
type land struct {
	Place
	strata []allocation.KnownArea
	// area, and the land's shares of its balance's gains and losses, are by year of the run.
	area, gainShare, lossShare []float64
	// stayed is its series of forest that kept its use.
	stayed int
}

// measured returns the inventories' area in a year, on a straight line between them.
func (l *land) measured(year int) (area float64) {
	for _, s := range l.strata {
		if hectares := series.At(s.Years, s.Hectares, year); !table.IsNull(hectares) {
			area += hectares
		}
	}
	return area
}

// output is a series of land_use_change that changes use.
type output struct {
	*flow
	// land is nil for a change that does not concern forest.
	land    *land
	balance *balance
	series  int
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	k := &kernel{settings: s, in: newInput(c.Table(s.Input))}
	k.span = table.Span{First: s.Years.First - s.Transition + 1, Last: s.Years.Last}
	flows, faults := k.readFlows()
	faults.Add(k.checkSoilCarbon()...)
	faults.Add(k.bindForests(c)...)
	if len(faults) == 0 {
		faults = k.bindFlows(flows)
	}
	if len(faults) > 0 {
		return stage.Kernel{}, faults.Err()
	}
	k.allocate(flows)
	for _, b := range k.balances {
		k.chooseAnchor(b)
		k.follow(b)
		faults.Add(k.checkBalance(b)...)
	}
	if len(faults) > 0 {
		return stage.Kernel{}, faults.Err()
	}
	if c.Drawing {
		if err := k.compute(); err != nil {
			return stage.Kernel{}, err
		}
		k.holdsShares = true
	}
	c.Write(k.out)
	return stage.Kernel{
		Compute: k.compute,
		Review:  func() { k.review(c) },
		Explain: (&explainer{kernel: k}).explain,
	}, nil
}

// knownAreas returns those of the inventories, or else those of the user's own growing stock.
func (k *kernel) knownAreas(c *stage.Context) (areas []allocation.KnownArea, ok bool) {
	stock := c.Panel("growing_stock")
	if stock == nil {
		return allocation.KnownAreas(c), true
	}
	if stock.Values(Area).All == nil || !annual.Covers(stock, k.Years) {
		return nil, false
	}
	k.stockIsGiven = true
	years := make([]int, k.LastRows-k.Years.First+1)
	for y := range years {
		years[y] = k.Years.First + y
	}
	for i, stratum := range stage.Strata(stock) {
		hectares := annual.Within(stock, Area, i, k.Years)[:len(years)]
		areas = append(areas, allocation.KnownArea{Stratum: stratum, Years: years, Hectares: hectares})
	}
	return areas, true
}

// bindForests makes a balance of the lands that the rows do not tell apart.
func (k *kernel) bindForests(c *stage.Context) fault.List {
	areas, ok := k.knownAreas(c)
	if !ok {
		return fault.List{stage.FaultIn(k.in.Table, "", "%s need the forest's area in every year", k.Input).
			WithHint("give the inventories' area_ha")}
	}
	lands := map[Place]*land{}
	k.forests = map[Place]*balance{}
	for _, area := range areas {
		at := PlaceOf(area.Stratum)
		if lands[at] == nil {
			lands[at] = &land{Place: at}
			scope := k.in.scope(at)
			if k.forests[scope] == nil {
				k.forests[scope] = &balance{name: scope.String(), use: forestUse}
				k.balances = append(k.balances, k.forests[scope])
			}
			k.forests[scope].lands = append(k.forests[scope].lands, lands[at])
		}
		lands[at].strata = append(lands[at].strata, area)
	}
	return nil
}

// bindFlows gives each flow to the balances of its two uses. A use other than forest has one only if
// its area is given.
func (k *kernel) bindFlows(flows []*flow) (faults fault.List) {
	byUse := map[string]*balance{}
	for _, f := range flows {
		if f.from == f.to && f.from != forestUse && byUse[f.from] == nil {
			byUse[f.from] = &balance{name: f.from, use: f.from}
			k.balances = append(k.balances, byUse[f.from])
		}
	}
	for _, f := range flows {
		forest := k.forests[f.Place]
		if f.concernForest() {
			if problems := k.checkPlace(f, forest); problems != nil {
				faults.Add(problems...)
				continue
			}
		}
		byUse[forestUse] = forest
		from := byUse[f.from]
		to := byUse[f.to]
		switch {
		case f.from == f.to:
			from.stayed = append(from.stayed, f)
			continue
		case from != nil:
			from.losses = append(from.losses, f)
		}
		if to != nil {
			to.gains = append(to.gains, f)
		}
	}
	return faults
}

// checkPlace refuses a flow where there is no forest, and conversions that could be in several regions.
func (k *kernel) checkPlace(f *flow, forest *balance) (faults fault.List) {
	if forest == nil {
		for row := range maps.Values(f.rows) {
			faults.Add(k.in.noForest(row))
		}
	} else if !k.in.isMatrix && len(forest.lands) > 1 {
		faults.Add(stage.FaultIn(k.in.Table, "region", "this column is missing, and the inventories have regions").
			WithHint("name the region of each row"))
	}
	return faults
}

// counts reports whether a flow has land in some year of the table.
func (k *kernel) counts(f *flow) bool {
	for year := k.span.First; year <= k.span.Last; year++ {
		if _, ok := k.rowOf(f, year); ok {
			return true
		}
	}
	return false
}

// allocate makes the table, and the room that the balances need.
func (k *kernel) allocate(flows []*flow) {
	k.out = table.NewPanel(Table, k.span)
	add := func(o output, at Place) {
		if k.counts(o.flow) {
			o.series = k.out.Add(at.Region, at.SoilType, o.from, o.to)
			k.outputs = append(k.outputs, o)
		}
	}
	for _, b := range k.balances {
		for _, l := range b.lands {
			l.area = make([]float64, k.Years.Len())
			l.gainShare = make([]float64, k.Years.Len())
			l.lossShare = make([]float64, k.Years.Len())
			if k.in.isMatrix {
				l.stayed = k.out.Add(l.Region, l.SoilType, forestUse, forestUse)
			}
			for _, f := range slices.Concat(b.gains, b.losses) {
				add(output{flow: f, land: l, balance: b}, l.Place)
			}
		}
		if b.use != forestUse {
			b.series = k.out.Add("", "", b.use, b.use)
		}
		if len(b.lands) > len(k.parts) {
			k.parts = make([]forestPart, len(b.lands))
		}
	}
	for _, f := range flows {
		if f.from != f.to && !f.concernForest() {
			add(output{flow: f}, f.Place)
		}
	}

	k.area = k.out.Make(Area)
	k.inTransition = k.out.Make(InTransition)
	for _, name := range perHectareColumns {
		if k.in.Has(name) && k.in.Filled(name) {
			k.copied = append(k.copied, copiedColumn{from: k.in.Floats(name), to: k.out.Make(name)})
		}
	}
}
