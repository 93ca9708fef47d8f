package uncertainty

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// reviewDeclarations warns of errors that are doubtful, or not drawn as declared.
func (m *model) reviewDeclarations(c *stage.Context) {
	doubtful := map[string][]string{}
	for _, d := range m.declarations {
		if !slices.Contains(doubtful[d.status], d.group) {
			doubtful[d.status] = append(doubtful[d.status], d.group)
		}
		if i := slices.IndexFunc(d.terms, func(t term) bool { return t.marginal.Narrowed }); i >= 0 {
			c.Warn("error_narrowed",
				"%s: a normal error would take %s beyond its physical limit, so both its tails are cut, which keeps "+
					"the mean and leaves a standard deviation of %.3g; the default distribution keeps both",
				d.declaredIn, d.terms[i].variable, d.terms[i].marginal.SD)
		}
		d.reviewSize(c)
		d.reviewDates(c)
	}
	for _, status := range slices.Backward(coefficient.DoubtfulStatuses) {
		if groups := doubtful[status]; groups != nil {
			c.Warn(status+"_errors", "the intervals rest on %s errors of %s", status, fault.Names(groups))
		}
	}
}

// reviewSize warns of errors so large that they may be percentages: any above the
// variable itself, or most of an input's above half of it.
func (d *declaration) reviewSize(c *stage.Context) {
	const wide, wider = 0.5, 1 + 1e-9
	if d.status == coefficient.Derived {
		return
	}
	var largest *term
	wideInputs := 0
	for i := range d.terms {
		t := &d.terms[i]
		isBundled := d.entry == "" && t.variable.coefficient != nil && t.variable.coefficient.File == ""
		if !t.scales || isBundled {
			continue
		}
		if largest == nil || t.relativeSD() > largest.relativeSD() {
			largest = t
		}
		if t.variable.coefficient == nil && t.relativeSD() > wide {
			wideInputs++
		}
	}
	if largest != nil && (largest.relativeSD() > wider || 2*wideInputs > len(d.terms)) {
		sd := largest.relativeSD()
		c.Warn("error_large",
			"%s: the standard deviation of %s is %.3g %% of it; if %.3g %% was meant, write relative_sd as the "+
				"fraction %.3g",
			d.declaredIn, largest.variable, 100*sd, sd, sd/100).Value = &sd
	}
}

// reviewDates warns of a coefficient whose rows for different years err on their own,
// unless the entry says how they are correlated.
func (d *declaration) reviewDates(c *stage.Context) {
	if !strings.HasPrefix(d.dependence, eachRow) && d.sharedAcross == nil {
		return
	}
	rows := map[string]string{}
	for _, t := range d.terms {
		v := t.variable
		if v.coefficient == nil {
			return
		}
		undated := v.name + v.key(append(slices.Clip(d.sharedAcross), "year")...)
		dated := v.name + v.key(d.sharedAcross...)
		rows[undated] = cmp.Or(rows[undated], dated)
		if rows[undated] != dated {
			c.Warn("dated_errors_independent",
				"%s: the rows of %s%s for different years err on their own, which widens the intervals of changes "+
					"and of the sink; if they rest on the same equations or trees, give their error "+
					"shared_across: year in uncertainty.errors",
				d.declaredIn, v.name, v.conditions("year"))
			return
		}
	}
}
