package mineralsoil

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/stages/internal/climate"
	"github.com/forestcarbon/forestcarbon/stages/internal/landuse"
)

// explainer derives the cells of the mineral soil's tables. It steps each pool by
// the model's matrices, one pool at a time, which the kernel does not.
type explainer struct {
	*kernel
	climates climate.Explainers
	lands    map[*site]*landuse.Explainer
	// openings holds the carbon of each pool once the year's land has moved.
	openings map[poolKey]float64
	matrices map[matrixKey]*matrices
	steps    derivation.Memo[stepKey]
}

// poolKey is one pool of a stream, in a category of land and a year.
type poolKey struct {
	site              *site
	decay             *decay
	category, pool, y int
}

// stepKey names a step about a pool.
type stepKey struct {
	name string
	poolKey
}

func newExplainer(k *kernel, c *stage.Context) *explainer {
	if !c.Explaining {
		return nil
	}
	e := &explainer{
		kernel:   k,
		climates: climate.Explainers{},
		lands:    map[*site]*landuse.Explainer{},
		openings: map[poolKey]float64{},
		matrices: map[matrixKey]*matrices{},
	}
	k.afterMoves = func(s *site, d *decay, category, y int, opening *pools) {
		for p, carbon := range opening {
			e.openings[poolKey{site: s, decay: d, category: category, pool: p, y: y}] += carbon
		}
	}
	return e
}

func (e *explainer) landOf(s *site) *landuse.Explainer {
	if e.lands[s] == nil {
		e.lands[s] = landuse.NewExplainer(s.land, e.Years, e.Transition)
	}
	return e.lands[s]
}

// every stands for all categories, series or pools of the IPCC.
const every = -1

// selection is the pools of a site that a cell adds up.
type selection struct {
	site                   int
	category, series, ipcc int
}

// selectionOf returns the pools that a column of a series of a table is about.
func (e *explainer) selectionOf(name, column string, series int) selection {
	s := selection{site: series, category: every, series: every, ipcc: every}
	switch name {
	case "soil":
		s.site = series / len(e.series)
		s.series = series % len(e.series)
	case "soil_by_land_category":
		s.site = slices.IndexFunc(e.sites, func(s *site) bool { return series <= s.firstCategory+len(s.land.Uses) })
		s.category = series - e.sites[s.site].firstCategory
	}
	if i := slices.Index(netColumns[:], column); i >= 0 {
		s.ipcc = i
	}
	return s
}

// streamsOf lists a site's streams in one category, or in every one.
func (e *explainer) streamsOf(s *site, category int) (all []streamExplainer) {
	for j := range s.streams {
		for c := range 1 + len(s.land.Uses) {
			if category == every || category == c {
				all = append(all, streamExplainer{explainer: e, site: s, stream: &s.streams[j], category: c})
			}
		}
	}
	return all
}

// poolTerm derives something about a pool of a stream in a year, or returns nil if there is none.
type poolTerm func(s streamExplainer, p, y int) *derivation.Term

// sum adds up a term over the selected pools.
func (e *explainer) sum(name string, selected selection, term poolTerm, y int) *derivation.Term {
	var parts []*derivation.Term
	for _, s := range e.streamsOf(e.sites[selected.site], selected.category) {
		for p, series := range s.decay.series[:s.decay.pools] {
			inSeries := selected.series == every || selected.series == series
			inIPCC := selected.ipcc == every || selected.ipcc == e.series[series].ipcc
			if !inSeries || !inIPCC {
				continue
			}
			if part := term(s, p, y); part != nil {
				parts = append(parts, part)
			}
		}
	}
	return derivation.Sum(name, parts)
}

