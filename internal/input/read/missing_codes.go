package read

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// largeTable is the number of rows above which a check looks at whole columns, and not at each series.
const largeTable = 100_000

// codeLike is a cell that is written like a code for missing.
type codeLike struct {
	row  int32
	cell string
	// digits counts those of the code.
	digits int
}

var (
	missingCode = regexp.MustCompile(`^(9{2,}|9{3,}[78]|8{3,}|7{4,})$`)
	noMarks     = strings.NewReplacer("-", "", "−", "", ".", "", ",", "", " ", "", "\u00a0", "", "'", "")
)

// notInCode is 1 for the digits that no code has.
var notInCode = [256]uint8{'1': 1, '2': 1, '3': 1, '4': 1, '5': 1, '6': 1}

// mayBeCode is a quick test that few ordinary figures pass.
func mayBeCode(cell string) bool {
	n := len(cell)
	return n > 1 && notInCode[cell[0]]|notInCode[cell[1]]|notInCode[cell[n/2]]|notInCode[cell[n-1]] == 0
}

// rememberCode keeps the place of a figure such as 9999 or -99.9, which is about to be appended.
func (c *binding) rememberCode(cell string) {
	// Each place costs a pass over a table that is not large.
	const (
		most       = 200
		maxOfAKind = 20
	)
	if len(c.codes) == most || strings.ContainsAny(cell, "123456") || strings.Trim(cell, "0.,") == "" {
		return
	}
	digits := noMarks.Replace(cell)
	if whole := strings.TrimRight(cell, "0"); whole != cell {
		if !strings.HasSuffix(whole, ".") && !strings.HasSuffix(whole, ",") {
			return
		}
		digits = noMarks.Replace(whole)
	}
	if !missingCode.MatchString(digits) {
		return
	}
	seen := 0
	for _, code := range c.codes {
		if code.cell == cell {
			seen++
		}
	}
	if seen < maxOfAKind {
		c.codes = append(c.codes, codeLike{int32(len(c.out.Floats)), strings.Clone(cell), len(digits)})
	}
}

// checkMissingCodes warns of figures that are written like a code for missing and stand apart from their kind.
func (b *builder) checkMissingCodes() {
	const manyAmounts = 200 // among which some 99 is bound to be real
	series := slices.DeleteFunc(slices.Clone(b.schema.Key), func(name string) bool {
		return slices.Contains([]string{"year", "month", "inventory", "tree"}, name)
	})
	compare := b.table.Comparer(series...)
	for _, c := range b.bindings {
		values := sampled(b.column(c).Floats)
		settled := map[string]bool{}
		for _, code := range c.codes {
			v := b.column(c).Floats[code.row]
			isCommon := code.digits == 2 && c.isAmount() && len(values) > manyAmounts
			if settled[code.cell] || table.IsNull(v) || isCommon {
				continue
			}
			var peers spread
			if len(b.lines) <= largeTable && b.schema.Index("tree") < 0 {
				peers = spreadOf(values, v, func(row int) bool { return compare(int32(row), code.row) == 0 })
			}
			inSeries := peers.count > 0
			if !inSeries {
				peers = spreadOf(values, v, nil)
				settled[code.cell] = len(b.lines) > largeTable
			}
			if len(b.lines) > largeTable && peers.excludes(v, code.digits, false) { // the sample may lack its like
				peers = spreadOf(b.column(c).Floats, v, nil)
			}
			if !peers.excludes(v, code.digits, inSeries) {
				continue
			}
			settled[code.cell] = true
			b.warnAs("missing_code", "%s is %s%s, among figures from %s to %s; if it is a code for missing, %s",
				c.def.Name, code.cell, b.onLine(code.row), plain(peers.least), plain(peers.most),
				b.hint(`set missing: ["`+code.cell+`"]`, "empty the cell"))
		}
	}
}

// sampled returns the figures, or of a large table a few thousand that are evenly spread.
func sampled(values []float64) []float64 {
	const stride = 251 // a prime, so as not to keep step with the strata
	if len(values) <= largeTable {
		return values
	}
	var sample []float64
	for row := 0; row < len(values); row += stride {
		sample = append(sample, values[row])
	}
	return sample
}

// onLine says where a row is, as the end of a phrase.
func (b *builder) onLine(row int32) string {
	if b.lines[row] == 0 || b.valueColumn >= 0 {
		return " for " + b.describe(row)
	}
	return " on line " + plain(float64(b.lines[row]))
}

// spread is the range of the figures beside a suspect one.
type spread struct {
	least, most float64
	// count is their number, and repeats that of the suspect.
	count, repeats int
}

func spreadOf(values []float64, suspect float64, isPeer func(row int) bool) spread {
	s := spread{least: math.Inf(1), most: math.Inf(-1)}
	for row, v := range values {
		switch {
		case table.IsNull(v) || isPeer != nil && !isPeer(row):
		case v == suspect:
			s.repeats++
		default:
			s.count++
			if v < s.least {
				s.least = v
			}
			if v > s.most {
				s.most = v
			}
		}
	}
	return s
}

// excludes reports whether a figure lies too far out to be one of the others. The fewer
// digits it has, the likelier it is to be real, and the further out it must lie.
func (s spread) excludes(v float64, digits int, inSeries bool) bool {
	size := max(math.Abs(s.least), math.Abs(s.most))
	distance := max(v-s.most, s.least-v)
	switch {
	case s.count == 0 || distance <= 0:
		return false
	case !inSeries && v > 0 && v < s.least: // a small stratum
		return false
	case !inSeries && s.count < 3 && digits < 4:
		return distance > 4*size
	case digits == 2:
		return distance > 1.5*size || v > 0 && v < s.least/4
	}
	isFar := distance > size || v > 0 && v < s.least/3
	isOutOfStep := s.count >= 3 && distance > 2*(s.most-s.least) && distance > size/4
	isHeap := s.repeats >= 3 && s.count >= 3 && distance > size/4
	return isFar || isOutOfStep || isHeap
}
