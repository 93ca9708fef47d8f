package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/yasso"
)

func bindSteadyStates(s settings, c *stage.Context) (stage.Kernel, error) {
	k, err := bindSites(&s, c)
	if err != nil {
		return stage.Kernel{}, err
	}
	c.Findings = nil // the stage soil has them

	out := c.NewPanel("soil_steady_state", s.Years)
	for _, site := range k.sites {
		out.Add(site.region, stage.Mineral)
	}
	inOwnClimate := out.Make("carbon_t")
	inStartingClimate := out.Make("start_climate_carbon_t")
	c.Write(out)

	compute := func() error {
		k.refresh()
		table.FillNull(inOwnClimate.All)
		table.FillNull(inStartingClimate.All)
		for i, site := range k.sites {
			k.loadClimate(site.station)
			firstKnown := k.sumLitter(site)
			for y := firstKnown; y < k.Years.Len(); y++ {
				inOwnClimate.Of(i)[y] = k.steadyState(site, y, &k.climate.Annual[y])
				inStartingClimate.Of(i)[y] = k.steadyState(site, y, &k.climate.Starting)
			}
		}
		return nil
	}
	return stage.Kernel{Compute: compute, Explain: newExplainer(k, c).explainSteady}, nil
}

// steadyState returns the stock that a year's litter leads to, or NULL if there is none.
func (k *kernel) steadyState(s *site, y int, c *yasso.Climate) (carbon float64) {
	for j, st := range s.streams {
		d := st.decay
		d.setConditions(&k.conditions, c)
		err := d.model.SteadyState(k.start[j][:d.pools], k.litter[j][y][:d.pools], &k.conditions)
		if err != nil {
			return table.Null()
		}
		carbon += k.start[j].sum()
	}
	return carbon
}
