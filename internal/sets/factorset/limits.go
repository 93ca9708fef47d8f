package factorset

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
)

// The quantities that a set may be valid for a range of.
const (
	Ages    = "age"
	Volumes = "volume"
	Years   = "year"
)

// Limit is a range outside which a set was not made to be used.
type Limit struct {
	Set, Of string
	Range   Range

	program *program
	inUse   Range // the years in which the program has a part
}

// String writes "lehtonen2004 (stands of 10 to 150 years)".
func (l Limit) String() string {
	return fmt.Sprintf("%s (%s)", l.Set, rangeInWords(l.Of, l.Range))
}

func rangeInWords(of string, r Range) string {
	formats := map[string]string{Ages: "ages %s", Volumes: "%s m3/ha", Years: "years %s"}
	return fmt.Sprintf(formats[of], r)
}

// Excludes reports whether the set is used for the stand, and outside its range.
func (l *Limit) Excludes(s Stand) bool {
	switch {
	case l.inUse.Excludes(float64(s.Year)):
		return false
	case l.Of == Ages:
		return l.Range.Excludes(s.Age)
	case l.Of == Volumes:
		return l.Range.Excludes(s.VolumePerHa * l.program.expansion(classRule{}, s.Age, s.VolumePerHa))
	}
	return l.Range.Excludes(float64(s.Year))
}

// MayExclude is a quick test that is false only if no year of the history is excluded.
func (l *Limit) MayExclude(h *History) bool {
	switch {
	case l.Of == Ages:
		return l.excludesAny(h.Age)
	case l.Of == Volumes && len(l.program.volumeSteps) == 0:
		return l.excludesAny(h.VolumePerHa)
	}
	return true
}

func (l *Limit) excludesAny(values []float64) bool {
	allowed := l.Range
	for _, v := range values {
		if allowed.Excludes(v) {
			return true
		}
	}
	return false
}

// findLimits lists the ranges of each era's sets.
func (e *Evaluator) findLimits() {
	for i, era := range e.eras {
		first := len(e.Limits)
		inUse := e.yearsOf(i)
		era.each(func(row *entry) {
			for _, l := range []Limit{{Of: Ages, Range: row.ages}, {Of: Volumes, Range: row.volumes}} {
				l.Set = row.rows[0].Set
				l.program = era.program
				l.inUse = inUse
				ofEra := e.Limits[first:]
				known := slices.IndexFunc(ofEra, func(other Limit) bool {
					return other.Set == l.Set && other.Of == l.Of
				})
				if known >= 0 {
					ofEra[known].Range = ofEra[known].Range.Intersect(l.Range)
				} else if l.Range != unlimited {
					e.Limits = append(e.Limits, l)
				}
			}
		})
		if e.splice != Interpolate && era.years != unlimited {
			e.Limits = append(e.Limits, Limit{Set: era.name, Of: Years, Range: era.years, inUse: inUse})
		}
	}
	// Interpolation covers the years between the periods.
	oldest := e.eras[0]
	latest := e.eras[len(e.eras)-1]
	years := Range{Min: oldest.years.Min, Max: latest.years.Max}
	if e.splice == Interpolate && years != unlimited {
		names := distinct(e.eras, func(e era) string { return e.name })
		e.Limits = append(e.Limits, Limit{
			Set:   strings.Join(names, ", then "),
			Of:    Years,
			Range: years,
			inUse: unlimited,
		})
	}
}

// yearsOf returns the years in which an era has any weight.
func (e *Evaluator) yearsOf(i int) Range {
	years := unlimited
	if i > 0 {
		years.Min = e.eras[i].years.Min
		if e.splice == Interpolate {
			years.Min = math.Floor(e.eras[i-1].middle) + 1
		}
	}
	if i < len(e.eras)-1 {
		years.Max = e.eras[i+1].years.Min - 1
		if e.splice == Interpolate {
			years.Max = math.Ceil(e.eras[i+1].middle) - 1
		}
	}
	return years
}

// findTreatedAs lists the names under which the factors know the subject.
func (e *Evaluator) findTreatedAs(s coefficient.Subject) {
	for _, era := range e.eras {
		for _, t := range era.terms {
			where := t.knots[0].rows[0].Where
			for _, column := range stratumColumns {
				isAnother := where[column] != "" && where[column] != s.Is[column]
				name := column + " " + where[column]
				if isAnother && !slices.Contains(e.TreatedAs, name) {
					e.TreatedAs = append(e.TreatedAs, name)
				}
			}
		}
	}
}

// Lacks names the compartments that the factors leave out.
func (e *Evaluator) Lacks() []string { return namesOf((^extentOf(e.gives)).compartments()) }

// Exceptions returns the rows of a user's files that have a more general rival,
// which takes their place without a word if their names match no stratum.
func (b *Binder) Exceptions() []*coefficient.Row {
	var rows []*coefficient.Row
	for set, roles := range b.roles {
		for _, r := range roles {
			least := math.MaxInt
			for _, e := range r.entries {
				least = min(least, len(e.rows[0].Where))
			}
			for _, e := range r.entries {
				row := e.rows[0]
				if load.IsFile(set) && len(row.Where) > least && row.Where["use"] == "" {
					rows = append(rows, row)
				}
			}
		}
	}
	return rows
}
