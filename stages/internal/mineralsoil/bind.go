package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/slab"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
	"github.com/forestcarbon/forestcarbon/stages/internal/climate"
	"github.com/forestcarbon/forestcarbon/stages/internal/landuse"
)

// site is the mineral soil of one region.
type site struct {
	region  string
	station *climate.Station
	// litter numbers the site's series in carbon, which is litter.carbon_t.
	litter []int32
	carbon *table.Lazy
	layout *layout
	// streams are those of the layout, which other sites may share.
	streams []stream
	// land is empty if there are no transfers.
	land     *landuse.Land
	measured []measurement
	// trees holds the carbon in the trees of each category of land, or is nil.
	trees [][]float64
	// firstCategory is the site's first series in soil_by_land_category.
	firstCategory int
	// unknown is set if some litter was not estimated, and so the soil is not either.
	unknown bool
	// ranInLanes is set if the site has been stepped beside others.
	ranInLanes bool
	// measuredRatio is a measured start as a multiple of the steady state.
	measuredRatio float64
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	k, err := bindSites(&s, c)
	if err != nil {
		return stage.Kernel{}, err
	}
	if err := k.bindLand(c); err != nil {
		return stage.Kernel{}, err
	}
	if err := bindStartYears(&s, c, k.sites).Err(); err != nil {
		return stage.Kernel{}, err
	}
	if err := k.bindMeasured(c); err != nil {
		return stage.Kernel{}, err
	}
	k.startFactor = c.Coefficients.Value(startFactor)
	k.sharePropagators()

	stations := make([]*climate.Station, len(k.sites))
	for i, site := range k.sites {
		stations[i] = site.station
	}
	k.climate.Review(c, stations)
	if c.Shortcuts != nil {
		k.course = &yasso.Course{}
	}
	if c.Shortcuts.IsFixed("climate") {
		k.climate.Keep()
	}

	k.bindOutputs(c)
	k.bindLanes()
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: newExplainer(k, c).explain}, nil
}

