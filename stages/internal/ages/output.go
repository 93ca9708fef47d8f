package ages

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
)

// output holds the columns that the model fills.
type output struct {
	// These are of growing_stock. measured has no figures if the run has no measured increment.
	area, volume, increment, fellings, mortality, measured, age table.Series
	// These are laid out likewise, and are not stored.
	grown, cleared, protectedArea table.Series

	harvest                                                *table.Panel
	demand, salvage, final, thinning, shortfall, finalArea table.Series
	afforested, clearedArea, clearedVolume                 table.Series

	byClass *table.Panel
	// members lists the series of growing_stock that each series of byClass is the sum of.
	members [][]int
}

// stockColumns are those of growing_stock that hold numbers.
var stockColumns = []string{
	"area_ha", "volume_m3", "increment_m3", fellingsColumn, mortalityColumn, "measured_increment_m3", "stand_age",
}

// projected returns the years after the start.
func (k *Projector) projected() table.Span {
	return table.Span{First: k.Base.Last + 1, Last: k.Years.Last}
}

// harvestCell points at a land's cell of year y in a column of projected_harvest.
func (k *Projector) harvestCell(column table.Series, l *land, y int) *float64 {
	return &column.Of(l.index)[y-k.start-1]
}

func (k *Projector) makeTables(c *stage.Context) {
	for _, column := range stockColumns {
		if k.observed.Values(column).All != nil {
			k.Stock.Make(column)
		}
	}
	k.area = k.Stock.Values("area_ha")
	k.volume = k.Stock.Values("volume_m3")
	k.increment = k.Stock.Values("increment_m3")
	k.fellings = k.Stock.Values(fellingsColumn)
	k.mortality = k.Stock.Values(mortalityColumn)
	k.measured = k.Stock.Values("measured_increment_m3")
	k.age = k.Stock.Values("stand_age")
	for _, scratch := range []*table.Series{&k.grown, &k.cleared, &k.protectedArea} {
		*scratch = k.volume
		scratch.All = make([]float64, k.Stock.Len())
	}
	k.markBasis()
	k.markAllocated()
	c.Write(k.Stock)

	k.harvest = table.NewPanel(harvestTable, k.projected())
	for _, l := range k.lands {
		k.harvest.Add(l.Region, l.SoilType)
	}
	k.demand = k.harvest.Make("demand_m3")
	k.salvage = k.harvest.Make("salvage_m3")
	k.final = k.harvest.Make("final_felling_m3")
	k.thinning = k.harvest.Make("thinning_m3")
	k.shortfall = k.harvest.Make("shortfall_m3")
	k.finalArea = k.harvest.Make("final_felling_ha")
	k.afforested = k.harvest.Make("afforested_ha")
	k.clearedArea = k.harvest.Make("cleared_ha")
	k.clearedVolume = k.harvest.Make("cleared_m3")
	c.Write(k.harvest)

	k.makeClassTable()
	c.Write(k.byClass)
}

// markBasis gives every series of a land the basis of its observed ones, and marks the projected years.
func (k *Projector) markBasis() {
	observed := k.observed.Notes("basis")
	basis := k.Stock.MakeNotes("basis")
	for _, name := range observed.Names {
		basis.Code(name)
	}
	codes := slices.Repeat([]int32{basis.Code("projected")}, k.Years.Len())
	for _, l := range k.lands {
		first, _ := slices.BinarySearch(k.PlaceOf, l.first)
		copy(codes[:k.start+1], observed.Codes[first*k.observed.Years.Len():])
		for i := l.first; i < l.end; i++ {
			copy(basis.Codes[i*len(codes):], codes)
		}
	}
}

// markAllocated keeps the note of what was split from coarser figures, which the start passes on.
func (k *Projector) markAllocated() {
	observed := k.observed.Notes("allocated")
	if len(observed.Codes) == 0 {
		return
	}
	notes := k.Stock.MakeNotes("allocated")
	notes.Names = slices.Clone(observed.Names)
	for i, series := range k.PlaceOf {
		for y := range k.Years.Len() {
			notes.Codes[series*k.Years.Len()+y] = observed.Codes[i*k.observed.Years.Len()+min(y, k.start)]
		}
	}
}

