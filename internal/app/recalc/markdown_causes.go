package recalc

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
)

// why gives the causes, the weightiest first.
func (p paragraph) why() string {
	if p.Attribution == nil {
		if changed := p.phrases(p.Changes.Sources); changed != "" {
			return "The recalculation follows from " + changed + "."
		}
		return ""
	}
	causes := p.Attribution.Causes
	weights := make([]float64, len(causes))
	for i, parts := range p.Attribution.Parts {
		for j, part := range parts {
			if slices.Equal(p.Rows[i].Labels, p.summary.Labels) && math.Abs(part) > p.Rows[i].rounding {
				weights[j] += math.Abs(part)
			}
		}
	}
	var order []int
	var idle []string
	for j, weight := range weights {
		if weight > 0 {
			order = append(order, j)
		} else {
			idle = append(idle, p.phrase(causes[j]))
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })

	var text []string
	for _, j := range order {
		share := "the whole difference"
		if len(order) > 1 {
			share = fmt.Sprintf("%s in %d",
				p.change(p.Attribution.Parts[p.summary.Last][j]), p.Rows[p.summary.Last].Year)
			if len(p.summary.Years) > 1 {
				share += fmt.Sprintf(" and %s of the mean", p.change(p.summary.Parts[j]))
			}
		}
		text = append(text, fmt.Sprintf("%s accounts for %s.", render.Capital(p.phrase(causes[j])), share))
	}
	if idle != nil {
		text = append(text, render.Capital(render.Listed(idle))+" made no difference.")
	}
	if len(order) > 1 {
		text = append(text, p.Attribution.Method()+". The parts add up to the difference before rounding.")
	}
	return render.Sentences(text...)
}

func (a *Recalculation) phrase(c Cause) string {
	switch changed := a.phrases(c.Changes); {
	case c.Kind == Program && changed == "":
		return "what this version of the program does not reproduce"
	case c.Kind == Unsplit && changed == "":
		return "a mix of the changes that cannot be rerun"
	case c.Kind == Joint || c.Kind == Unsplit:
		return "the combination of " + changed + ", which cannot be rerun apart,"
	case len(c.Changes) > 1:
		return "the combination of " + changed
	default:
		return changed
	}
}

func (a *Recalculation) phrases(changes []history.Change) string {
	var all []string
	for _, c := range changes {
		rows := slices.DeleteFunc(slices.Clone(a.Changes.Inputs), func(r Revision) bool {
			return r.File != c.Name && (c.Kind != history.Setting || r.File != c.After && r.File != c.Before)
		})
		var text string
		switch {
		case c.OfOtherProgram():
			text = fmt.Sprintf("the change of %s from version %s to %s", c.Name, code(c.Before), code(c.After))
		case c.Kind == history.Program:
			text = fmt.Sprintf("the change of program version from %s to %s", code(c.Before), code(c.After))
		case c.Kind == history.File && (c.Before == "" || c.After == ""):
			continue // the setting that names it tells
		case c.Kind == history.File:
			text = "the revision of " + code(c.Name)
		case c.Before == "":
			text = fmt.Sprintf("the new setting %s", code(c.Name+": "+c.After))
		case c.After == "":
			text = "the removal of " + code(c.Name)
		default:
			text = fmt.Sprintf("the change of %s from %s to %s", code(c.Name), code(c.Before), code(c.After))
		}
		if len(rows) > 0 {
			text += " (" + strings.NewReplacer(" (", " for ", ")", "", "-", "–").Replace(tally(rows)) + ")"
		}
		all = append(all, text)
	}
	return render.Listed(all)
}

// coefficientSentences cites the coefficients that are new, and says how many of
// them are not published figures. Those from the config are listed as settings.
func (a *Recalculation) coefficientSentences() string {
	changes := slices.DeleteFunc(slices.Clone(a.Changes.Coefficients), func(c CoefficientChange) bool {
		return c.Row().Set == "config"
	})
	var all []string
	for _, stage := range groups(changes, func(c CoefficientChange) string { return c.Row().Stage }) {
		text := fmt.Sprintf("In the %s stage, %s",
			strings.ReplaceAll(stage[0].Row().Stage, "_", " "), tallyCoefficients(stage, code))
		fresh := slices.DeleteFunc(stage, func(c CoefficientChange) bool { return c.Latest == nil })
		for _, status := range groups(fresh, func(c CoefficientChange) string { return c.Latest.Status }) {
			name := status[0].Latest.Status
			if !coefficient.IsDoubtful(name) {
				continue
			}
			verb := "are"
			if len(status) == 1 {
				verb = "is"
			}
			text += fmt.Sprintf("; %d of the new values %s %s", len(status), verb, name)
		}
		all = append(all, text+".", citing(fresh))
	}
	return render.Sentences(all...)
}

// citing names the sources of new coefficients, the most used first.
func citing(fresh []CoefficientChange) string {
	const shown = 2
	fresh = slices.DeleteFunc(fresh, func(c CoefficientChange) bool { return c.Latest.Source == "" })
	cited := groups(fresh, func(c CoefficientChange) string { return c.Latest.Source })
	slices.SortStableFunc(cited, func(a, b []CoefficientChange) int { return cmp.Compare(len(b), len(a)) })
	var sources []string
	for _, source := range cited[:min(len(cited), shown)] {
		sources = append(sources, "“"+render.EscapeMarkdown(source[0].Latest.Source)+"”")
	}
	if more := len(cited) - shown; more > 0 {
		sources = append(sources, render.Count(more, "other source"))
	}
	if sources == nil {
		return ""
	}
	return "The new values are from " + render.Listed(sources) + "."
}

var yearRange = regexp.MustCompile(`\b(\d{4})-(\d{4})\b`)

// scopeSentence names the years, series and pools that only one run has.
func (a *Recalculation) scopeSentence() string {
	var all []string
	for _, s := range a.Changes.Scope {
		if s.What == "years" || s.What == "note" || s.What == "series" && s.Table == "budget" {
			all = append(all, yearRange.ReplaceAllString(render.EscapeMarkdown(s.String()), "$1–$2"))
		}
	}
	if more := len(all) - shownItems; more > 0 {
		all = append(all[:shownItems], fmt.Sprintf("%d more such changes were made", more))
	}
	if all == nil {
		return ""
	}
	return "The scope changed too: " + strings.Join(all, "; ") + "."
}
