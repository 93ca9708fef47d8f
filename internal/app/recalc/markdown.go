package recalc

import (
	"fmt"
	"math"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Markdown returns a paragraph for the inventory document: what changed, by how
// much, and, with an attribution, why. Each series gets its own.
func (a *Recalculation) Markdown() string {
	var paragraphs []string
	for _, s := range a.Summaries() {
		p := paragraph{Recalculation: a, summary: s, scale: scaleOf(a, s)}
		paragraphs = append(paragraphs,
			render.Sentences(p.opening(), p.size(), p.interval(), p.why(), a.coefficientSentences(), a.scopeSentence()))
	}
	if paragraphs == nil {
		differ := "differs"
		if a.Within > 0 {
			differ += " by more than " + a.Tolerance.String()
		}
		subject := a.subject(nil)
		if a.Years != (table.Span{}) {
			subject += " for " + yearsText(yearsWhere(a.Years, func(int) bool { return true }))
		}
		opening := fmt.Sprintf("No estimate of %s %s between %s.", subject, differ, a.runNames())
		if len(a.Rows)+a.Within == 0 {
			opening = fmt.Sprintf("There is no estimate of %s in %s.", subject, a.runNames())
		}
		paragraphs = []string{render.Sentences(opening, a.scopeSentence())}
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

// code quotes a name so that Markdown takes it as it is.
func code(text string) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	text = strings.Join(strings.Fields(text), " ")
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + text + fence
}

func yearsText(years []int) string { return strings.ReplaceAll(fault.Years(years), "-", "–") }

func (a *Recalculation) runNames() string {
	name := func(r Run) string {
		if r.Ref == store.Current || r.Ref == store.Previous { // these will not stay true
			r.Ref = r.ID
		}
		return code(r.Label())
	}
	return fmt.Sprintf("the previous run, %s, and the latest, %s", name(a.Pair.Previous), name(a.Pair.Latest))
}

func (a *Recalculation) subject(labels []string) string {
	subject := code(a.Quantity.String())
	if a.Quantity.String() == NetCO2 {
		subject = "the forest's net CO₂ emissions and removals"
	}
	if len(a.Soils) > 0 {
		subject += " on " + render.Listed(a.Soils) + " soils"
	}
	var names []string
	for i, label := range labels {
		names = append(names, strings.ReplaceAll(a.Quantity.By[i], "_", " ")+" "+code(label))
	}
	if names != nil {
		subject += " in " + render.Listed(names)
	}
	return subject
}

// scale writes figures in a unit of their size, all with the same decimals.
type scale struct {
	divisor  float64
	unit     string
	decimals int
}

func scaleOf(a *Recalculation, s Summary) scale {
	unit := strings.NewReplacer("/yr", "", "CO2", "CO₂", "m3", "m³").Replace(a.Quantity.Unit)
	last := a.Rows[s.Last]
	divisor := 1.0
	if max(math.Abs(last.Previous), math.Abs(last.Latest), math.Abs(s.Mean.Previous)) >= 1e5 {
		divisor = 1000
		if unit == "m³" {
			unit = "thousand m³"
		} else {
			unit = "k" + unit
		}
	}
	decimals := render.Decimals(a.Rows[s.Largest].Difference/divisor, 3)
	return scale{divisor: divisor, unit: unit, decimals: decimals}
}

func minus(text string) string { return strings.Replace(text, "-", "−", 1) }

func (s scale) level(v float64) string { return minus(render.Grouped(v/s.divisor, s.decimals)) }

func (s scale) change(v float64) string {
	return minus(signed(render.Grouped(v/s.divisor, s.decimals))) + " " + s.unit
}

func (s scale) difference(r Row) string {
	if table.IsNull(r.Percent) {
		return s.change(r.Difference)
	}
	return s.change(r.Difference) + " (" + minus(signedPercent(r.Percent)) + ")"
}

// paragraph describes one series.
type paragraph struct {
	*Recalculation
	summary Summary
	scale
}

func (p paragraph) opening() string {
	text := fmt.Sprintf("The estimates of %s for %s were recalculated between %s",
		p.subject(p.summary.Labels), yearsText(p.summary.Years), p.runNames())
	if p.Within > 0 {
		text += "; differences within " + p.Tolerance.String() + " are left out"
	}
	return text + "."
}

func (p paragraph) size() string {
	last := p.Rows[p.summary.Last]
	largest := p.Rows[p.summary.Largest]
	mean := p.summary.Mean
	text := fmt.Sprintf("For %d the estimate went from %s to %s %s, a difference of %s%s.",
		last.Year, p.level(last.Previous), p.level(last.Latest), p.unit, p.difference(last), p.meaning(last))
	if len(p.summary.Years) == 1 {
		return text
	}
	return fmt.Sprintf("%s The mean of the %d years went from %s to %s %s, a difference of %s, and the largest "+
		"difference is %s in %d.",
		text, len(p.summary.Years), p.level(mean.Previous), p.level(mean.Latest), p.unit, p.difference(mean),
		p.difference(largest), largest.Year)
}

// meaning tells what a change of a net emission is, since its signs mislead.
func (p paragraph) meaning(r Row) string {
	if !strings.HasPrefix(p.Quantity.Unit, "t CO2") || r.Previous == 0 || r.Latest == 0 {
		return ""
	}
	if (r.Previous < 0) != (r.Latest < 0) {
		return fmt.Sprintf(": the %s became a %s", sinkOrSource(r.Previous), sinkOrSource(r.Latest))
	}
	if math.Abs(r.Latest) > math.Abs(r.Previous) {
		return ": a larger " + sinkOrSource(r.Latest)
	}
	return ": a smaller " + sinkOrSource(r.Latest)
}

func sinkOrSource(emission float64) string {
	if emission < 0 {
		return "sink"
	}
	return "source"
}
