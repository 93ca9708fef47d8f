package stage

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// AgeOf returns the stand age that an age class stands for: the middle of
// 21-40 or <20, the next round ten after 141+ or >140, and 0 for treeless land.
// The class may be in words, as in "21 to 40 years". It is NaN for any other name.
func AgeOf(class string) float64 {
	if class == Treeless {
		return 0
	}
	from, to := AgeRange(class)
	if math.IsInf(to, 1) {
		return math.Floor(from/10)*10 + 10
	}
	return (from + to) / 2
}

// AgesOverlap reports whether two age classes have more than a boundary in common.
// A class that gives no range overlaps none.
func AgesOverlap(a, b string) bool {
	from, to := AgeRange(a)
	otherFrom, otherTo := AgeRange(b)
	return max(from, otherFrom) < min(to, otherTo)
}

// The words of age classes in the languages of Europe's inventories, and Eurostat's codes such as Y_GE141.
var (
	yearWords = strings.Fields("a y yr yrs year years old age aged j jahr jahre jahren jährig v vuotta vuotiaat år " +
		"an ans año años ano anos anni jaar lat lata let rokov év aastat gadi metai ani лет года років 年 年生")
	rangeWords = strings.Fields("to bis à a al till til tot do до kuni līdz iki até")
	belowWords = strings.Fields("under below less younger up upto lt le unter weniger alle enintään högst yngre " +
		"moins jusqu menos menor hasta meno fino até onder poniżej pod alla kuni līdz iki sub менее 以下 未満 " +
		"to bis till til tot do до")
	aboveWords = strings.Fields("over above more older plus gt ge über ueber ab mehr älter yli vähintään över " +
		"äldre eldre ældre más mas mayor mais oltre più boven ouder meer powyżej ponad więcej nad více üle " +
		"virs peste felett более старше свыше 以上")
	// otherWords show that the numbers are no ages, or turn their meaning round.
	otherWords = strings.Fields("cm mm m dbh inch inches ha not no nicht ei не")
)

// ageClassForm matches one or two numbers, and what stands before, between and after them.
var ageClassForm = regexp.MustCompile(`^(\D*)(\d+)(?:(\D+)(\d+))?(\D*)$`)

// rangeSigns stand between the ends of a range, or beside its only end.
var rangeSigns = []string{"-", "–", "—", "−", "‐", "‑", "..", "…", "~", "～", "_"}

// AgeRange returns the first and the last age in the name of an age class. The last is +Inf for an open
// class such as 141+, and both are NaN for a name that gives no ages.
func AgeRange(class string) (from, to float64) {
	// A class may have a number of its own, as in "2 (21-40)".
	if _, inner, found := strings.Cut(class, "("); found && strings.ContainsAny(inner, "0123456789") {
		class = strings.TrimSuffix(inner, ")")
	}
	match := ageClassForm.FindStringSubmatch(strings.ToLower(class))
	if match == nil {
		return math.NaN(), math.NaN()
	}
	before := strings.TrimSpace(match[1])
	between := match[3]
	after := strings.TrimSpace(match[5])
	words := wordsIn(before + " " + between + " " + after)
	first, _ := strconv.ParseFloat(match[2], 64)
	last, _ := strconv.ParseFloat(match[4], 64)
	switch {
	case hasAny(words, otherWords):
		return math.NaN(), math.NaN()
	case between == "":
		return openRange(first, before, after, words)
	case isAgeRange(first, last, between, words):
		return first, last
	}
	return math.NaN(), math.NaN()
}

// isAgeRange reports whether two numbers are the ends of a range of ages. Among words
// that are not known they must look like it, which those of "class 1-2" do not.
func isAgeRange(first, last float64, between string, words []string) bool {
	const (
		narrowest = 4
		oldest    = 1000
	)
	hasSign := slices.ContainsFunc(rangeSigns, func(sign string) bool { return strings.Contains(between, sign) })
	if !hasSign && len(wordsIn(between)) == 0 {
		return false
	}
	return allAmong(words, yearWords, rangeWords) || last-first >= narrowest && last < oldest
}

// openRange reads a class of one number: all ages below it, all above it, or that age alone.
func openRange(age float64, before, after string, words []string) (from, to float64) {
	hasSign := func(text string) bool {
		return slices.ContainsFunc(rangeSigns, func(sign string) bool {
			return sign != "_" && strings.HasPrefix(text, sign)
		})
	}
	onlyYears := allAmong(words, yearWords)
	// The dash of "35-year" joins two words, and that of "141- years" does not.
	endsOpen := hasSign(after) && len(wordsIn(strings.Fields(after)[0])) == 0
	switch {
	case hasAny(wordsIn(after), []string{"up"}):
		return age, math.Inf(1)
	case strings.ContainsAny(before, "<≤"), hasAny(words, belowWords), onlyYears && hasSign(before):
		return 0, age
	case strings.ContainsAny(before, ">≥+"), strings.ContainsAny(after, "+<"), hasAny(words, aboveWords),
		onlyYears && endsOpen:
		return age, math.Inf(1)
	case onlyYears && before != "a": // A1 is a code
		return age, age
	}
	return math.NaN(), math.NaN()
}

func wordsIn(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

func hasAny(words, list []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(list, word) })
}

func allAmong(words []string, lists ...[]string) bool {
	for _, word := range words {
		if !slices.ContainsFunc(lists, func(list []string) bool { return slices.Contains(list, word) }) {
			return false
		}
	}
	return true
}