func (e *explainer) explain(name, column string, row int) *derivation.Term {
	y := row % e.Years.Len()
	if name == "soil_smoothing" {
		return e.explainSmoothing(column, row/e.Years.Len(), y)
	}
	selected := e.selectionOf(name, column, row/e.Years.Len())
	if ipcc := slices.Index(clearedColumns[:], column); ipcc >= 0 {
		selected.ipcc = ipcc
		return e.explainCleared(selected, row/e.Years.Len(), y)
	}
	switch column {
	case "carbon_t":
		const note = "The sum over the streams of litter, each of which decays in pools of its own."
		return derivation.Say(note, e.sum("", selected, streamExplainer.pool, y))
	case "land_use_transfer_t":
		return e.explainTransfer(selected, y)
	case "litter_input_t":
		return explainInput(e.sites[selected.site], y)
	case "rh_t":
		input := derivation.Cell(&e.input.Of(selected.site)[y])
		respired := derivation.Sub(input, e.gain(selected, y))
		return derivation.Say("What entered and is not found in the pools has been respired.", respired)
	}
	return e.explainNet(selected, y)
}

const gainNote = "The change of the pools that are reported here, less what came with land."

// gain is the change of the selected pools, less what came with land.
func (e *explainer) gain(selected selection, y int) *derivation.Term {
	year := e.Years.First + y
	after := e.sum("pools", selected, streamExplainer.pool, y).Of("", year)
	before := e.sum("pools before", selected, streamExplainer.pool, y-1).Of("", year-1)
	transfer := e.sum("transfer", selected, streamExplainer.moved, y)
	return derivation.Sub(after, before, transfer)
}

func (e *explainer) explainTransfer(selected selection, y int) *derivation.Term {
	moved := e.sum("", selected, streamExplainer.moved, y)
	nothingMoved := moved.Kind == derivation.KindSum && len(moved.Args) == 0
	if !nothingMoved {
		return moved
	}
	s := e.sites[selected.site]
	before := e.landOf(s).Total(y - 1)
	after := e.landOf(s).Total(y)
	if len(s.land.Strata) > 0 && after.Value == before.Value {
		return derivation.Say("The forest's area did not change.", derivation.Sub(after, before))
	}
	const note = "No carbon moved with land: stages.soil.land_use_transfers is off, or there is no area or no carbon."
	return derivation.Say(note, derivation.Number(0))
}

func explainInput(s *site, y int) *derivation.Term {
	var cells []*derivation.Term
	for _, st := range s.streams {
		for _, input := range st.inputs {
			cells = append(cells, derivation.Cells(s.seriesOf(input), y)...)
		}
	}
	return derivation.Sum("", cells)
}

// explainSteady derives the cells of soil_steady_state.
func (e *explainer) explainSteady(_, column string, row int) *derivation.Term {
	i := row / e.Years.Len()
	y := row % e.Years.Len()
	year := e.Years.First + y
	climateYear := year
	if column == "start_climate_carbon_t" {
		climateYear = climate.StartYear
	}

	var parts []*derivation.Term
	for _, s := range e.streamsOf(e.sites[i], 0) {
		m := s.matricesOf(climateYear)
		litter := func(q int) *derivation.Term { return s.litterOf(q, y) }
		for p := range s.decay.pools {
			steady := derivation.Step("steady pool", "t C", s.multiply("years", m.rates, &m.steady[p], litter))
			parts = append(parts, steady.Of(s.poolName(p)+" of "+s.describe(), year).Say(steadyNote))
		}
	}
	return derivation.Sum("", parts)
}

// explainCleared derives the carbon that clearing took from the selected pools.
func (e *explainer) explainCleared(selected selection, series, y int) *derivation.Term {
	land := e.landOf(e.sites[selected.site])
	before := e.sum("pools before", selected, streamExplainer.pool, y-1).Of("", e.Years.First+y-1)
	cleared := e.categories.cleared[selected.ipcc].Of(series)[y]
	const note = "Cleared land takes the carbon that a hectare of its category has, once the land that ends its " +
		"transition has joined the remaining forest."
	return derivation.Model("", "", cleared, before, land.Total(y-1), land.Total(y)).Say(note)
}
