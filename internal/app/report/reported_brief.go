package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/compare"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// reportedBrief says how a scope compares with its reported figures, and why. It is nil if there are none.
func (b *builder) reportedBrief(s *scope) *brief {
	standing := b.standings[s.region]
	result := &brief{Title: "Against the reported figures", Section: "reported"}
	switch {
	case standing != nil:
		result.Paragraphs = append([]string{besideReported(s, standing)}, b.reasons(s, standing)...)
	case s.region == "" && len(b.standings) > 0:
		result.Paragraphs = []string{b.regionsBesideReported()}
	default:
		return nil
	}
	return result
}

// sideBySide words both figures of a row of one year.
func sideBySide(r compare.Row) string {
	return fmt.Sprintf("For %s in %d this run has %s, and “%s” has %s.", sumLabel(r.Quantity), r.Years[0],
		figureOf(r.Ours), r.Series, figureOf(r.Theirs))
}

// figureOf words a net emission as something that a run or a series has.
func figureOf(net float64) string {
	if math.Abs(net) <= rounding {
		return "neither a sink nor a source"
	}
	return outcome(net, "tonnes")
}

func besideReported(s *scope, standing *compare.Standing) string {
	text := sideBySide(standing.Last)
	recent := standing.Recent
	if len(recent.Years) > 1 {
		unit := scaleFor("tonnes a year", recent.Ours, recent.Theirs)
		text += fmt.Sprintf(" Their means over %s are %s and %s %s: %s.", yearsOf(recent.Years),
			unit.amount(recent.Ours), unit.amount(recent.Theirs), unit.unit, agreement(standing))
	}
	if recent.WithInterval > 0 {
		text += fmt.Sprintf(" The reported figure is inside the run's 95 %% interval in %d of %s.",
			recent.Inside, render.Count(recent.WithInterval, "year"))
	}
	if year := standing.Last.Years[0]; s.basisIn(year) == "extrapolated" {
		text += fmt.Sprintf(" The run's %d is extrapolated.", year)
	}
	return text
}

// The degrees of agreement between a run and a reported series.
var (
	closeTo      = fmt.Sprintf("within %.0f %%", 100*compare.FarShare)
	farFrom      = fmt.Sprintf("over %.0f %% apart", 100*compare.FarShare)
	oppositeSign = "opposite signs"
)

func agreement(standing *compare.Standing) string {
	switch {
	case !standing.IsFar:
		return closeTo
	case standing.Recent.Ours*standing.Recent.Theirs < 0:
		return oppositeSign
	}
	return farFrom
}

// reasons says which parts carry the gap, and what is known to set the two apart.
func (b *builder) reasons(s *scope, standing *compare.Standing) []string {
	if math.Abs(standing.Last.Gap)+math.Abs(standing.Recent.Gap) <= rounding {
		return nil
	}
	var texts []string
	if coverage := standing.Recent.Coverage; coverage != "" {
		texts = append(texts, sentence(subscripts.Replace(coverage)))
	}
	carrier := cmp.Or(standing.Whole.Carrier, standing.Last.Quantity)
	mayBeTrees := slices.Contains([]string{"forest_and_deforestation_co2_t", "net_co2_t", "net_co2e_t"}, carrier) ||
		strings.HasSuffix(carrier, "biomass_co2_t")
	if mayBeTrees && b.caveats.Method == "" && !s.singleInventory {
		texts = append(texts, "This run takes the trees' sink from the change of their stock between inventories. "+
			"A report that counts each year's growth and losses can be far from that, most of all in a single year.")
	}
	return []string{splitOfGap(standing), render.Sentences(texts...)}
}

func splitOfGap(standing *compare.Standing) string {
	whole := standing.Whole
	if standing.Parts == nil {
		return "The reported figures do not give the parts, so the gap cannot be traced to one."
	}
	direction := math.Copysign(1, whole.Gap)
	parts := slices.Clone(standing.Parts)
	slices.SortStableFunc(parts, func(a, b compare.Row) int { return cmp.Compare(direction*b.Gap, direction*a.Gap) })
	unit := scaleFor("tonnes", whole.Gap, parts[0].Gap, parts[len(parts)-1].Gap)

	var shares []string
	rest := whole.Gap
	for _, part := range parts {
		shares = append(shares, sumLabel(part.Quantity)+" ("+unit.text(direction*part.Gap)+")")
		rest -= part.Gap
	}
	if math.Abs(rest) > 0.01*math.Abs(whole.Gap) {
		shares = append(shares, "the rest ("+unit.text(direction*rest)+")")
	}
	text := fmt.Sprintf("The gap in %d, %s %s, comes from %s.", whole.Years[0], unit.text(math.Abs(whole.Gap)),
		unit.unit, render.Listed(shares))
	if whole.Series != standing.Last.Series {
		return render.Sentences("Another series gives the parts.", sideBySide(whole), text)
	}
	return text
}

// regionsBesideReported sums up the regions of a run that has no reported figure for the whole.
func (b *builder) regionsBesideReported() string {
	counts := map[string]int{}
	for _, standing := range b.standings {
		counts[agreement(standing)]++
	}
	return fmt.Sprintf("No figure is reported for the whole, but %d of the %s have one. On the mean of their last "+
		"years, this run is %s of it for %d of them, further off for %d, and of the opposite sign for %d.",
		len(b.standings), b.regions.counted(), closeTo, counts[closeTo], counts[farFrom], counts[oppositeSign])
}