// bindSites binds what the soil and its steady states have in common: litter and climate.
func bindSites(s *settings, c *stage.Context) (*kernel, error) {
	r, err := newRouter(s, c)
	if err != nil {
		return nil, err
	}
	sites, faults := bindLitter(s, c, r)

	records := climate.NewRecords(c.Table("climate"))
	regions := make([]string, len(sites))
	for i, site := range sites {
		regions[i] = site.region
		site.station = records.Station(site.region)
	}
	if len(sites) > 0 {
		faults.Add(records.Check(c, &s.Climate, regions)...)
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return newKernel(s, r, records, sites), nil
}

// bindLitter returns a site for each region that has litter on mineral soil.
func bindLitter(s *settings, c *stage.Context, r *router) (sites []*site, faults fault.List) {
	litter, faults := annual.Litter(c, s.Years)
	if faults != nil {
		return nil, faults
	}
	regions := litter.Labels("region")
	origins := litter.Labels("origin")
	compartments := litter.Labels("compartment")
	carbon := litter.LazyWithin("carbon_t", s.Years)
	byRegion := make([]*site, len(regions.Names)+1) // by code, from that of NULL
	known := map[litterKind][]*litterClass{}        // by kind of stratum, then by code of compartment
	room := slab.Slab[int32]{Usual: 32}
	noLitter := &layout{}
	noLand := &landuse.Land{}
	stage.EachStratum(litter, func(stratum stage.Stratum, first, end int) {
		if stratum.SoilType == stage.Organic {
			return
		}
		stratum.SoilType = stage.Mineral
		at := byRegion[regions.Codes[first]+1]
		if at == nil {
			at = &site{region: stratum.Region, carbon: carbon, layout: noLitter, land: noLand}
			byRegion[regions.Codes[first]+1] = at
			sites = append(sites, at)
		}
		kind := r.kindOf(stratum, "")
		classes := known[kind]
		if classes == nil {
			classes = make([]*litterClass, len(compartments.Names)+1)
			known[kind] = classes
		}
		for i := first; i < end; i++ {
			class := classes[compartments.Codes[i]+1]
			if class == nil {
				var err error
				class, err = r.route(stratum, compartments.At(i))
				if err != nil {
					faults.Add(fault.Of(err)...)
					continue
				}
				classes[compartments.Codes[i]+1] = class
			}
			at.litter = room.Append(at.litter, int32(i))
			e := entry{class: class, origin: origins.Codes[i], compartment: compartments.Codes[i]}
			at.layout = at.layout.with(e)
		}
	})
	for _, site := range sites {
		site.streams = site.layout.streamsOf(origins, compartments)
	}
	return sites, faults
}

// bindLand gives each site its area and conversions, where land carries carbon.
func (k *kernel) bindLand(c *stage.Context) error {
	if !k.Transfers || len(k.sites) == 0 {
		return nil
	}
	lands, err := landuse.BindLands(c, k.Years, k.Transition)
	if err != nil {
		return err
	}
	if lands == nil {
		c.Note("no_land_use_transfers", "No forest area is given, so no soil carbon enters or leaves with land.")
		return nil
	}
	if k.Transition == 0 {
		c.Note("conversions_not_estimated",
			"No gross conversions are given. Soil carbon follows the net change of area, "+
				"and land converted to forest is not estimated apart from forest remaining forest.")
	}

	mineral := make(map[string]*landuse.Land, len(lands))
	for _, l := range lands {
		if l.SoilType == stage.Mineral {
			mineral[l.Region] = l
		}
	}
	for _, site := range k.sites {
		if l := mineral[site.region]; l != nil {
			site.land = l
		}
	}
	k.bindTrees(c)
	return nil
}

func (k *kernel) bindOutputs(c *stage.Context) {
	stocks := c.NewPanel("soil", k.Years)
	fluxes := c.NewPanel("soil_flux", k.Years)
	for _, site := range k.sites {
		fluxes.Add(site.region, stage.Mineral)
		for _, series := range k.series {
			stocks.Add(site.region, stage.Mineral, series.pool, ipccPools[series.ipcc])
		}
	}
	k.carbon = stocks.Reserve("carbon_t")
	k.input = fluxes.Reserve("litter_input_t")
	k.rh = fluxes.Reserve("rh_t")
	k.transfer = fluxes.Reserve("land_use_transfer_t")
	for i, column := range netColumns {
		k.net[i] = fluxes.Reserve(column)
	}
	c.Write(stocks)
	c.Write(fluxes)
	if k.Transition > 0 {
		c.Write(k.bindCategories(c.NewPanel("soil_by_land_category", k.Years)))
	}
	if k.ChangeWindow > 0 {
		c.Write(k.bindSmoothing(c))
	}
}

func (k *kernel) review(c *stage.Context) {
	if k.ShortStart && len(k.sites) > 0 {
		c.Note("short_soil_start",
			"The run has fewer than %d years, so stages.soil.start_litter is all of them, %d to %d. The soil's change "+
				"in every year will move with years.last until you set that key.",
			defaultStartYears, k.StartLitter.First, k.StartLitter.Last)
	}
	for _, site := range k.sites {
		k.reviewLitterShares(c, site)
		if site.unknown {
			f := c.Warn("soil_not_estimated",
				"Some litter of %s is not estimated, as happens without a drain, so its soil is not estimated either.",
				site.region)
			f.Region = site.region
		} else if site.measured != nil {
			reviewMeasured(c, site)
			k.reviewDrift(c, site)
		}
	}
}

// check finds the faults of the starting years, and of the climate for the regions that other inputs name.
func check(s settings, c *stage.Context) error {
	var faults fault.List
	if t := c.Table(startYearsTable); t != nil && !c.Faulty[startYearsTable] {
		_, faults = readStartYears(&s, t)
	}
	t := c.Table("climate")
	if t == nil {
		return faults.Err()
	}
	records := climate.NewRecords(t)
	regions := landuse.RegionsOn(c, stage.Mineral)
	if regions == nil {
		regions = records.Regions()
	}
	faults.Add(records.Check(c, &s.Climate, regions)...)
	return faults.Err()
}
