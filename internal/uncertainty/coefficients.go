package uncertainty

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
)

// dateColumns tell apart the rows that one factor has for different years.
var dateColumns = []string{"year", "first_year", "last_year"}

// coefficientVariables returns the coefficients that the stages use.
func coefficientVariables(ch *stage.Chain) (used []*variable) {
	for i, l := range ch.Links {
		rows := l.Context.Coefficients
		variables := make([]*variable, len(rows))
		for row := range rows {
			variables[row] = newCoefficientVariable(l.Stage, &rows[row])
			variables[row].link = i
			variables[row].row = row
		}
		joinTwins(variables)
		readLines(variables)
		variables = filter(variables, func(v *variable) bool { return v.coefficient.Used })
		distinguishSets(variables)
		used = append(used, variables...)
	}
	slices.SortStableFunc(used, compareVariables)
	return used
}

func newCoefficientVariable(s *stage.Stage, r *coefficient.Row) *variable {
	v := &variable{
		place:       s.Name,
		name:        r.Parameter,
		identity:    coefficient.Where{"stage": s.Name},
		value:       r.Value,
		limits:      coefficientLimits(r),
		coefficient: r,
		fileSD:      r.SD,
		fileShape:   montecarlo.Shape(r.Distribution),
	}
	maps.Copy(v.identity, r.Where)
	for part := range strings.SplitSeq(r.Variant, ", ") {
		if name, value, ok := strings.Cut(part, "="); ok && v.identity[name] == "" {
			v.identity[name] = value
			v.variant = append(v.variant, name)
		} else if part != "" {
			v.identity["variant"] = r.Variant
		}
	}
	v.is = maps.Clone(v.identity)
	v.is["set"] = r.Set
	v.is["status"] = r.Status
	if r.Variant != "" {
		v.is["variant"] = r.Variant
	}
	return v
}

// joinTwins gives one identity to the coefficients that one number of a file stands for.
func joinTwins(variables []*variable) {
	lines := map[[3]string][]*variable{}
	for _, v := range variables {
		r := v.coefficient
		line := [3]string{r.Set, r.ErrorGroup, r.Parameter}
		if r.ErrorGroup == "" || r.Correlation != 1 {
			line[1] = fmt.Sprint("row ", v.row)
		}
		lines[line] = append(lines[line], v)
	}
	for _, twins := range lines {
		first := slices.MinFunc(twins, compareVariables).identity
		for _, v := range twins {
			v.identity = first
			v.twins = twins
		}
	}
}

// readLines fills in what each coefficient's line says.
func readLines(variables []*variable) {
	lines := map[string][]*variable{}
	for _, v := range variables {
		r := v.coefficient
		line := fmt.Sprint(r.Set, " ", cmp.Or(r.Line, -1-v.row), " ", r.AppliesTo())
		lines[line] = append(lines[line], v)
	}
	for _, line := range lines {
		lineValues := strings.Join(distinct(line, func(v *variable) string { return fmt.Sprint(v.name, "=", v.value) }),
			" ")
		for _, v := range line {
			v.lineValues = lineValues
		}
	}
}

// distinguishSets adds the set to the identity of a parameter that several sets give.
// A row that repeats another set's, with its numbers and its source, is that same
// variable, and counts to the bundled set or else to the first.
func distinguishSets(variables []*variable) {
	slices.SortStableFunc(variables, func(a, b *variable) int { return compareBools(a.isOfFile(), b.isOfFile()) })
	originals := map[[3]string]string{}
	firstRows := map[string]int{}
	setsOf := map[string][]string{}
	sets := make([]string, len(variables))
	for i, v := range variables {
		if _, known := firstRows[v.coefficient.Set]; !known {
			firstRows[v.coefficient.Set] = i
		}
		same := [3]string{v.address(), v.lineValues, v.citation()}
		sets[i] = cmp.Or(originals[same], v.coefficient.Set)
		originals[same] = sets[i]
		if !slices.Contains(setsOf[v.name], sets[i]) {
			setsOf[v.name] = append(setsOf[v.name], sets[i])
		}
	}
	for i, v := range variables {
		if len(setsOf[v.name]) > 1 {
			v.identity = maps.Clone(v.identity)
			v.identity["set"] = sets[i]
			v.setOrder = firstRows[sets[i]]
		}
	}
}

func (v *variable) isOfFile() bool { return load.IsFile(v.coefficient.Set) }

// citation is the source that a coefficient's row names, if any.
func (v *variable) citation() string {
	if r := v.coefficient; r.Source != r.Set {
		return r.Source
	}
	return ""
}

// hasSourceOf reports whether two coefficients come from one study, as far as can be told.
func (v *variable) hasSourceOf(other *variable) bool {
	sameSet := path.Clean(v.coefficient.Set) == path.Clean(other.coefficient.Set)
	return v.citation() == other.citation() && (sameSet || v.citation() != "" && (v.isOfFile() || other.isOfFile()))
}
