package groundvegetation

import (
	"math"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/internal/sets/vegetation"
	"github.com/forestcarbon/forestcarbon/models/understorey"
)

// plantSeries ties a plant group of a stratum to its series in the output.
type plantSeries struct {
	vegetation.Group
	stratum, above, below int // below is -1 for plants without roots
	treeless              bool
	// joins tells that an earlier age class has the same series, to which this one adds.
	joins bool
}

type kernel struct {
	plants                           []plantSeries
	stock, out                       *table.Panel
	area, age, dryMass, carbon       table.Series
	scale, rootShare, carbonFraction *float64
	strata                           []stage.Stratum
	// pools holds the first of the plants that share each series. It is nil unless age classes are pooled.
	pools map[pool]plantSeries
	// scratch has room for one series.
	scratch []float64
}

// pool is a plant group in all age classes of a stratum.
type pool struct {
	stratum stage.Stratum
	group   string
}

func bindGroundVegetation(s vegetationSettings, c *stage.Context) (stage.Kernel, error) {
	binders, err := vegetationBinders(s.Models, c) // first, as it adds to the coefficients
	if err != nil {
		return stage.Kernel{}, err
	}
	stock := c.Panel("growing_stock")
	k := &kernel{
		stock:          stock,
		scratch:        make([]float64, stock.Years.Len()),
		strata:         stage.Strata(stock),
		area:           stock.Values("area_ha"),
		age:            stock.Values("stand_age"),
		out:            c.NewPanel("ground_vegetation", stock.Years),
		scale:          c.Coefficients.Value(vegetationScale.Name),
		rootShare:      c.Coefficients.Value("root_share"),
		carbonFraction: c.Coefficients.Value("carbon_fraction"),
	}
	if c.Shortcuts.MayPoolAges("ground_vegetation") {
		k.pools = map[pool]plantSeries{}
	}
	if err := k.bindPlants(binders, stage.NewSubjects(s.TreatAs, c), s.TreelessAs); err != nil {
		return stage.Kernel{}, err
	}
	for _, b := range binders {
		for _, doubt := range b.Doubts {
			c.Warn("vegetation_model_stretched", "%s", doubt)
		}
	}
	k.carbon = k.out.Reserve("carbon_t")
	k.dryMass = k.carbon // later stages read only the carbon, which then overwrites the mass
	if !c.Arena.IsUnstored("ground_vegetation") {
		k.dryMass = k.out.Reserve("dry_mass_t")
	}
	c.Write(k.out)
	return stage.Kernel{Compute: k.compute, Explain: k.explain}, nil
}

// bindPlants finds the plant groups of each stratum.
func (k *kernel) bindPlants(binders vegetation.Chain, subjects *stage.Subjects, treelessAs string) error {
	var faults fault.List
	known := map[stage.Stratum][]vegetation.Group{}
	byRegion := binders.ByRegion()
	const usualGroups = 4
	k.plants = make([]plantSeries, 0, usualGroups*len(k.strata))
	for i, stratum := range k.strata {
		kind := stratum
		if !byRegion {
			kind = subjects.Kind(stratum)
		}
		treeless := stratum.Species == stage.Treeless
		groups, isKnown := known[kind]
		var err error
		if !isKnown {
			subject := subjects.Of(stratum)
			if treeless && subject.Like["species"] == "" {
				subject.Like = coefficient.Where{"species": treelessAs, "region": subject.Like["region"]}
			}
			groups, err = binders.Bind(subject)
			if err == nil {
				known[kind] = groups
			}
		}
		if groups != nil {
			err = needAreaAndAge(k.area.Of(i), k.age.Of(i), treeless)
		}
		if err := faults.Collect(err); err != nil {
			return err
		}
		k.addPlants(i, groups, treeless)
	}
	return faults.Err()
}

// addPlants gives the groups of stratum i their series in the output.
func (k *kernel) addPlants(i int, groups []vegetation.Group, treeless bool) {
	stratum := k.strata[i]
	if k.pools != nil {
		stratum = stratum.AllAges()
	}
	addSeries := func(compartment string) int {
		return k.out.Add(stratum.Region, stratum.SoilType, stratum.Species, stratum.AgeClass, compartment)
	}
	for _, group := range groups {
		if first, ok := k.pools[pool{stratum, group.Name}]; ok {
			joining := plantSeries{Group: group, stratum: i, above: first.above, treeless: treeless, joins: true}
			k.plants = append(k.plants, joining)
			continue
		}
		plant := plantSeries{Group: group, stratum: i, above: addSeries(group.Name), below: -1, treeless: treeless}
		if group.Roots != "" {
			plant.below = addSeries(group.Roots)
		}
		if k.pools != nil {
			k.pools[pool{stratum, group.Name}] = plant
		}
		k.plants = append(k.plants, plant)
	}
}

