package biomass

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// treeStratum is a stratum with trees, bound to its factors.
type treeStratum struct {
	in, out int // its series of growing_stock, and its first of biomass
	stands  int // the land that it shares with the other species
	// joined counts the next series of growing_stock that are pooled with it, and isSummed tells that its
	// own series already holds their volumes.
	joined   int
	isSummed bool
	factors  [factorUseCount]*factorset.Evaluator
	scales   stratumScales // nil unless the factors are derived
}

// conversion is a column of volumes and the column that it becomes.
type conversion struct {
	use     int
	from    table.Series
	to      *table.Lazy
	dryMass bool
	// volumes is those of the stratum that is being converted, and pooled is scratch for them.
	volumes, pooled []float64
}

// convertedColumns lists each column of growing_stock and the column of biomass that it becomes, in order of use.
var convertedColumns = []struct {
	use      int
	from, to string
}{
	{ofStock, "volume_m3", "dry_mass_t"},
	{ofStock, "volume_m3", "carbon_t"},
	{ofDrain, "fellings_m3", "felled_carbon_t"},
	{ofDrain, "mortality_m3", "dead_carbon_t"},
	{ofIncrement, "measured_increment_m3", "increment_carbon_t"},
}

type biomassKernel struct {
	years       table.Span
	names       []stage.Stratum
	strata      []treeStratum
	treeless    []int
	conversions []conversion

	volume, area, age          table.Series
	carbon                     *table.Lazy
	carbonFraction, assumedAge *float64
	byVolume                   bool

	// scaled tells the uses whose factors are scaled to the inventories' biomass.
	scaled [factorUseCount]bool
	// incrementRatio, if not nil, multiplies the factors for the increment.
	incrementRatio *float64

	// Scratch space.
	standVolume, standArea []float64 // by land and year
	ages                   []float64
	history                factorset.History
	series                 factorset.Series
}

// connect points the kernel at its columns and coefficients.
func (k *biomassKernel) connect(c *stage.Context, stock, out *table.Panel) {
	k.volume = stock.Values("volume_m3")
	k.area = stock.Values("area_ha")
	k.age = stock.Values("stand_age")
	for _, column := range convertedColumns {
		if column.to == "dry_mass_t" && c.Arena.IsUnstored("biomass") { // later stages read only the carbon
			continue
		}
		if from := stock.Values(column.from); from.All != nil {
			k.conversions = append(k.conversions, conversion{
				use:     column.use,
				from:    from,
				to:      out.ReserveLazy(column.to),
				dryMass: column.to == "dry_mass_t",
				pooled:  make([]float64, k.years.Len()),
			})
		}
	}
	k.carbon = out.Lazy("carbon_t")

	settings := settingsAmong(c.Coefficients)
	byAge := false
	lands := make(map[stage.Stratum]int, len(k.strata))
	for i := range k.strata {
		s := &k.strata[i]
		land := k.names[s.in]
		land.Species = ""
		if _, ok := lands[land]; !ok {
			lands[land] = len(lands)
		}
		s.stands = lands[land]
		for _, e := range s.factors {
			byAge = byAge || e.ByAge
			k.byVolume = k.byVolume || e.ByVolume
		}
		if k.carbonFraction == nil && slices.Contains(s.factors[ofStock].CarbonFractions, nil) {
			k.carbonFraction = settings.Value("carbon_fraction")
		}
	}
	if byAge {
		k.assumedAge = settings.Value("stand_age")
	}

	n := k.years.Len()
	k.standVolume = c.Arena.Zeros(len(lands) * n)
	k.standArea = c.Arena.Zeros(len(lands) * n)
	k.ages = make([]float64, n)
}

func (k *biomassKernel) compute() error {
	for _, series := range k.treeless {
		if y := slices.IndexFunc(k.volume.Of(series), positive); y >= 0 {
			return fault.Newf("%s has a volume in %d", k.names[series], k.years.First+y).
				WithHint("give it to a tree species: treeless land has area only")
		}
	}
	if k.byVolume {
		k.poolStands()
	}
	for i := range k.strata {
		s := &k.strata[i]
		k.setHistory(s)
		k.takeVolumes(s)
		// Conversions are in order of use, and neighbours often share their factors.
		for from := 0; from < len(k.conversions); {
			use := k.conversions[from].use
			to := from + 1
			for to < len(k.conversions) && s.sharesFactors(use, k.conversions[to].use) {
				to++
			}
			if err := k.convert(s, use, k.conversions[from:to]); err != nil {
				return err
			}
			from = to
		}
	}
	return nil
}

