package biomass

import (
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// factorFinder finds the factors of strata, for each use.
type factorFinder struct {
	// binders is nil for a use that takes the factors of the stock.
	binders  [factorUseCount]*factorset.Binder
	subjects *stage.Subjects
	zone     string
	known    map[stage.Stratum][factorUseCount]*factorset.Evaluator // by kind
}

func newFactorFinder(s biomassSettings, c *stage.Context) (*factorFinder, error) {
	f := &factorFinder{
		subjects: stage.NewSubjects(s.TreatAs, c),
		zone:     s.Zone,
		known:    map[stage.Stratum][factorUseCount]*factorset.Evaluator{},
	}
	var fitted factorset.Set
	if t := c.Table(fittedTable); t != nil {
		var err error
		fitted, err = factorset.FromTable(factorset.Fitted, t)
		if err != nil {
			return nil, err
		}
		c.Coefficients = append(c.Coefficients, fitted.Rows...)
		c.Coefficients = append(c.Coefficients, lentShares(s.Stock.Shares, c.Coefficients)...)
	}
	for use, method := range [factorUseCount]*factorset.Method{&s.Stock, s.Drain, s.Increment} {
		if method == nil && f.binders[ofStock].DependsOnUse() {
			method = &s.Stock
		}
		if method == nil {
			continue
		}
		var err error
		f.binders[use], err = factorset.NewBinder(method.With(fitted.Definition), c.Coefficients, factorUses[use])
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

// lentShares returns the rows of sharesOfLender, unless they have been read. They come
// last, so that a borrowed row draws the same errors as in a run of its own set.
func lentShares(shares factorset.Chain, read coefficient.Rows) coefficient.Rows {
	if len(shares) == 0 || slices.ContainsFunc(read, func(r coefficient.Row) bool { return r.Set == shares[0].Name }) {
		return nil
	}
	set, _ := factorset.Bundled(shares[0].Name) // the plan has found it
	return set.Rows
}

func (f *factorFinder) subject(stratum stage.Stratum) coefficient.Subject {
	subject := f.subjects.Of(stratum)
	if f.zone != "" && subject.Is["zone"] == "" {
		subject.Is["zone"] = f.zone
	}
	return subject
}

// find returns the factors of a stratum for each use.
func (f *factorFinder) find(stratum stage.Stratum) (found [factorUseCount]*factorset.Evaluator, err error) {
	kind := f.subjects.Kind(stratum)
	if known, ok := f.known[kind]; ok {
		return known, nil
	}
	subject := f.subject(stratum)
	for use, binder := range f.binders {
		found[use] = found[ofStock]
		if binder == nil {
			continue
		}
		found[use], err = binder.Bind(subject)
		if err != nil {
			return found, err
		}
		own := found[use].Compartments
		stock := found[ofStock].Compartments
		if !slices.Equal(own, stock) {
			return found, fault.Newf("the factors for the %s give %s, but those for the stock give %s",
				factorUses[use], strings.Join(own, ", "), strings.Join(stock, ", ")).
				WithHint("chain the missing compartments to the one, or split totals with stages.biomass.borrow_shares")
		}
	}
	f.known[kind] = found
	return found, nil
}

func bindBiomass(s biomassSettings, c *stage.Context) (stage.Kernel, error) {
	finder, err := newFactorFinder(s, c)
	if err != nil {
		return stage.Kernel{}, err
	}
	stock := c.Panel("growing_stock")
	out := c.NewPanel("biomass", stock.Years)
	k := &biomassKernel{names: stage.Strata(stock), years: stock.Years}
	if stock.Numbers("measured_increment_m3") == nil {
		finder.binders[ofIncrement] = nil
	}
	if stock.Numbers("fellings_m3") == nil && stock.Numbers("mortality_m3") == nil {
		finder.binders[ofDrain] = nil
	}
	k.strata = make([]treeStratum, 0, len(k.names))
	var faults fault.List
	for series, name := range k.names {
		if name.Species == stage.Treeless {
			k.treeless = append(k.treeless, series)
			continue
		}
		found, err := finder.find(name)
		if err != nil {
			if err := faults.Collect(err); err != nil {
				return stage.Kernel{}, err
			}
			continue
		}
		k.strata = append(k.strata, treeStratum{in: series, factors: found})
	}
	if len(faults) > 0 {
		return stage.Kernel{}, faults.Err()
	}
	k.connectScales(s, c)
	if c.Shortcuts.MayPoolAges("biomass") {
		k.poolAges()
	}
	if err := k.notePooledVolumes(c.Shortcuts); err != nil {
		return stage.Kernel{}, err
	}
	k.addSeries(out)
	k.connect(c, stock, out)
	c.Write(out)
	c.Write(table.New(table.SchemaOf("factor_subtotals"), 0))
	return stage.Kernel{
		Compute: k.compute,
		Explain: (&biomassExplainer{biomassKernel: k, out: out}).explain,
		Review:  func() { c.Write(k.subtotals(s, finder)) },
	}, nil
}

// addSeries gives each stratum a series of biomass for each of its compartments.
func (k *biomassKernel) addSeries(out *table.Panel) {
	for i := range k.strata {
		s := &k.strata[i]
		s.out = out.Count()
		name := k.names[s.in]
		if s.joined > 0 {
			name = name.AllAges()
		}
		for _, compartment := range s.factors[ofStock].Compartments {
			out.Add(name.Region, name.SoilType, name.Species, name.AgeClass, compartment)
		}
	}
}
