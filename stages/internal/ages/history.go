package ages

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/settings"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const historyKey = "projection.disturbances"

var (
	damageScale = &coefficient.Parameter{
		Name:  "damage_scale",
		Unit:  "1",
		Range: coefficient.NotNegative,
		Group: "disturbances",
	}
	salvageShare = &coefficient.Parameter{
		Name:  "salvage_share",
		Unit:  "1",
		Range: coefficient.Fraction,
		Group: "disturbances",
	}
	// sequence joins the seed. Monte Carlo draws it, so that each of its draws has other years.
	sequence = &coefficient.Parameter{
		Name:  "disturbance_sequence",
		Unit:  "1",
		Range: coefficient.Fraction,
		Group: "disturbance_years",
	}
)

// seriesOf returns the European series of a country.
func seriesOf(country string) (all []europeanSeries) {
	for _, s := range europe() {
		if strings.EqualFold(s.Country, country) {
			all = append(all, s)
		}
	}
	return all
}

// planHistory checks the history that disturbances are drawn from, and returns its coefficients.
func planHistory(p *stage.Planner) coefficient.Rows {
	cfg := p.Config.Projection.Disturbances
	if cfg == nil {
		return nil
	}
	known := table.Span{First: p.Config.Years.First + 1, Last: p.Config.Years.Last}
	drawn := sequence.Setting(0.5, "Chooses the years that are drawn, with "+historyKey+".seed", coefficient.User)
	drawn.SD = 0.25
	drawn.Distribution = "uniform"
	rows := coefficient.Rows{drawn, damageScale.Setting(cfg.Scale, historyKey+".scale", coefficient.User)}

	series := seriesOf(cfg.Country)
	switch {
	case cfg.Country == "":
		p.Need(historyKey, "disturbances", "add inputs.disturbances, or name a country")
	case series == nil:
		var countries []string
		for _, s := range europe() {
			countries = append(countries, s.Country)
		}
		p.Fault(historyKey+".country", fault.Suggest(cfg.Country, slices.Compact(countries)),
			"the European series has no country %q", cfg.Country)
		return nil
	default:
		known = table.Span{First: europeFirst, Last: europeLast}
		rows[1].Source += ", times the damage in " + series[0].Country + " by " + series[0].Source
		status := coefficient.User
		if cfg.SalvageShare == settings.Defaults[config.DisturbanceHistory]().SalvageShare {
			status = coefficient.Assumed
		}
		rows = append(rows, salvageShare.Setting(cfg.SalvageShare, historyKey+".salvage_share", status))
	}

	first := cmp.Or(cfg.First, known.First)
	last := cmp.Or(cfg.Last, known.Last)
	if first < known.First || first > last || last > known.Last {
		p.Fault(historyKey, "give first and last within those years, the earlier first",
			"%d-%d is not within the years of the history, %d-%d", first, last, known.First, known.Last)
	}
	return rows
}

// history is the years from which disturbances are drawn. All agents and lands of a projected year have
// the same one, as they had the same weather.
type history struct {
	years table.Span
	seed  int
	// europe has the series of each agent, or nil. It is nil if the history is the run's own.
	europe                        []*europeanSeries
	scale, salvageShare, sequence *float64
	// drawn has the year of the history for each projected year.
	drawn []int
}

func (k *Projector) bindHistory(c *stage.Context) (*history, fault.List) {
	cfg := k.History
	h := &history{
		years:        table.Span{First: europeFirst, Last: europeLast},
		seed:         cfg.Seed,
		scale:        c.Coefficients.Value(damageScale.Name),
		salvageShare: c.Coefficients.Value(salvageShare.Name),
		sequence:     c.Coefficients.Value(sequence.Name),
		drawn:        make([]int, k.projected().Len()),
	}
	if cfg.Country == "" {
		given := c.Table("disturbances")
		first := math.MaxInt
		for _, year := range given.Ints("year") {
			first = min(first, int(year))
		}
		h.years = table.Span{First: max(first, k.Years.First+1), Last: k.Base.Last}
		if h.years.First > cmp.Or(cfg.Last, h.years.Last) {
			return nil, fault.List{stage.FaultIn(given, "year", "has no past years for %s to draw from", historyKey).
				WithHint("add their rows, or name a country there")}
		}
	}
	h.years = table.Span{First: cmp.Or(cfg.First, h.years.First), Last: cmp.Or(cfg.Last, h.years.Last)}
	return h, nil
}

func (h *history) draw() {
	var random rand.PCG
	random.Seed(uint64(h.seed), math.Float64bits(*h.sequence))
	for i := range h.drawn {
		h.drawn[i] = h.years.First + int(random.Uint64()%uint64(h.years.Len()))
	}
}

// recentDamage returns a series' mean over the base years, or over as many of its last ones.
func recentDamage(s *europeanSeries, base table.Span) float64 {
	end := min(max(base.Last+1-europeFirst, 1), len(s.Volume))
	recent := s.Volume[max(0, end-base.Len()):end]
	return floats.Sum(recent) / float64(len(recent))
}