func (k *kernel) compute() error {
	k.fillAboveground()
	rootsPerTonne := understorey.Roots(1, *k.rootShare)
	carbonFraction := *k.carbonFraction
	for i := range k.plants {
		plant := &k.plants[i]
		if plant.joins {
			continue
		}
		above := k.dryMass.Of(plant.above)
		if plant.below >= 0 {
			below := k.dryMass.Of(plant.below)
			vector.ScaleTo(below, rootsPerTonne, above)
			vector.ScaleTo(k.carbon.Of(plant.below), carbonFraction, below)
		}
		vector.ScaleTo(k.carbon.Of(plant.above), carbonFraction, above)
	}
	return nil
}

func (k *kernel) fillAboveground() {
	var age []float64
	for i := range k.plants {
		plant := &k.plants[i]
		if i == 0 || plant.stratum != k.plants[i-1].stratum {
			age = k.steadyOrAll(k.age.Of(plant.stratum))
		}
		above := k.dryMass.Of(plant.above)
		if !plant.joins {
			clear(above)
		}
		plant.addTo(above, *k.scale, k.area.Of(plant.stratum), age)
	}
}

// steadyOrAll returns the ages of all years, or just the first if it is known and they are the same.
func (k *kernel) steadyOrAll(ages []float64) []float64 {
	if len(ages) > 0 && vector.Sift(k.scratch, ages, ages[0], ages[0]).AtLow == len(ages) {
		return ages[:1]
	}
	return ages
}

func vegetationBinders(models []string, c *stage.Context) (vegetation.Chain, error) {
	if t := c.Table(vegetation.ModelTable); t != nil {
		rows, err := vegetation.Rows(vegetation.Fitted, t)
		if err != nil {
			return nil, err
		}
		c.Coefficients = append(c.Coefficients, rows...)
	}
	var chain vegetation.Chain
	for _, name := range models {
		chain = append(chain, vegetation.NewBinder(c.Coefficients, name))
	}
	return chain, nil
}

// addTo adds the group's aboveground tonnes in each year. A single age holds in all of them.
func (p *plantSeries) addTo(tonnes []float64, scale float64, area, age []float64) {
	tonnesPerKg := scale * 1e-3
	p.Refresh()
	if p.treeless || age == nil { // without ages, a stratum with trees has no area
		vector.AddScaled(tonnes, p.At(0)*tonnesPerKg, area)
		return
	}
	if len(age) == 1 && !table.IsNull(age[0]) {
		vector.AddScaled(tonnes, p.At(age[0])*tonnesPerKg, area)
		return
	}
	last := math.NaN()
	perHectare := 0.0
	for y, hectares := range area {
		if t := age[y]; t != last && !table.IsNull(t) {
			last = t
			perHectare = p.At(t) * tonnesPerKg
		}
		tonnes[y] += float64(hectares * perHectare)
	}
}

// needAreaAndAge returns a fault unless a stratum has an area in every year, and
// an age wherever that area bears trees. The faults name no stratum, so that
// those of a whole country are one.
func needAreaAndAge(area, age []float64, treeless bool) error {
	if area == nil || table.HasNull(area, table.Null()) {
		f := fault.Newf("ground vegetation is estimated by the hectare, and the growing stock has strata " +
			"without area_ha")
		f.Column = "stages.ground_vegetation"
		return f.WithHint("give area_ha in the inventory or in inputs.area, or remove this stage")
	}
	if treeless || age != nil && !table.HasNull(age, table.Null()) {
		return nil
	}
	for y, hectares := range area {
		if hectares > 0 && (age == nil || table.IsNull(age[y])) {
			f := fault.Newf("ground vegetation is estimated from stand age, and the growing stock has strata " +
				"without one")
			f.Column = "stages.ground_vegetation"
			return f.WithHint("give age_class or stand_age in the inventory, split the area by age_class under " +
				"allocation, or remove this stage")
		}
	}
	return nil
}
