package read

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// A sum counts as found if its odds by chance are below one in 2 to these powers.
const (
	sureBits     = 13
	possibleBits = 8
	// nameBits is what it adds that the label is named like a total.
	nameBits = 10
)

// search finds the labels of a breakdown that hold others, first by their names and then by their figures alone.
type search struct {
	*breakdown
	// exempt marks the labels that the config lists as parts, and isWhole those found to be sums.
	exempt, isWhole []bool
	// sure lists the sums beyond doubt, and possible those that may be chance or lack some parts.
	sure, possible []match
}

func (s *search) accept(m match) {
	s.sure = append(s.sure, m)
	s.isWhole[m.whole] = true
}

// others lists the labels that are not known to be sums, but for one.
func (s *search) others(whole int) (others []int) {
	for i := range s.names {
		if i != whole && !s.isWhole[i] {
			others = append(others, i)
		}
	}
	return others
}

var (
	// regionCode matches a code such as those of NUTS, and countryCode its highest level.
	regionCode  = regexp.MustCompile(`^[A-Z]{2}[0-9A-Z]{0,3}$`)
	countryCode = regexp.MustCompile(`^[A-Z]{2} [A-Z]{2}\w*\d`)
	subdivision = regexp.MustCompile(`^(?:[,.:/_]| [-–] )`)
	indented    = regexp.MustCompile(`^[-–—.·•>]+ ?\pL`)
)

// children lists, for each label, those whose names go on from its own and from no longer one.
func (s *search) children() [][]int {
	byName := make(map[string]int, len(s.names))
	for i, name := range s.names {
		byName[name] = i
	}
	children := make([][]int, len(s.names))
	for child, name := range s.names {
		for end := min(len(name)-1, maxNesting); end > 0; end-- {
			if parent, found := byName[name[:end]]; found {
				children[parent] = append(children[parent], child)
				break
			}
		}
	}
	return children
}

// byPrefix finds labels such as FI1 beside FI19 and FI1B, or China beside "China, mainland".
func (s *search) byPrefix() {
	var matches []match
	bits := 0.0
	isNamed := false
	for whole, parts := range s.children() {
		if parts == nil || s.exempt[whole] {
			continue
		}
		name := s.names[whole]
		child := s.names[parts[0]]
		next, _ := utf8.DecodeRuneInString(child[len(name):])
		isNested := subdivision.MatchString(child[len(name):]) || countryCode.MatchString(name+" "+child)
		if m, ok := s.compare(whole, parts); ok && m.near {
			matches = append(matches, m)
			bits += m.bits
			// Mere numbering, as of stand 1 and stand 10, tells nothing.
			isTelling := isNested || regionCode.MatchString(name) || !unicode.IsDigit(next) && !unicode.IsLetter(next)
			isNamed = isNamed || isTelling && (len(parts) > 1 || isNested)
		} else if isNested && s.covers(whole, parts) {
			s.possible = append(s.possible, match{whole: whole, parts: parts})
		}
	}
	if isNamed || bits >= sureBits {
		for _, m := range matches {
			s.accept(m)
		}
	}
}

// saysTotal reports whether a name has a word for a total in it, as "Conifers, total" has.
func saysTotal(name string) bool { return wordsFor("total").in(name) || wordsFor("subtotal").in(name) }

// isOfWhich reports whether a label says that it is part of another, as "of which pine" does.
func (s *search) isOfWhich(i int) bool {
	name := plainWords(s.names[i])
	start, end := wordsFor("of_which").find(name)
	if start < 0 {
		return false
	}
	if fold(name[end:]) == "" { // "pine (of which)" is a part, and "conifers, of which" heads some
		return strings.HasSuffix(name[:start], "(")
	}
	before := fold(name[:start])
	return before == "" || slices.ContainsFunc(s.names, func(other string) bool { return fold(other) == before })
}

func (s *search) isMarkedAsPart(i int) bool {
	return s.isOfWhich(i) || indented.MatchString(s.names[i])
}

// unionSuffix holds what may follow the name of a group of countries, as in EU27_2020.
const unionSuffix = "0123456789_- "

// isGenus reports whether a sum is one of conifers, by its name and by that of a part.
func (s *search) isGenus(m match) bool {
	isConifer := func(part int) bool { return wordsFor("conifer").in(s.names[part]) }
	return wordsFor("conifers").has(s.names[m.whole]) && slices.ContainsFunc(m.parts, isConifer)
}

