package mineralsoil

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// streamExplainer derives the pools of a site's stream in one category of land. All
// land is category 0 if conversions are not tracked.
type streamExplainer struct {
	*explainer
	*stream
	site     *site
	category int
}

// noYear is the y of a step that is of no year.
const noYear = -1

func (s streamExplainer) key(p, y int) poolKey {
	return poolKey{site: s.site, decay: s.decay, category: s.category, pool: p, y: y}
}

// whole is the stream on all land.
func (s streamExplainer) whole() streamExplainer {
	s.category = 0
	return s
}

func (s streamExplainer) poolName(p int) string { return s.series[s.decay.series[p]].pool }

// describe tells the stream from the site's others.
func (s streamExplainer) describe() string {
	if s.decay.diameter == nil {
		return "litter of " + strings.Join(s.decay.species, ", ")
	}
	text := fmt.Sprintf("%g cm litter", s.decay.diameter.Value)
	if len(s.compartments) <= 3 {
		text += " of " + strings.Join(s.compartments, ", ")
	}
	return text
}

// step names a step about a pool, and makes it once. It is nil if its formula is.
func (s streamExplainer) step(name, unit string, p, y int, formula func() *derivation.Term) *derivation.Term {
	return s.steps.Get(stepKey{name, s.key(p, y)}, func() *derivation.Term {
		t := formula()
		if t == nil {
			return nil
		}
		unnamedStep := t.Kind == derivation.KindStep && t.Name == ""
		if t.Kind != derivation.KindModel && !unnamedStep {
			t = derivation.Step("", "", t)
		}

		subject := s.describe() + " in " + s.site.region
		if s.category > 0 {
			subject += ", converted from " + s.site.land.Uses[s.category-1]
		}
		year := 0
		if y != noYear {
			year = s.Years.First + y
		}
		t.Unit = unit
		t.Symbol = strings.Replace(name, "pool", "pool "+s.poolName(p), 1)
		return t.As(name).Of(subject, year)
	})
}

// litterOf returns the litter that enters a pool, or nil if none ever does.
func (s streamExplainer) litterOf(p, y int) *derivation.Term {
	return s.whole().step("litter into pool", "t C/yr", p, y, func() *derivation.Term {
		var parts []*derivation.Term
		for i, input := range s.inputs {
			if input.class.shares[p] != 0 {
				parts = append(parts, derivation.Mul(s.inputTotal(i, y), s.chemistry(input.class, p)))
			}
		}
		if parts == nil {
			return nil
		}
		const note = "The litter of each chemistry times the share of it that enters the pool."
		return derivation.Say(note, derivation.Add(parts...))
	})
}

// inputTotal is a year's litter of the stream's input i.
func (s streamExplainer) inputTotal(i, y int) *derivation.Term {
	return s.steps.Get(stepKey{"litter input", s.whole().key(i, y)}, func() *derivation.Term {
		input := s.inputs[i]
		t := derivation.Sum("litter", derivation.Cells(s.site.seriesOf(input), y))
		if t.Kind == derivation.KindSum {
			t.Of(input.class.size.String()+", in "+s.site.region, s.Years.First+y)
		}
		return t
	})
}

// chemistry is the share of a class's litter that enters a pool; nil for all of it.
func (s streamExplainer) chemistry(class *litterClass, p int) *derivation.Term {
	if class.fraction != annual.WholeClass {
		return nil
	}
	rows := class.chemistry[:]
	if s.Model == yasso.Yasso05 {
		if class.size != nonWoody {
			return nil
		}
		rows = slices.DeleteFunc(slices.Clone(s.decay.sources), func(r *coefficient.Row) bool {
			return !strings.HasPrefix(r.Parameter, "c_nwl_")
		})
	}

	var own *derivation.Term
	var all []*derivation.Term
	for _, r := range rows {
		share := derivation.Cell(&r.Value)
		all = append(all, share)
		if strings.HasSuffix(r.Parameter, "_"+s.poolName(p)) {
			own = share
		}
	}
	sum := derivation.Add(all...)
	if sum.Gives(1) {
		return own
	}
	return derivation.Div(own, sum)
}

