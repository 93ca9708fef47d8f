package read

import (
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// breakdown is a table's amounts by the labels of one column, in the order of the file.
// It does the arithmetic of finding a label that is the sum of others.
type breakdown struct {
	names []string
	// figures holds, for each label, a figure for each amount of each group of rows that differ
	// only in this column. It is NULL where the label has none.
	figures [][]float64
	// steps holds, for each amount, the power of ten that its figures are rounded to.
	steps []float64
	// counts holds, for each position in figures, the number of labels that have a figure there.
	counts []int
}

// match says how well a label agrees with the sum of others.
type match struct {
	whole int
	parts []int
	// bits measures how unlikely the agreement is by chance: each bit halves the odds.
	bits float64
	// proportions counts the sums that hold in different proportions, up to a few.
	proportions int
	// gaps is set if the label has figures that the parts do not make up, as where one of them is missing.
	gaps bool
	// near is set if the sums miss by no more than published totals may.
	near bool
	// exact counts the different totals that the parts make up to the last digit, up to a few.
	exact int
}

func isMultiple(v, step float64) bool { return math.Abs(v/step-math.Round(v/step)) < 1e-6 }

// survey works out how each amount is rounded, and where the labels have figures.
func (d *breakdown) survey(amounts int) {
	const finest = 1e-9
	d.steps = slices.Repeat([]float64{1e9}, amounts)
	d.counts = make([]int, len(d.figures[0]))
	for _, figures := range d.figures {
		for i, v := range figures {
			if !table.IsNull(v) {
				d.counts[i]++
			}
			step := &d.steps[i%amounts]
			for v > 0 && *step > finest && (v < *step/2 || !isMultiple(v, *step)) {
				*step /= 10
			}
		}
	}
}

// slack is how far a sum of so many parts may be from its total: by rounding, or a little
// more where the total was estimated on its own.
func (d *breakdown) slack(at, parts int, total float64) float64 {
	const leeway = 0.002
	return d.steps[at%len(d.steps)]*float64(parts+1)/2 + leeway*total
}

// sum adds the parts' figures at a position, and counts those that have one.
func (d *breakdown) sum(parts []int, at int) (sum float64, count int) {
	for _, part := range parts {
		if v := d.figures[part][at]; !table.IsNull(v) {
			sum += v
			count++
		}
	}
	return sum, count
}

// compare reports whether a label is the sum of the parts, within rounding, wherever they stand together.
func (d *breakdown) compare(whole int, parts []int) (match, bool) {
	const (
		enough    = 8 // proportions
		closeness = 0.003
		// A misprint does not hide a total, if this many sums hold for each that fails.
		rightPerWrong = 5
	)
	m := match{whole: whole}
	var shares, exact []float64
	var all, missed float64
	agreeing := 0
	short := 0
	wrong := 0
	for at, total := range d.figures[whole] {
		if table.IsNull(total) {
			continue
		}
		sum, count := d.sum(parts, at)
		miss := math.Abs(sum - total)
		if miss > d.slack(at, count, total) {
			m.gaps = true
			if count == len(parts) || sum > total {
				wrong++
			} else if count > 0 {
				short++
			}
			if wrong > 1+agreeing/rightPerWrong {
				return m, false
			}
			continue
		}
		agreeing++
		all += total
		missed += miss

		// Sums in the same proportions, as of fixed shares, are one coincidence and not many.
		largest := 0.0
		for _, part := range parts {
			if v := d.figures[part][at]; v > largest {
				largest = v
			}
		}
		if largest == 0 || largest >= total || len(shares) == enough {
			continue
		}
		if miss <= 1e-9*total && len(exact) < enough && !slices.Contains(exact, total) {
			exact = append(exact, total)
		}
		share := largest / total
		blur := max(closeness, miss/total)
		if !slices.ContainsFunc(shares, func(seen float64) bool { return math.Abs(seen-share) < blur }) {
			shares = append(shares, share)
			m.bits += max(0, math.Log2((total-largest)*2/(d.grain(parts, at, total)+4*miss)))
		}
	}
	m.parts = slices.Clone(parts)
	m.proportions = len(shares)
	m.exact = len(exact)
	m.near = missed <= tolerance*all
	return m, all > 0 && short < agreeing && wrong*rightPerWrong <= agreeing
}

// grain returns the greatest common divisor of the parts' figures, also if they were rounded after a
// split by round shares. Round figures add up by chance more often.
func (d *breakdown) grain(parts []int, at int, total float64) float64 {
	const wholePercents = 50 // a label that equals the sum of others has at most half of all
	step := d.steps[at%len(d.steps)]
	divisor := 0.0
	for _, part := range parts {
		for n := math.Round(d.figures[part][at] / step); n > 0; {
			rest := math.Mod(divisor, n)
			divisor = n
			n = rest
		}
	}
	grain := max(divisor, 1) * step
	// Any small figures are near to some fraction, so fewer are tried for them.
	for n := 2.0; n <= min(wholePercents, math.Sqrt(total/step)/3) && total/n > grain; n++ {
		isOff := func(part int) bool { return math.Abs(math.Remainder(d.figures[part][at], total/n)) > step }
		if !slices.ContainsFunc(parts, isOff) {
			return total / n
		}
	}
	return grain
}

// covers reports whether a label is nowhere less than the sum of the parts, and somewhere stands with them.
func (d *breakdown) covers(whole int, parts []int) bool {
	together := false
	for at, total := range d.figures[whole] {
		sum, count := d.sum(parts, at)
		if sum > total+1e-9*total {
			return false
		}
		together = together || count > 0 && total > 0
	}
	return together
}

// mayHold is a quick form of covers for one part. It looks at a position and at a sample of the others.
func (d *breakdown) mayHold(whole, part, at int) bool {
	const sample = 16
	totals := d.figures[whole]
	figures := d.figures[part]
	together := figures[at] <= totals[at]
	for i := 0; i < len(totals); i += 1 + len(totals)/sample {
		if figures[i] > totals[i] {
			return false
		}
		together = together || figures[i] <= totals[i]
	}
	return together && !(figures[at] > totals[at])
}

// peak returns the position of a label's largest figure among those where most labels have one, or -1.
func (d *breakdown) peak(whole int) int {
	best := -1
	most := 0
	for at, v := range d.figures[whole] {
		count := d.counts[at]
		if v > 0 && (count > most || count == most && best >= 0 && v > d.figures[whole][best]) {
			best = at
			most = count
		}
	}
	return best
}

// neighbours seeks a label's parts where tables put them: all the others, or a run just below or above it.
func (d *breakdown) neighbours(whole int, others []int) (best match, found bool) {
	at := d.peak(whole)
	if at < 0 {
		return best, false
	}
	total := d.figures[whole][at]
	try := func(parts []int, sum float64) {
		if len(parts) < 2 || math.Abs(sum-total) > d.slack(at, len(parts), total) {
			return
		}
		if m, ok := d.compare(whole, parts); ok && (!found || m.bits > best.bits) {
			best = m
			found = true
		}
	}
	sum, _ := d.sum(others, at)
	try(others, sum)
	place, _ := slices.BinarySearch(others, whole)
	above := slices.Clone(others[:place])
	slices.Reverse(above)
	for _, run := range [][]int{others[place:], above} {
		sum = 0
		for n := 1; n <= len(run) && sum <= total; n++ {
			next, _ := d.sum(run[n-1:n], at)
			sum += next
			try(run[:n], sum)
		}
	}
	return best, found
}

// anywhere seeks a label's parts among sets of a few others, and of all but a few, within a
// number of tries. The match's bits are lowered by the tries, since many find something by chance.
func (d *breakdown) anywhere(whole int, others []int, budget int) (best match, found bool) {
	at := d.peak(whole)
	if at < 0 {
		return best, false
	}
	total := d.figures[whole][at]
	others = slices.DeleteFunc(slices.Clone(others), func(other int) bool { return !d.mayHold(whole, other, at) })
	all, _ := d.sum(others, at)
	tries := 0
	try := func(parts []int) {
		if m, ok := d.compare(whole, parts); ok && len(parts) > 1 && (!found || m.bits > best.bits) {
			best = m
			found = true
		}
	}
	var chosen []int
	var choose func(from, left int, sum float64)
	choose = func(from, left int, sum float64) {
		tries++
		if left > 0 {
			for i := from; i <= len(others)-left && tries < budget; i++ {
				next, _ := d.sum(others[i:i+1], at)
				chosen = append(chosen, others[i])
				choose(i+1, left-1, sum+next)
				chosen = chosen[:len(chosen)-1]
			}
			return
		}
		if math.Abs(sum-total) <= d.slack(at, len(chosen), total) {
			try(chosen)
		}
		if math.Abs(all-sum-total) <= d.slack(at, len(others)-len(chosen), total) {
			try(slices.DeleteFunc(slices.Clone(others), func(other int) bool { return slices.Contains(chosen, other) }))
		}
	}
	for size := 0; 2*size <= len(others) && tries < budget && all >= total/2; size++ {
		choose(0, size, 0)
	}
	best.bits -= math.Log2(float64(tries + 1))
	return best, found
}