// byFigures finds the labels that equal the sum of others. It goes from the smallest up, so
// that a subtotal is out of the way when the total above it is tried.
func (s *search) byFigures() {
	const tries = 400_000 // for all labels together
	sizes := make([]float64, len(s.names))
	order := make([]int, len(s.names))
	for i, figures := range s.figures {
		order[i] = i
		for _, v := range figures {
			if v > 0 {
				sizes[i] += v
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[a], sizes[b]) })
	allSayTotal := !slices.ContainsFunc(s.names, func(name string) bool { return !saysTotal(name) })
	for _, whole := range order {
		if s.exempt[whole] || s.isWhole[whole] || isProduct(s.names[whole]) {
			continue
		}
		name := s.names[whole]
		isCalledTotal := saysTotal(name) && !allSayTotal
		headsParts := whole+1 < len(s.names) && s.isMarkedAsPart(whole+1) && !s.isMarkedAsPart(whole)
		isNamed := isCalledTotal || headsParts || wordsFor("aggregate").in(name)
		others := s.others(whole)

		m, found := s.neighbours(whole, others)
		if found && m.near && (isCalledTotal || headsParts || isNamed && len(m.parts) == len(others) || s.isGenus(m)) {
			s.accept(m)
			continue
		}
		// Round figures weigh little, but seldom add up side by side in changing proportions.
		isStriking := found && !m.gaps && m.proportions > 1 && m.exact > 2
		m.bits -= math.Log2(float64(len(s.names)))
		if !found || m.bits < sureBits {
			if other, ok := s.anywhere(whole, others, tries/len(s.names)); ok && (!found || other.bits > m.bits) {
				m = other
				found = true
			}
		}
		if isNamed {
			m.bits += nameBits
		}
		switch {
		case found && m.near && m.bits >= sureBits && (m.proportions > 1 || isNamed):
			s.accept(m)
		case found && m.near && (m.bits >= possibleBits || isStriking):
			s.possible = append(s.possible, m)
		case (isCalledTotal || wordsFor("union").has(strings.TrimRight(name, unionSuffix))) &&
			slices.ContainsFunc(others, func(i int) bool { return s.covers(whole, []int{i}) }):
			s.possible = append(s.possible, match{whole: whole})
		}
	}
}

// isClosingRow reports whether the last label is exactly the sum of all before it, in several
// figures, and is not named like them. Fixed shares can do that too, but seldom end in the largest.
func (s *search) isClosingRow() bool {
	last := len(s.names) - 1
	name := s.names[last]
	stem := func(name string) string { return strings.TrimRightFunc(name, unicode.IsDigit) }
	isLikeOthers := len(name) < 3 || stem(name) == stem(s.names[0]) || strings.ContainsAny(name, "0123456789") ||
		strings.Contains(name, " ") && strings.Fields(name)[0] == strings.Fields(s.names[0] + " -")[0]
	isOrdinary := wordsFor("not_total").in(name) || wordsFor("conifer").in(name) || isProduct(name)
	if last < 2 || s.exempt[last] || s.isWhole[last] || isLikeOthers || isOrdinary {
		return false
	}
	others := s.others(last)
	var totals []float64
	for at, total := range s.figures[last] {
		sum, count := s.sum(others, at)
		if count < 2 || !(math.Abs(sum-total) <= 1e-9*total) {
			return false
		}
		totals = append(totals, total)
	}
	slices.Sort(totals)
	return len(slices.Compact(totals)) >= 3
}

// rise reports whether each label is larger than the one before it, and whether by equal steps, as 10, 20 and 30 are.
func (s *search) rise() (rises, evenly bool) {
	at := max(s.peak(len(s.names)-1), 0)
	first := s.figures[0][at]
	evenly = true
	for i := 1; i < len(s.names); i++ {
		step := s.figures[i][at] - s.figures[i-1][at]
		if !(step > 0) {
			return false, false
		}
		evenly = evenly && math.Abs(step-first) <= 1e-9*first
	}
	return true, evenly
}

func (s *search) run() {
	s.byPrefix()
	if len(s.names) <= maxSearchedLabels {
		s.byFigures()
	}
}

func (s *search) describe(m match) string {
	var names []string
	for _, part := range slices.Sorted(slices.Values(m.parts)) {
		names = append(names, strconv.Quote(s.names[part]))
	}
	switch {
	case names == nil:
		return "is named like a total"
	case m.near:
		return "equals the sum of " + fault.Names(names)
	}
	return "seems by its name to include " + fault.Names(names)
}