// pool is a pool's carbon at the end of a year.
func (s streamExplainer) pool(p, y int) *derivation.Term {
	return s.step("pool", "t C", p, y, func() *derivation.Term {
		if y == 0 {
			return s.firstYear(p)
		}
		if s.categories != nil {
			return s.decayed(p, y)
		}
		moved := s.moved(p, y)
		if moved == nil {
			return s.decayed(p, y)
		}
		const note = "What is left after the year's decay, with the carbon that came or went with land."
		return derivation.Say(note, derivation.Add(s.afterDecay(p, y), moved))
	})
}

func (s streamExplainer) afterDecay(p, y int) *derivation.Term {
	return s.step("pool after decay", "t C", p, y, func() *derivation.Term { return s.decayed(p, y) })
}

// decayed is a year of the model. Where conversions are tracked, land has moved before it.
func (s streamExplainer) decayed(p, y int) *derivation.Term {
	m := s.matricesOf(s.Years.First + y)
	opening := func(q int) *derivation.Term {
		if s.categories == nil {
			return s.pool(q, y-1)
		}
		return derivation.Add(s.pool(q, y-1), s.moved(q, y))
	}
	litter := func(q int) *derivation.Term { return s.litterOf(q, y) }

	kept := s.multiply("kept", m.rates, &m.kept[p], opening)
	fed := s.multiply("fed", m.rates, &m.fed[p], litter)
	if s.categories != nil {
		fed = derivation.Mul(s.litterShare(y), fed)
	}
	const note = "A year of the model. kept(X) is the share of last year's pool X that is now in this pool, " +
		"and fed(X) that of the year's litter into X."
	return derivation.Say(note, derivation.Add(kept, fed))
}

// moved is the carbon that came to a pool with land, or nil if no land moved.
func (s streamExplainer) moved(p, y int) *derivation.Term {
	return s.step("transfer to pool", "t C/yr", p, y, func() *derivation.Term {
		if s.categories != nil {
			return s.movedByCohorts(p, y)
		}
		return s.movedByNetChange(p, y)
	})
}

func (s streamExplainer) movedByNetChange(p, y int) *derivation.Term {
	land := s.landOf(s.site)
	before := land.Total(y - 1)
	after := land.Total(y)
	if before.Value == after.Value {
		return nil
	}
	all := derivation.Neg(s.afterDecay(p, y))
	if after.Value == 0 {
		return derivation.Say("The last of the land takes all the carbon.", all)
	}
	const note = "Land that enters or leaves the forest carries the carbon that a hectare had at the start."
	carried := derivation.Mul(derivation.Sub(after, before), s.density(p))
	return derivation.Say(note, derivation.AtLeast(all, carried))
}

func (s streamExplainer) movedByCohorts(p, y int) *derivation.Term {
	last := s.pool(p, y-1)
	change := s.openings[s.key(p, y)] - last.Value
	if last.Gives(last.Value + change) {
		return nil
	}

	land := s.landOf(s.site)
	operands := []*derivation.Term{last, s.density(p), land.Total(y - 1), land.Total(y)}
	for _, c := range s.site.land.Conversions {
		if *c.Area == 0 || c.Year != y && c.Year != y-s.Transition {
			continue
		}
		operands = append(operands, derivation.Cell(c.Area))
		if !table.IsNull(*c.SoilCarbon) {
			operands = append(operands, derivation.Cell(c.SoilCarbon))
		}
	}
	const note = "Each year's converted land is followed apart. " +
		"It enters with the carbon that the input gives it, or else the forest's starting density, " +
		"and joins the remaining forest after the transition. Cleared land takes its category's carbon a hectare."
	return derivation.Model("", "", change, operands...).Say(note)
}

// areaShare is the category's part of the site's land.
func (s streamExplainer) areaShare(y int) *derivation.Term {
	land := s.landOf(s.site)
	total := land.Total(y)
	switch {
	case total.Value != 0:
		return derivation.Div(land.Area(s.category, y), total)
	case s.category == 0:
		return derivation.Number(1)
	}
	return derivation.Number(0)
}