// sharesFactors reports whether two uses have the same factors in every year.
func (s *treeStratum) sharesFactors(use, other int) bool {
	return use == other || s.factors[use] == s.factors[other] && s.scales == nil
}

func positive(volume float64) bool { return volume > 0 }

// poolStands leaves m3/ha in standVolume. Volume is by tree species and area by
// dominant species, so only their sums over species describe the same stands.
func (k *biomassKernel) poolStands() {
	clear(k.standVolume)
	clear(k.standArea)
	n := k.years.Len()
	for _, s := range k.strata {
		at := s.stands * n
		floats.Add(k.standVolume[at:at+n], k.volume.Of(s.in))
		for y, area := range k.area.Of(s.in) {
			if area > 0 {
				k.standArea[at+y] += area
			}
		}
	}
	for i, area := range k.standArea {
		switch {
		case area > 0:
			k.standVolume[i] /= area
		case k.standVolume[i] != 0:
			k.standVolume[i] = table.Null()
		}
	}
}

// setHistory sets the history to that of a stratum.
func (k *biomassKernel) setHistory(s *treeStratum) {
	n := k.years.Len()
	k.history = factorset.History{
		First:       k.years.First,
		Years:       n,
		Age:         k.age.Of(s.in),
		VolumePerHa: k.standVolume[s.stands*n:][:n],
	}
	if k.assumedAge == nil {
		return
	}
	for y := range k.ages {
		k.ages[y] = *k.assumedAge
	}
	for y, age := range k.history.Age {
		if !table.IsNull(age) {
			k.ages[y] = age
		}
	}
	k.history.Age = k.ages
}

// convert evaluates the factors once for each run of years in which they hold.
func (k *biomassKernel) convert(s *treeStratum, use int, conversions []conversion) error {
	e := s.factors[use]
	var dryMass, carbon factorset.Values
	n := k.years.Len()
	k.series.Reset(e, &k.history)
	for y, end := 0, 0; y < n; y = end {
		end = k.series.From(y, &dryMass)
		if s.scales != nil {
			end = min(end, y+k.scale(s, use, k.years.First+y, &dryMass))
		}
		if !e.Knows(k.history.Stand(y)) {
			if err := k.needNoFactors(s, e, conversions, y, end); err != nil {
				return err
			}
			dryMass = factorset.Values{}
		}
		k.toCarbon(s, &dryMass, &carbon)
		for i := range conversions {
			v := &conversions[i]
			factors := &carbon
			if v.dryMass {
				factors = &dryMass
			}
			from := v.volumes[y:end]
			for c, factor := range factors[:len(e.Compartments)] {
				switch {
				case len(from) == n && s.joined == 0: // pooled volumes are scratch, which Set must not keep
					v.to.Set(s.out+c, factor, from)
				case len(from) == 1:
					v.to.Of(s.out + c)[y] = factor * from[0]
				default:
					vector.ScaleTo(v.to.Of(s.out + c)[y:end], factor, from)
				}
			}
		}
	}
	return nil
}

// toCarbon applies the carbon fractions of the stock, which serve every use.
func (k *biomassKernel) toCarbon(s *treeStratum, dryMass, carbon *factorset.Values) {
	for c, fraction := range s.factors[ofStock].CarbonFractions {
		if fraction == nil {
			fraction = k.carbonFraction
		}
		carbon[c] = dryMass[c] * *fraction
	}
}

// needNoFactors accepts years whose stands are not known if they have no volume.
func (k *biomassKernel) needNoFactors(
	s *treeStratum, e *factorset.Evaluator, conversions []conversion, from, to int,
) error {
	for _, v := range conversions {
		y := slices.IndexFunc(v.from.Of(s.in)[from:to], positive)
		if y < 0 {
			continue
		}
		isAge := func(age float64) bool { return !table.IsNull(age) }
		if e.ByAge && k.assumedAge == nil && !slices.ContainsFunc(k.age.All, isAge) {
			return lackOfAges(e, noAges)
		}
		return unknownStand(e, k.names[s.in], k.history.Stand(from+y))
	}
	return nil
}
