package organicsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/climate"
	"github.com/forestcarbon/forestcarbon/stages/internal/landuse"
)

// kernel is the bound stage.
type kernel struct {
	*settings
	lands []*peatland
	// drained is the table drained_area, and drainedArea its column of hectares.
	drained     *table.Table
	drainedArea []float64
	// finland is nil with emission factors.
	finland *finlandKernel

	area, dissolved, change table.Series

	// organicArea is scratch: one region's area by year.
	organicArea []float64
}

func newKernel(s *settings, drained *table.Table) *kernel {
	return &kernel{
		settings:    s,
		drained:     drained,
		drainedArea: drained.Floats("area_ha"),
		organicArea: make([]float64, s.Years.Len()),
	}
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	k := newKernel(&s, c.Table("drained_area"))
	err := k.bindAreas(c)
	if err != nil {
		return stage.Kernel{}, err
	}

	out := c.NewPanel("organic_soil", s.Years)
	for _, l := range k.lands {
		for _, t := range l.types {
			t.series = out.Add(l.Region, "drained", t.name)
		}
		l.undrained = out.Add(l.Region, "undrained", stage.All)
	}
	k.area = out.Make("area_ha")
	k.change = out.Make("soil_change_t")

	if s.Climate == nil {
		k.dissolved = out.Make("dissolved_carbon_t")
		err = k.bindFactors(c).Err()
	} else {
		k.finland = newFinlandKernel(k, c)
		err = k.finland.bind(c, out)
	}
	if err != nil {
		return stage.Kernel{}, err
	}
	c.Write(out)

	e := &explainer{kernel: k, out: out, climates: climate.Explainers{}, decays: map[*decay]*decayExplainer{}}
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: e.explain}, nil
}

// check finds the faults of drained_area that show without a growing stock.
func check(s settings, c *stage.Context) error {
	drained := c.Table("drained_area")
	if drained == nil || c.Faulty["drained_area"] {
		return nil
	}
	k := newKernel(&s, drained)
	lacks := landuse.LacksForest(c, stage.Organic)
	for _, region := range drained.Texts("region").Distinct() {
		if !lacks(region) {
			k.addPeatland(&landuse.Land{Region: region})
		}
	}

	faults := k.bindRows()
	if s.Climate == nil {
		return append(faults, k.bindFactors(c)...).Err()
	}
	finland := newFinlandKernel(k, c)
	faults.Add(finland.bindTypes()...)
	faults.Add(finland.checkInputs(c)...)
	return faults.Err()
}

func (k *kernel) compute() error {
	table.FillNull(k.area.All)
	table.FillNull(k.change.All)
	table.FillNull(k.dissolved.All)
	if k.finland != nil {
		table.FillNull(k.finland.residueLitter.All)
		table.FillNull(k.finland.residueDecay.All)
	}
	for _, l := range k.lands {
		k.fillAreas(l)
		if k.finland == nil {
			k.applyFactors(l)
			continue
		}
		k.finland.run(l)
		if err := k.finland.addResidues(l); err != nil {
			return err
		}
	}
	return nil
}

// fillAreas shares a region's organic soil among its site types and the undrained rest.
func (k *kernel) fillAreas(l *peatland) {
	l.SumArea(k.organicArea)
	for y, undrained := range k.organicArea {
		if !l.known[y] {
			continue
		}
		for _, t := range l.types {
			area := 0.0
			if row := t.rows[y]; row != noRow {
				area = k.drainedArea[row]
			}
			k.area.Of(t.series)[y] = area
			undrained -= area
		}
		k.area.Of(l.undrained)[y] = max(0, undrained)
	}
}

func (k *kernel) review(c *stage.Context) {
	for _, l := range k.lands {
		var missing []int
		for y := 1; y < len(l.known); y++ {
			if !l.known[y] {
				missing = append(missing, k.Years.First+y)
			}
		}
		if missing != nil {
			f := c.Note("organic_soil_not_estimated",
				"No drained area is given for %s in %s, so its organic soil is not estimated then.",
				l.Region, fault.Years(missing))
			f.Region = l.Region
		}
		k.reviewHeld(c, l)
		reviewResidues(c, l)
	}
	if len(k.lands) > 0 {
		c.Note("undrained_peat", "The soil of undrained peatland is not estimated; its trees count.")
	}
}
