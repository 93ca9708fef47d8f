package growth

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/stock"
)

// Scenario carries the growing stock on to the year Last. Each family keeps its
// area and age structure, and the mean increment, fellings and mortality of the
// years from BaseFirst, the first two scaled by Growth and Harvest.
type Scenario struct {
	BaseFirst, Last int
	Harvest, Growth float64
}

// projector copies the kernel's series into longer ones, and fills in the rest.
type projector struct {
	*kernel
	columns []extendedColumn
	// These are the longer series, and hide the kernel's.
	volume, increment, fellings, mortality, measurement table.Series
}

// extendedColumn is a column that the kernel fills, and the same with the projected years.
type extendedColumn struct{ observed, extended table.Series }

// project returns the kernel of a stage that has a scenario.
func (k *kernel) project(c *stage.Context) stage.Kernel {
	out := c.NewPanel("growing_stock", table.Span{First: k.Years.First, Last: k.Scenario.Last})
	for _, s := range stage.Strata(k.out) {
		out.Add(s.Region, s.SoilType, s.Species, s.AgeClass)
	}
	p := &projector{kernel: k}
	p.extend(out, "area_ha")
	p.extend(out, "stand_age")
	p.volume = p.extend(out, "volume_m3")
	p.increment = p.extend(out, "increment_m3")
	p.measurement = p.extend(out, "measured_increment_m3")
	p.fellings = p.extend(out, "fellings_m3")
	p.mortality = p.extend(out, "mortality_m3")
	p.extendNotes(out, "basis", "projected")
	p.extendNotes(out, "allocated", "")
	c.Write(out)
	return stage.Kernel{
		Compute: p.compute,
		Review:  func() { p.review(c) },
		Explain: (&explainer{kernel: k, stored: out}).explain,
	}
}

// extend makes a column of out if the kernel fills that column, and returns it.
func (p *projector) extend(out *table.Panel, column string) table.Series {
	if observed := p.out.Values(column); observed.All != nil {
		p.columns = append(p.columns, extendedColumn{observed: observed, extended: out.Make(column)})
	}
	return out.Values(column)
}

// extendNotes copies a text column of the observed years to out, if the kernel fills that column. The
// projected years get a note, or that of the last observed year if it is empty.
func (p *projector) extendNotes(out *table.Panel, column, note string) {
	observed := p.out.Notes(column)
	if observed.Codes == nil {
		return
	}
	notes := out.MakeNotes(column)
	notes.Names = slices.Clone(observed.Names)
	projected := notes.Code(note)
	known := p.Years.Len()
	all := out.Years.Len()
	for i := range out.Count() {
		codes := notes.Codes[i*all:][:all]
		copy(codes, observed.Codes[i*known:][:known])
		if note == "" {
			projected = codes[known-1]
		}
		for t := known; t < all; t++ {
			codes[t] = projected
		}
	}
}

func (p *projector) review(c *stage.Context) {
	p.kernel.review(c)
	s := p.Scenario
	c.Warn("projected",
		"%d-%d: projected, with %g times the fellings and %g times the increment of %d-%d, "+
			"and a fixed area and age structure; no forecast",
		p.Years.Last+1, s.Last, s.Harvest, s.Growth, s.BaseFirst, p.Years.Last)
}

func (p *projector) compute() error {
	if err := p.kernel.compute(); err != nil {
		return err
	}
	for _, column := range p.columns {
		for i := range p.out.Count() {
			values := column.extended.Of(i)
			copy(values, column.observed.Of(i))
			for t := p.Years.Len(); t < len(values); t++ {
				values[t] = values[t-1]
			}
		}
	}

	var faults fault.List
	for _, f := range p.families {
		emptiedIn := p.projectFamily(f)
		if emptiedIn != 0 {
			faults.Add(fault.Newf("the projection empties the stock of %s in %d", f.stratum, emptiedIn).
				WithHint("lower projection.harvest or projection.last_year, or raise projection.growth"))
		}
	}
	return faults.Err()
}

// fillFromBase fills a series' projected years with a multiple of its base years' mean,
// and returns what that adds to the mean.
func (p *projector) fillFromBase(column table.Series, series int, factor float64) (added float64) {
	values := column.Of(series)
	if values == nil {
		return 0
	}
	base := values[p.Scenario.BaseFirst-p.Years.First : p.Years.Len()]
	mean := floats.Sum(base) / float64(len(base))
	for t := p.Years.Len(); t < len(values); t++ {
		values[t] = factor * mean
	}
	return (factor - 1) * mean
}

// projectFamily fills in a family's projected years, and returns the year in which its volume
// would turn negative, or 0. A family that has no trees left stays empty.
func (p *projector) projectFamily(f *family) (emptiedIn int) {
	s := p.Scenario
	last := p.Years.Len() - 1
	before := s.BaseFirst - 1 - p.Years.First

	// The family's volume in the last year, and its mean yearly change in the base years. No land
	// is cleared in a projection, so that change is without clearing.
	var total, change float64
	for _, m := range f.members {
		volume := p.volume.Of(m.series)
		total += volume[last]
		change += (volume[last] - volume[before]) / float64(last-before)
		change += p.meanCleared(&m, s.BaseFirst)
	}

	// The flows go on, and what the scenario adds to them adds to the change.
	alive := 0.0
	if total > 0 {
		alive = 1
	}
	for _, m := range f.members {
		moreGrowth := p.fillFromBase(p.increment, m.series, alive*s.Growth)
		moreHarvest := p.fillFromBase(p.fellings, m.series, alive*s.Harvest)
		change += moreGrowth - moreHarvest
		p.fillFromBase(p.mortality, m.series, alive)
		p.fillFromBase(p.measurement, m.series, alive*s.Growth)
	}
	if total == 0 {
		return 0
	}
	if total+change*float64(s.Last-p.Years.Last) < 0 {
		return p.Years.Last + int(total/-change) + 1
	}

	for _, m := range f.members {
		fromLast := func(column table.Series) []float64 { return column.Of(m.series)[last:] }
		stock.Project(fromLast(p.volume), change/total)
		if p.drain != nil {
			stock.Increments(fromLast(p.increment), fromLast(p.volume), fromLast(p.fellings), fromLast(p.mortality))
		}
	}
	return 0
}
