package organicsoil

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
	"github.com/forestcarbon/forestcarbon/stages/internal/climate"
)

// basalAreaSpecies are those for which drained_area has a column of basal area.
var basalAreaSpecies = [...]string{"pine", "spruce", "broadleaved"}

// treeStratum is a stratum on organic soil.
type treeStratum struct {
	volume    []float64
	rootSlope *float64
}

// stand is what Finland's model reads of a region.
type stand struct {
	// station is nil if no temperature is taken from the weather.
	station *climate.Station
	strata  []treeStratum
	// rootSlopes holds the fine roots per basal area of each of basalAreaSpecies.
	rootSlopes [len(basalAreaSpecies)]*float64
	// litter is that of living trees, unless their biomass is given. Their fine roots are the model's own.
	litter     [][]float64
	hasBiomass bool
}

// treeTotals is a year's sums over a stand.
type treeTotals struct {
	volume float64
	// rootVolume weights each stratum's volume by its fine roots per basal area.
	rootVolume float64
	litter     float64
}

func (s *stand) totals(y int) (totals treeTotals) {
	for _, stratum := range s.strata {
		slope := *stratum.rootSlope
		totals.volume += stratum.volume[y]
		totals.rootVolume += stratum.volume[y] * slope
	}
	totals.litter = annual.Sum(s.litter, y)
	return totals
}

// finlandKernel runs Finland's model.
type finlandKernel struct {
	*kernel
	finder   coefficient.Finder
	subjects *stage.Subjects
	climate  *climate.Series
	// formHeight is nil if the config gives none.
	formHeight *float64
	// The columns of drained_area.
	volumeShares []float64
	basalAreas   [len(basalAreaSpecies)][]float64

	temperatures []float64
	// decays is nil until a region's decay of residues is bound.
	decays *decayBinder

	basalArea, input, rh        table.Series
	residueLitter, residueDecay table.Series
}

func newFinlandKernel(base *kernel, c *stage.Context) *finlandKernel {
	k := &finlandKernel{
		kernel:       base,
		finder:       coefficient.NewFinder(c.Coefficients),
		subjects:     stage.NewSubjects(base.TreatAs, c),
		formHeight:   c.Coefficients.Value(formHeight),
		volumeShares: base.drained.Floats("volume_share"),
		temperatures: base.drained.Floats("summer_temperature_c"),
	}
	for i, species := range basalAreaSpecies {
		k.basalAreas[i] = base.drained.Floats("basal_area_" + species + "_m2_ha")
	}
	return k
}

// run fills the balance of a region whose areas are filled.
func (k *finlandKernel) run(l *peatland) {
	for series := l.undrained - len(l.types); series <= l.undrained; series++ {
		table.FillNull(k.basalArea.Of(series))
		table.FillNull(k.input.Of(series))
		table.FillNull(k.rh.Of(series))
	}
	if l.stand.station != nil {
		k.climate = k.climate.Of(l.stand.station)
	}
	for _, t := range l.types {
		t.model.refresh()
	}

	for y := 1; y < len(l.known); y++ {
		if !l.known[y] {
			continue
		}
		trees := l.stand.totals(y)
		for _, t := range l.types {
			input, rh := k.balance(l, t, y, trees)
			k.input.Of(t.series)[y] = input
			k.rh.Of(t.series)[y] = rh
			k.change.Of(t.series)[y] = input - rh
		}
	}
}

// balance returns a year's litter and decomposition on a site type, and writes its basal area.
func (k *finlandKernel) balance(l *peatland, t *siteType, y int, trees treeTotals) (input, rh float64) {
	area := k.area.Of(t.series)[y]
	if !(area > 0) {
		return 0, 0
	}

	share := k.shareOfTrees(t, y)
	var basalArea, treeRoots float64
	if row := t.basalAreaRows[y]; row != noRow {
		basalArea, treeRoots = k.givenBasalArea(l, row)
	} else {
		height := *k.formHeight
		perVolume := share / area / height
		basalArea = trees.volume * perVolume
		treeRoots = trees.rootVolume * perVolume
	}
	k.basalArea.Of(t.series)[y] = basalArea

	input = area*t.model.Litter(basalArea, treeRoots) + share*trees.litter
	if t.biomass != nil {
		input += area * t.shedMass(y) * t.model.CarbonFraction
	}
	rh = area * t.model.Decomposition(basalArea, k.summer(t, y))
	return input, rh
}

// shareOfTrees returns a site type's share of the region's trees on organic soil, in a year when it has an area.
func (k *finlandKernel) shareOfTrees(t *siteType, y int) float64 {
	if share := k.volumeShares[t.rows[y]]; !table.IsNull(share) {
		return share
	}
	return k.area.Of(t.series)[y] / k.organicArea[y]
}

func (k *finlandKernel) hasBasalArea(row int32) bool {
	return slices.ContainsFunc(k.basalAreas[:], func(column []float64) bool { return !table.IsNull(column[row]) })
}

// givenBasalArea returns the basal area on a row of drained_area, and the fine roots that go with it.
func (k *finlandKernel) givenBasalArea(l *peatland, row int32) (basalArea, treeRoots float64) {
	for i, column := range k.basalAreas {
		if !table.IsNull(column[row]) {
			slope := *l.stand.rootSlopes[i]
			basalArea += column[row]
			treeRoots += column[row] * slope
		}
	}
	return basalArea, treeRoots
}
