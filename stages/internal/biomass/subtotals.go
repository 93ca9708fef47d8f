package biomass

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// subtotals sums, for a batch of regions, the volume that each check touches.
// PlanFactorChecks adds up the batches and raises the findings.
func (k *biomassKernel) subtotals(s biomassSettings, finder *factorFinder) *table.Table {
	sums := newFactorSums(k.years)
	k.poolStands()
	whole := sums.of(factorTopic{Code: codeWhole})
	topics := map[[factorUseCount]*factorset.Evaluator]*stratumTopics{}
	for i := range k.strata {
		stratum := &k.strata[i]
		e := stratum.factors[ofStock]
		volume := k.volume.Of(stratum.in)
		t := topics[stratum.factors]
		if t == nil {
			t = newStratumTopics(s, finder, stratum.factors, sums)
			topics[stratum.factors] = t
		}
		floats.Add(whole.volume, volume)
		k.carbon.AddTo(whole.carbon, stratum.out, stratum.out+len(e.Compartments))
		for _, sum := range t.always {
			floats.Add(sum.volume, volume)
		}
		k.setHistory(stratum)
		t.addYears(&k.history, volume, k.age.Of(stratum.in))
		if e.Classes == factorset.HoldClass {
			k.addHeldClasses(stratum, sums.of(factorTopic{Code: codeHeldClass}))
		}
		if stratum.scales != nil {
			k.addScaleChanges(stratum, sums.of(factorTopic{codeChange, byScales}))
		}
		if e.ByYear || isStepped(e) {
			k.addChanges(stratum, sums.of(changeTopic(e, s.Stock.Splice)))
		}
	}
	rows := append(sums.rows(), k.exceptionRows(finder)...)
	subtotals := table.FromStructs("factor_subtotals", rows)
	return subtotals.Take(subtotals.Order("code", "detail", "year"))
}

// exceptionRows says of each row that has a more general rival whether this batch has used it.
func (k *biomassKernel) exceptionRows(finder *factorFinder) (rows []factorCheck) {
	for _, binder := range finder.binders {
		if binder == nil {
			continue
		}
		for _, r := range binder.Exceptions() {
			code := codeUnusedRow
			if r.Used {
				code = codeUsedRow
			}
			rows = append(rows, factorCheck{
				Year:   k.years.First,
				Code:   code,
				Detail: fmt.Sprintf("%s (%s)", r.Place(), r.Where),
			})
		}
	}
	return rows
}

// stratumTopics holds the sums that strata with the same factors add to.
type stratumTopics struct {
	always     []*factorSum
	limits     []*factorset.Limit
	outside    []*factorSum // for each limit
	assumedAge *factorSum
}

func newStratumTopics(
	s biomassSettings, finder *factorFinder, factors [factorUseCount]*factorset.Evaluator, sums *factorSums,
) *stratumTopics {
	t := &stratumTopics{}
	always := func(code, detail string) {
		sum := sums.of(factorTopic{code, detail})
		if !slices.Contains(t.always, sum) {
			t.always = append(t.always, sum)
		}
	}
	if lacks := factors[ofStock].Lacks(); len(lacks) > 0 {
		always(codeMissing, strings.Join(lacks, ", "))
	}
	for use, e := range factors {
		if finder.binders[use] == nil {
			continue
		}
		for _, d := range finder.binders[use].Tolerant {
			always(codeOtherVolume,
				fmt.Sprintf("%s is made for %s, but is given %s", d.Name, d.From.Words(), d.Tolerates.Words()))
		}
		for _, name := range e.TreatedAs {
			always(codeTreatedAs, name)
		}
		if e.Borrowed {
			always(codeBorrowed, s.Stock.Shares.String())
		}
		if e.ByAge {
			t.assumedAge = sums.of(factorTopic{Code: codeAssumedAge})
		}
		for i := range e.Limits {
			l := &e.Limits[i]
			t.limits = append(t.limits, l)
			t.outside = append(t.outside, sums.of(factorTopic{codeOutside, l.String()}))
		}
	}
	return t
}

// addYears adds the years in which a stratum is out of range or has no age.
func (t *stratumTopics) addYears(h *factorset.History, volume, ages []float64) {
	if t.assumedAge != nil && (ages == nil || table.HasNull(ages, table.Null())) {
		for y, v := range volume {
			if ages == nil || table.IsNull(ages[y]) {
				t.assumedAge.volume[y] += v
			}
		}
	}
	for i, l := range t.limits {
		if !l.MayExclude(h) {
			continue
		}
		for y, v := range volume {
			stand := h.Stand(y)
			if l.Excludes(stand) && !t.counted(i, stand) {
				t.outside[i].volume[y] += v
			}
		}
	}
}

// counted reports whether an earlier limit has added the stand to the same sum,
// as when a set serves two periods or uses.
func (t *stratumTopics) counted(i int, stand factorset.Stand) bool {
	for j, l := range t.limits[:i] {
		if t.outside[j] == t.outside[i] && l.Excludes(stand) {
			return true
		}
	}
	return false
}

// addHeldClasses adds the years in which a stratum is outside the class that is held for it.
func (k *biomassKernel) addHeldClasses(s *treeStratum, sum *factorSum) {
	e := s.factors[ofStock]
	k.series.Reset(e, &k.history)
	for y, volume := range k.volume.Of(s.in) {
		if volume > 0 && k.series.LeavesHeldClass(k.history.Stand(y)) {
			sum.volume[y] += volume
		}
	}
}

// isStepped reports whether factors jump from class to class.
func isStepped(e *factorset.Evaluator) bool { return e.Classes == factorset.StepClasses }

func changeTopic(e *factorset.Evaluator, splice string) factorTopic {
	switch {
	case e.ByYear && isStepped(e):
		return factorTopic{codeChange, byDatesAndClasses}
	case isStepped(e):
		return factorTopic{codeChange, byClasses}
	}
	return factorTopic{codeChange, byDates[splice]}
}

// addChanges sets each year's stands against themselves under the factors of
// the year before: those of its date, and of the class that they were then in.
func (k *biomassKernel) addChanges(s *treeStratum, sum *factorSum) {
	e := s.factors[ofStock]
	volume := k.volume.Of(s.in)
	k.series.Reset(e, &k.history)
	carbonAt := func(stand factorset.Stand) float64 {
		var v factorset.Values
		k.series.At(stand, &v)
		k.toCarbon(s, &v, &v)
		return floats.Sum(v[:])
	}
	for y := 1; y < len(volume); y++ {
		now := k.history.Stand(y)
		before := now
		before.Year--
		if isStepped(e) {
			before.VolumePerHa = k.history.VolumePerHa[y-1]
		}
		if volume[y] == 0 || volume[y-1] == 0 {
			continue
		}
		const rounding = 1e-12
		change := carbonAt(now) - carbonAt(before)
		if math.Abs(change) > rounding {
			sum.volume[y] += volume[y]
			sum.carbon[y] += float64(volume[y] * change)
		}
	}
}
