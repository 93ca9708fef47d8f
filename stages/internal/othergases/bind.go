package othergases

import (
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// binder holds what the sources of gas share while they bind.
type binder struct {
	settings
	context  *stage.Context
	subjects *stage.Subjects
	finder   coefficient.Finder
	faults   fault.List
}

func newBinder(s settings, c *stage.Context) *binder {
	return &binder{
		settings: s,
		context:  c,
		subjects: stage.NewSubjects(s.TreatAs, c),
		finder:   coefficient.NewFinder(c.Coefficients),
	}
}

// subject describes a place to the factors.
func (b *binder) subject(at stage.Place) coefficient.Subject {
	subject := b.subjects.Of(stage.Stratum{Region: at.Region, SoilType: at.SoilType})
	if subject.Is["zone"] == "" {
		subject.Is["zone"] = b.Zone
	}
	return subject
}

// factor returns a parameter's value for a subject, or records a fault.
func (b *binder) factor(parameter string, subject coefficient.Subject) *float64 {
	row, err := b.finder.Find(parameter, subject)
	if err != nil {
		b.faults.Add(fault.Of(err)...)
		return nil
	}
	return &row.Value
}

// source is one of the stage's tables, bound.
type source interface {
	compute()
	explain(column string, row int) *derivation.Term
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	b := newBinder(s, c)
	lands := b.bindLands()
	drainage := b.bindDrainage(lands)
	sources := map[string]source{
		drainageTable:       drainage,
		mineralisationTable: b.bindMineralisation(lands),
		fireTable:           b.bindFires(lands),
	}
	compute := func() error {
		for _, s := range sources {
			s.compute()
		}
		return nil
	}
	explain := func(name, column string, row int) *derivation.Term { return sources[name].explain(column, row) }
	return stage.Kernel{Compute: compute, Explain: explain}, b.faults.Err()
}

// explainN2O is the derivation of ghg.N2O.
func explainN2O(nitrogen, fraction *float64) *derivation.Term {
	return derivation.Mul(derivation.Cell(nitrogen), derivation.Cell(fraction), n2oPerNitrogen())
}

func n2oPerNitrogen() *derivation.Term { return derivation.Number(ghg.N2OPerNitrogen).As("44/28") }

func overThousand(t *derivation.Term) *derivation.Term {
	return derivation.Div(t, derivation.Number(1000))
}