func (k *Projector) makeClassTable() {
	k.byClass = table.NewPanel(classTable, k.Years)
	for _, l := range k.lands {
		known := map[string]int{}
		for i := l.first; i < l.end; i++ {
			name := k.strata[i].AgeClass
			if isTreeless(k.strata[i]) {
				name = stage.Treeless
			}
			if _, ok := known[name]; !ok {
				known[name] = k.byClass.Add(l.Region, l.SoilType, name)
				k.members = append(k.members, nil)
			}
			k.members[known[name]] = append(k.members[known[name]], i)
		}
	}
	for _, column := range []string{"area_ha", "volume_m3", "protected_ha", "growth_m3"} {
		k.byClass.Make(column)
	}

	firstAge := k.byClass.Make("first_age")
	from := k.Stock.Notes("basis")
	basis := k.byClass.MakeNotes("basis")
	basis.Names = slices.Clone(from.Names)
	years := k.Years.Len()
	for i, members := range k.members {
		copy(basis.Codes[i*years:][:years], from.Codes[members[0]*years:])
		name := k.byClass.Labels("age_class").At(i)
		if class := k.classNamed(name); class != nil {
			vector.Fill(firstAge.Of(i), float64(class.first))
		} else if name != stage.Treeless {
			table.FillNull(firstAge.Of(i))
		}
	}
}

// copyObserved fills growing_stock up to the start, and empties its later years. A stratum that the model
// adds has nothing until then.
func (k *Projector) copyObserved() {
	for _, column := range stockColumns {
		to := k.Stock.Values(column)
		from := k.observed.Values(column)
		clear(to.All)
		for i := 0; to.All != nil && i < len(k.PlaceOf); i++ {
			copy(to.Of(k.PlaceOf[i]), from.Of(i)[:k.start+1])
		}
	}
	clear(k.grown.All)
	clear(k.cleared.All)
	clear(k.protectedArea.All)

	for _, l := range k.lands {
		k.completeAdded(l)
	}
	for i := 0; k.age.All != nil && i < len(k.strata); i++ {
		ages := k.age.Of(i)
		vector.Fill(ages[k.start+1:], ages[k.start])
		if !k.keepsAge(i) {
			vector.Fill(ages[k.start+1:], stage.AgeOf(k.strata[i].AgeClass))
		}
	}
}

// keepsAge reports whether a stratum has a stand age to keep in the projected years.
func (k *Projector) keepsAge(series int) bool { return !table.IsNull(k.age.Of(series)[k.start]) }

// Observed returns the observed series that a series of Stock continues, if it is not one that the model adds.
func (k *Projector) Observed(series int) (int, bool) { return slices.BinarySearch(k.PlaceOf, series) }

// completeAdded gives the strata that the model adds the age of their class, and no flow where their land has none.
func (k *Projector) completeAdded(l *land) {
	for i := l.first; i < l.end; i++ {
		if _, isObserved := k.Observed(i); isObserved {
			continue
		}
		if k.age.All != nil {
			vector.Fill(k.age.Of(i), stage.AgeOf(k.strata[i].AgeClass))
		}
		for _, column := range [...]table.Series{k.increment, k.fellings, k.mortality, k.measured} {
			for y := 0; column.All != nil && y <= k.start; y++ {
				if table.IsNull(l.total(column, y)) {
					column.Of(i)[y] = table.Null()
				}
			}
		}
	}
}

// sumClasses fills age_structure.
func (k *Projector) sumClasses() {
	for _, c := range [...]struct {
		name          string
		from          table.Series
		onlyProjected bool
	}{
		{"area_ha", k.area, false},
		{"volume_m3", k.volume, false},
		{"protected_ha", k.protectedArea, true},
		{"growth_m3", k.grown, true},
	} {
		to := k.byClass.Values(c.name)
		clear(to.All)
		for i, members := range k.members {
			for _, member := range members {
				floats.Add(to.Of(i), c.from.Of(member))
			}
			if c.onlyProjected {
				table.FillNull(to.Of(i)[:k.start+1])
			}
		}
	}
}
