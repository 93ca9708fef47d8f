package deforestation

import (
	"cmp"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

// clearing is a land's forest that goes to one use, and a series of the output.
type clearing struct {
	*land
	use    string
	series int

	area, inTransition, givenVolume transitions.Column
	amounts                         [stockCount]transitions.Amount
	growth                          transitions.Amount
	// defaultGrowth and soilFactor are nil where the coefficients have none. The factor is that of the land
	// use on mineral soil, and the yearly loss on organic soil.
	defaultGrowth, soilFactor *float64
}

// givenColumns names the input's own figure for each stock. It has none for the ground vegetation.
var givenColumns = map[int]string{
	volume:   transitions.Volume,
	trees:    transitions.TreeCarbon,
	deadWood: transitions.DeadWoodCarbon,
	litter:   transitions.LitterCarbon,
	soil:     transitions.SoilCarbon,
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	k := &kernel{settings: s, out: c.NewPanel(name, s.Years)}
	lands := k.bindLands(transitions.Forests(c, s.Years))
	if len(lands) > 0 {
		k.bindStocks(c, lands)
		k.bindCleared(c.Panel("soil_by_land_category"), lands)
		k.bindPools(c.Panel("soil_pools"), lands)
	}
	if err := k.bindDefaults(c); err != nil {
		return stage.Kernel{}, err
	}
	k.makeColumns()
	c.Write(k.out)
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: k.explain}, nil
}

// bindLands adds, in order, a series for each change from forest.
func (k *kernel) bindLands(forests map[transitions.Place]*transitions.Forest) map[transitions.Place]*land {
	inOrder := slices.SortedFunc(maps.Keys(forests), func(a, b transitions.Place) int {
		return cmp.Or(cmp.Compare(a.Region, b.Region), cmp.Compare(a.SoilType, b.SoilType))
	})
	lands := map[transitions.Place]*land{}
	for _, at := range inOrder {
		if forests[at].Losses == nil {
			continue
		}
		l := &land{Place: at, areaParts: forests[at].AreaParts()}
		for i := range l.stocks {
			l.stocks[i].perHectare = make([]float64, k.Years.Len())
		}
		for _, loss := range forests[at].Losses {
			c := &clearing{
				land:         l,
				use:          loss.Use,
				series:       k.out.Add(at.Region, at.SoilType, loss.Use),
				area:         loss.Column(transitions.Area),
				inTransition: loss.Column(transitions.InTransition),
				givenVolume:  loss.Column(transitions.Volume),
				growth:       loss.Amount(transitions.BiomassGrowth),
			}
			for kind, column := range givenColumns {
				c.amounts[kind] = loss.Amount(column)
			}
			l.clearings = append(l.clearings, c)
		}
		lands[at] = l
		k.lands = append(k.lands, l)
		k.clearings = append(k.clearings, l.clearings...)
	}
	return lands
}

// bindStocks gives each land the series of the forest's stocks.
func (k *kernel) bindStocks(c *stage.Context, lands map[transitions.Place]*land) {
	for kind, from := range stockKinds {
		panel := c.Panel(from.table)
		if panel == nil || from.ipccPool != "" && c.Panel("soil_pools") != nil {
			continue
		}
		for _, l := range lands { // where a land has no trees, the table has no series of it
			l.stocks[kind].inRun = kind == trees
		}
		stage.EachStratum(panel, func(stratum stage.Stratum, first, end int) {
			l := lands[transitions.PlaceOf(stratum)]
			for i := first; i < end && l != nil; i++ {
				s := &l.stocks[kind]
				if from.ipccPool == "" || panel.Labels("ipcc_pool").At(i) == from.ipccPool {
					s.inRun = true
					s.series = append(s.series, annual.Within(panel, from.column, i, k.Years))
				}
			}
		})
	}
}

// bindCleared gives each land what the soil model lost to clearing. The table may be nil.
func (k *kernel) bindCleared(panel *table.Panel, lands map[transitions.Place]*land) {
	if panel == nil {
		return
	}
	for i, stratum := range stage.Strata(panel) {
		l := lands[transitions.PlaceOf(stratum)]
		for kind, from := range stockKinds {
			if l != nil && from.clearedColumn != "" && panel.Values(from.clearedColumn).All != nil {
				l.stocks[kind].cleared = append(l.stocks[kind].cleared, panel.Values(from.clearedColumn).Of(i))
			}
		}
	}
}

// stockOfPool gives the stock that each pool of soil_pools is.
var stockOfPool = map[string]int{
	stage.DeadWood:    deadWood,
	stage.Litter:      litter,
	stage.MineralSoil: soil,
	stage.OrganicSoil: soil,
}

// bindPools gives each land the stocks of pools that have methods of their own. The table may be nil.
// A pool that does not occur, or is included in the soil, has nothing to lose.
func (k *kernel) bindPools(panel *table.Panel, lands map[transitions.Place]*land) {
	if panel == nil {
		return
	}
	notations := panel.Notes("notation")
	for i, stratum := range stage.Strata(panel) {
		l := lands[transitions.PlaceOf(stratum)]
		if l == nil {
			continue
		}
		s := &l.stocks[stockOfPool[panel.Labels("pool").At(i)]]
		if panel.Labels("method").At(i) != poolmethod.Model {
			s.cleared = nil
		}
		notation := ""
		if notations.Codes != nil {
			notation = notations.At(i * panel.Years.Len())
		}
		carbon := annual.Within(panel, "carbon_t", i, k.Years)
		switch {
		case !table.IsNull(carbon[0]):
			s.inRun = true
			s.series = [][]float64{carbon}
		case notation == stage.IncludedElsewhere:
			s.inRun = true
			l.stocks[soil].cleared = nil // which would lack this pool
		case notation == stage.NotOccurring:
			s.inRun = true
		}
	}
}

// bindDefaults finds the coefficients for what neither the run nor the input gives.
func (k *kernel) bindDefaults(c *stage.Context) error {
	var faults fault.List
	subjects := stage.NewSubjects(k.TreatAs, c)
	finder := coefficient.NewFinder(c.Coefficients)

	for _, l := range k.lands {
		subject := subjects.Of(stage.Stratum{Region: l.Region, SoilType: l.SoilType})
		for attribute, value := range k.Attributes {
			subject.Is[attribute] = cmp.Or(subject.Is[attribute], value)
		}
		l.attributes = subject.Is
		soilParameter := "land_use_factor"
		if l.SoilType == stage.Organic {
			soilParameter = "organic_soil_loss"
		}
		for kind, from := range stockKinds {
			isUsed := from.parameter != "" && (kind != soil || l.SoilType == stage.Mineral)
			if isUsed && !l.stocks[kind].inRun {
				l.stocks[kind].fallback = finder.Optional(from.parameter, subject, &faults)
			}
		}
		for _, clearing := range l.clearings {
			newUse := subject.With("to_use", clearing.use)
			clearing.defaultGrowth = finder.Optional("first_year_growth", newUse, &faults)
			clearing.soilFactor = finder.Optional(soilParameter, newUse, &faults)
		}
	}
	return faults.Err()
}
