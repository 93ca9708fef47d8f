package organicsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/models/peat"
)

// bindFactors finds the emission factors of each site type. A set need not have dissolved carbon.
func (k *kernel) bindFactors(c *stage.Context) (faults fault.List) {
	subjects := stage.NewSubjects(k.TreatAs, c)
	finder := coefficient.NewFinder(c.Coefficients)

	for _, l := range k.lands {
		for _, t := range l.types {
			subject := t.subject(subjects, l.Region)
			t.factor = finder.Optional("emission_factor", subject, &faults)
			t.dissolved = finder.Optional("dissolved_carbon", subject, &faults)
			if t.factor == nil {
				faults.Add(k.unknownType(t, finder.Matcher("emission_factor")))
			}
		}
	}
	return faults
}

// applyFactors fills the balance of a region whose areas are filled.
func (k *kernel) applyFactors(l *peatland) {
	for _, t := range l.types {
		factors := peat.Factors{OnSite: *t.factor}
		if t.dissolved != nil {
			factors.Dissolved = *t.dissolved
		}
		for y := 1; y < len(l.known); y++ {
			if !l.known[y] {
				continue
			}
			change, dissolved := factors.Change(k.area.Of(t.series)[y])
			k.change.Of(t.series)[y] = change
			if t.dissolved != nil {
				k.dissolved.Of(t.series)[y] = dissolved
			}
		}
	}
}
