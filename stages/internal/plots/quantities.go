package plots

import (
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/equation"
	"github.com/forestcarbon/forestcarbon/models/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

const tonnesPerKilogram = 0.001

// quantity is something that every tree has an amount of.
type quantity struct {
	name string
	// amounts has a number for each row of trees, which scale takes to the unit in the name.
	amounts []float64
	scale   float64
}

// isKnownFor reports whether any of the trees has an amount.
func (q quantity) isKnownFor(list []tree) bool {
	return q.amounts != nil && slices.ContainsFunc(list, func(t tree) bool { return !table.IsNull(q.amounts[t.row]) })
}

// The position of the volume among the quantities.
const volumeQuantity = 0

// quantities takes each amount from the tree's own row, or else from the run's equations.
func (in *inputs) quantities(samples []*sample) ([]quantity, error) {
	computed := in.computedAmounts()
	complete := func(column string, fallback []float64) []float64 {
		return in.checkComplete(column, firstGiven(in.givenAmounts(column), fallback), samples)
	}
	volume := complete("volume_m3", computed["volume_m3"])
	above := complete("aboveground_kg", computed["aboveground_kg"])
	below := complete("belowground_kg", computed["belowground_kg"])
	aboveCarbon := complete("aboveground_carbon_kg", scaled(above, in.CarbonFraction))
	belowCarbon := complete("belowground_carbon_kg", scaled(below, in.CarbonFraction))
	mass := firstGiven(added(above, below), computed["total_kg"])
	carbon := firstGiven(added(aboveCarbon, belowCarbon), scaled(mass, in.CarbonFraction))

	basalArea := make([]float64, in.trees.Len())
	for row, d := range in.trees.Floats("diameter_cm") {
		basalArea[row] = trees.BasalArea(d)
	}
	quantities := []quantity{
		volumeQuantity: {"volume_m3", volume, 1},
		{"stems", slices.Repeat([]float64{1}, in.trees.Len()), 1},
		{"basal_area_m2", basalArea, 1},
		{"aboveground_dry_mass_t", above, tonnesPerKilogram},
		{"belowground_dry_mass_t", below, tonnesPerKilogram},
		{"total_dry_mass_t", mass, tonnesPerKilogram},
		{"aboveground_carbon_t", aboveCarbon, tonnesPerKilogram},
		{"belowground_carbon_t", belowCarbon, tonnesPerKilogram},
		{"total_carbon_t", carbon, tonnesPerKilogram},
	}
	if in.AsInventory {
		in.checkVolumes(quantities[volumeQuantity], samples)
	}
	return quantities, in.faults.Err()
}

// givenAmounts returns a column of trees, or nil if it is empty, and warns if its unit seems wrong.
func (in *inputs) givenAmounts(column string) []float64 {
	if !in.trees.Filled(column) {
		return nil
	}
	amounts := in.trees.Floats(column)

	// The median of some thousand trees shows a wrong unit as well as that of all.
	const most = 5000
	var rows []int
	for row := 0; row < len(amounts); row += 1 + len(amounts)/most {
		rows = append(rows, row)
	}
	some := table.Gather(amounts, rows)
	compartment := "aboveground"
	switch column {
	case "volume_m3":
		compartment = equation.Volume
		some = scaled(some, equation.LitresPerCubicMetre)
	case "belowground_kg", "belowground_carbon_kg":
		compartment = "belowground"
	}
	diameter := table.Gather(in.trees.Floats("diameter_cm"), rows)
	treelist.WarnOfAmounts(in.c, "The trees' "+column, compartment, diameter, some,
		"give its unit and that of diameter_cm under the input's columns")
	return amounts
}

// computedAmounts returns the filled columns of tree_biomass, by the rows of trees.
func (in *inputs) computedAmounts() map[string][]float64 {
	biomass := in.c.Table("tree_biomass")
	if biomass == nil {
		return nil
	}
	// In the order of the key of trees, tree_biomass is that table less some rows.
	key := in.trees.Schema().Key
	isSameTree := sameKey(in.trees, biomass)
	sources := slices.Repeat([]int{-1}, in.trees.Len())
	order := biomass.Order(key...)
	for _, row := range in.trees.Order(key...) {
		if len(order) > 0 && isSameTree(int(row), int(order[0])) {
			sources[row] = int(order[0])
			order = order[1:]
		}
	}

	columns := map[string][]float64{}
	for _, name := range []string{"volume_m3", "aboveground_kg", "belowground_kg", "total_kg"} {
		if !biomass.Filled(name) {
			continue
		}
		from := biomass.Floats(name)
		to := slices.Repeat([]float64{table.Null()}, len(sources))
		for row, source := range sources {
			if source >= 0 {
				to[row] = from[source]
			}
		}
		columns[name] = to
	}
	return columns
}

// sameKey returns a test of whether a row of one table and a row of another are the same tree.
func sameKey(one, other *table.Table) func(a, b int) bool {
	lines := one.Ints("line")
	otherLines := other.Ints("line")
	var pairs [][2]*table.Texts
	for _, column := range []string{"inventory", "plot", "tree"} {
		pairs = append(pairs, [2]*table.Texts{one.Texts(column), other.Texts(column)})
	}
	return func(a, b int) bool {
		differs := func(pair [2]*table.Texts) bool { return pair[0].At(a) != pair[1].At(b) }
		return lines[a] == otherLines[b] && !slices.ContainsFunc(pairs, differs)
	}
}

// checkComplete tells of the live trees that lack an amount which others have. Where the settings
// say that an empty amount is zero, it returns the amounts with those zeros.
func (in *inputs) checkComplete(column string, amounts []float64, samples []*sample) []float64 {
	if amounts == nil {
		return nil
	}
	diameter := in.trees.Floats("diameter_cm")
	thinnest := math.Inf(1)
	for row, amount := range amounts {
		if !table.IsNull(amount) {
			thinnest = min(thinnest, diameter[row])
		}
	}
	isZero := in.EmptyAmounts == "zero"
	for _, s := range samples {
		// Trees below a limit of diameter are expected to lack a volume.
		isGap := func(t tree) bool {
			return table.IsNull(amounts[t.row]) && (!isZero || diameter[t.row] >= thinnest)
		}
		in.warnOfGaps(column, s, isGap)
	}
	if !isZero {
		return amounts
	}

	filled := slices.Clone(amounts)
	for _, s := range samples {
		for _, list := range [][]tree{s.live, s.dead} {
			if (quantity{amounts: amounts}).isKnownFor(list) {
				for _, t := range list {
					filled[t.row] = treelist.OrElse(filled[t.row], 0)
				}
			}
		}
	}
	return filled
}

func (in *inputs) warnOfGaps(column string, s *sample, isGap func(tree) bool) {
	first := slices.IndexFunc(s.live, isGap)
	if first < 0 {
		return
	}
	gaps := 0
	for _, t := range s.live {
		if isGap(t) {
			gaps++
		}
	}
	consequence := "The totals that include them are NULL. Fill it in, add the stage tree_biomass, or set " +
		key + ".empty_amounts to zero."
	if in.EmptyAmounts == "zero" {
		consequence = "They count as zero, though trees as thin have a figure."
	}
	at := stage.FaultAt(in.trees, int(s.live[first].row), column, "")
	in.c.Warn("trees_without_amount", "%d of %d live trees of the inventory %s have no %s, such as that at %s:%d. %s",
		gaps, len(s.live), s.name, column, at.File, at.Line, consequence)
}

// checkVolumes refuses volumes that cannot be the run's inventory.
func (in *inputs) checkVolumes(volume quantity, samples []*sample) {
	for _, s := range samples {
		lacks := func(t tree) bool { return volume.amounts == nil || table.IsNull(volume.amounts[t.row]) }
		if i := slices.IndexFunc(s.live, lacks); i >= 0 {
			in.faults.Add(stage.FaultAt(in.trees, int(s.live[i].row), "volume_m3",
				"is missing, and the inventory %s needs the volume of every live tree", s.name).
				WithHint("give it, add the stage tree_biomass, or set %s.empty_amounts to zero", key))
		}
	}
	summary := in.c.Table("plot_summary")
	if summary == nil || in.VolumeKind == "" || in.trees.Filled("volume_m3") {
		return
	}
	if kind := summary.Texts("volume_kind").At(0); kind != "" && kind != in.VolumeKind {
		f := fault.Newf("is %s, but the trees' volume equations give %s", in.VolumeKind, kind)
		f.Column = "stages.biomass.volume"
		in.faults.Add(f.WithHint("set it to %s", kind))
	}
}

// firstGiven returns the values, with the fallback's where they are NULL. Either may be nil.
func firstGiven(values, fallback []float64) []float64 {
	if values == nil {
		return fallback
	}
	if fallback == nil {
		return values
	}
	merged := make([]float64, len(values))
	for i := range merged {
		merged[i] = treelist.OrElse(values[i], fallback[i])
	}
	return merged
}

// scaled returns the values times a factor, or nil for nil.
func scaled(values []float64, factor float64) []float64 {
	products := slices.Clone(values)
	for i := range products {
		products[i] *= factor
	}
	return products
}

// added returns the sums of two columns, or nil if either is.
func added(a, b []float64) []float64 {
	if a == nil || b == nil {
		return nil
	}
	sums := slices.Clone(a)
	for i := range sums {
		sums[i] += b[i]
	}
	return sums
}
