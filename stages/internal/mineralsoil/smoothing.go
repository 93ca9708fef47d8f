package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// smoothing is the table soil_smoothing, which has a series for each site and pool of the IPCC.
type smoothing struct{ unsmoothed, smoothed, difference table.Series }

func smoothingSeries(site, ipcc int) int { return site*len(ipccPools) + ipcc }

func (k *kernel) bindSmoothing(c *stage.Context) *table.Panel {
	out := c.NewPanel("soil_smoothing", k.Years)
	for _, s := range k.sites {
		for _, pool := range ipccPools {
			out.Add(s.region, stage.Mineral, pool)
		}
	}
	k.smoothing = &smoothing{
		unsmoothed: out.Make("unsmoothed_t"),
		smoothed:   out.Make("smoothed_t"),
		difference: out.Make("smoothing_t"),
	}
	return out
}

// window returns the years, counted from 0, whose mean change a year reports. It is cut short at the
// first year, which has no change, and at the last. That of an observed year holds no projected one.
func (s *settings) window(y int) table.Span {
	last := s.Years.Len() - 1
	if lastData := s.LastData - s.Years.First; y <= lastData {
		last = lastData
	}
	half := s.ChangeWindow / 2
	return table.Span{First: max(1, y-half), Last: min(last, y+half)}
}

// smooth replaces the net changes of a site by their running means. Converted land keeps its own,
// since a mean would give it a change in years when it has no area.
func (k *kernel) smooth(i int, s *site) {
	for ipcc := range ipccPools {
		all := k.net[ipcc].Of(i)
		remaining := all
		if k.categories != nil {
			remaining = k.categories.net[ipcc].Of(s.firstCategory)
		}
		unsmoothed := k.smoothing.unsmoothed.Of(smoothingSeries(i, ipcc))
		smoothed := k.smoothing.smoothed.Of(smoothingSeries(i, ipcc))
		difference := k.smoothing.difference.Of(smoothingSeries(i, ipcc))
		copy(unsmoothed, remaining)
		smoothed[0] = table.Null()
		difference[0] = table.Null()

		for y := 1; y < len(all); y++ {
			years := k.window(y)
			sum := 0.0
			for _, change := range unsmoothed[years.First : years.Last+1] {
				sum += change
			}
			smoothed[y] = sum / float64(years.Len())
			difference[y] = smoothed[y] - unsmoothed[y]
			all[y] += difference[y]
			remaining[y] = smoothed[y]
		}
	}
}

// explainSmoothing derives the cells of soil_smoothing.
func (e *explainer) explainSmoothing(column string, series, y int) *derivation.Term {
	unsmoothed := e.smoothing.unsmoothed.Of(series)
	switch column {
	case "unsmoothed_t":
		remaining := selection{site: series / len(ipccPools), category: 0, series: every, ipcc: series % len(ipccPools)}
		return derivation.Say(gainNote, e.gain(remaining, y))
	case "smoothed_t":
		var changes []*derivation.Term
		years := e.window(y)
		for at := years.First; at <= years.Last; at++ {
			changes = append(changes, derivation.Cell(&unsmoothed[at]))
		}
		const note = "A centred mean of stages.soil.change_window years, and of fewer at the ends."
		return derivation.Say(note, derivation.Mean("", changes))
	}
	return derivation.Sub(derivation.Cell(&e.smoothing.smoothed.Of(series)[y]), derivation.Cell(&unsmoothed[y]))
}

// explainNet derives a net change of soil_flux or soil_by_land_category.
func (e *explainer) explainNet(selected selection, y int) *derivation.Term {
	isConverted := selected.category > 0
	if e.smoothing == nil || isConverted {
		return derivation.Say(gainNote, e.gain(selected, y))
	}
	difference := &e.smoothing.difference.Of(smoothingSeries(selected.site, selected.ipcc))[y]
	return derivation.Say(gainNote+" smoothing_t turns it into its running mean.",
		derivation.Add(e.gain(selected, y), derivation.Cell(difference)))
}
