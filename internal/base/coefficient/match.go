package coefficient

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// Subject is what a coefficient is sought for.
type Subject struct {
	// Is holds the subject's own attributes.
	Is Where
	// Like holds the names under which a set may know it instead, such as
	// broadleaved for a species named birch. A row for its own name wins.
	Like Where
}

// With returns the subject with one more attribute.
func (s Subject) With(name, value string) Subject {
	is := make(Where, len(s.Is)+1)
	maps.Copy(is, s.Is)
	is[name] = value
	return Subject{Is: is, Like: s.Like}
}

// Meets reports whether the conditions hold for the subject, by its own names or those that it is like.
func (s Subject) Meets(conditions Where) bool { return s.score(conditions) >= 0 }

// score is how specifically the conditions fit the subject, or -1 if they do not.
func (s Subject) score(conditions Where) int {
	score := 0
	for name, value := range conditions {
		score = addCondition(score, value, s.Is[name], s.Like[name])
	}
	return score
}

// addCondition returns a score after one more condition, on an attribute that is one name and like another.
func addCondition(score int, wanted, is, like string) int {
	const perCondition = 100 // any further condition outweighs own names against borrowed ones
	switch {
	case score >= 0 && wanted == is:
		return score + perCondition + 1
	case score >= 0 && wanted == like:
		return score + perCondition
	}
	return -1
}

// condition is the value that one of a matcher's rows wants of an attribute.
type condition struct {
	row   int
	value string
}

// Matcher finds the rows of one parameter that apply to a subject. It remembers
// its answers, so binding many strata costs a lookup each.
type Matcher struct {
	parameter  string
	rows       []*Row
	tested     []string      // the attributes that any row has a condition on
	conditions [][]condition // on each of those
	known      map[string][]*Row
	key        []byte
}

// Matcher returns a matcher over the rows of a parameter in the named set, or in
// any set if set is empty.
func (rows Rows) Matcher(set, parameter string) *Matcher {
	m := &Matcher{parameter: parameter, known: map[string][]*Row{}}
	conditions := map[string][]condition{}
	for i := range rows {
		r := &rows[i]
		if r.Parameter != parameter || set != "" && r.Set != set {
			continue
		}
		for name, value := range r.Where {
			conditions[name] = append(conditions[name], condition{row: len(m.rows), value: value})
		}
		m.rows = append(m.rows, r)
	}
	m.tested = slices.Sorted(maps.Keys(conditions))
	for _, name := range m.tested {
		m.conditions = append(m.conditions, conditions[name])
	}
	return m
}

// Variants returns the most specific rows that apply, one for each variant, and
// marks them as used. It returns none if no row applies, and a fault for a tie.
func (m *Matcher) Variants(s Subject) ([]*Row, error) {
	m.key = m.key[:0]
	for _, name := range m.tested {
		m.key = append(m.key, s.Is[name]...)
		m.key = append(m.key, 0)
		m.key = append(m.key, s.Like[name]...)
		m.key = append(m.key, 0)
	}
	if found, ok := m.known[string(m.key)]; ok {
		return found, nil
	}
	var found []*Row
	best := 0
	for i, score := range m.scores(s) {
		switch r := m.rows[i]; {
		case score > best:
			best = score
			found = []*Row{r}
		case score == best:
			found = append(found, r)
		}
	}
	for i, r := range found {
		for _, other := range found[:i] {
			if r.Variant == other.Variant || !maps.Equal(r.Where, other.Where) {
				return nil, fault.Fault{
					File:   r.File,
					Line:   r.Line,
					Column: m.parameter,
					Problem: fmt.Sprintf("this row (%s) and %s (%s) are equally specific for %s",
						r.Where, other.Place(), other.Where, m.describe(s)),
					Hint: "remove one, or add a row that names both conditions",
				}
			}
		}
		r.Used = true
	}
	m.known[string(m.key)] = found
	return found, nil
}

// scores returns the score of each row for a subject.
func (m *Matcher) scores(s Subject) []int {
	scores := make([]int, len(m.rows))
	for t, name := range m.tested {
		is := s.Is[name]
		like := s.Like[name]
		for _, c := range m.conditions[t] {
			scores[c.row] = addCondition(scores[c.row], c.value, is, like)
		}
	}
	return scores
}

// Find returns the one row that applies. A tie or no match is a fault.
func (m *Matcher) Find(s Subject) (*Row, error) {
	found, err := m.Variants(s)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, m.Missing(s)
	}
	return found[0], nil
}

// Missing returns the fault for a subject that no row applies to. Its Column is
// the attribute whose value the set does not know, if there is one.
func (m *Matcher) Missing(s Subject) fault.Fault {
	set := "the coefficients"
	if len(m.rows) > 0 {
		set = m.rows[0].Set
	}
	for _, name := range slices.Backward(m.tested) { // species before region: it is the likelier slip
		offered := m.Offered(name)
		if name == "compartment" || slices.Contains(offered, s.Is[name]) || slices.Contains(offered, s.Like[name]) {
			continue
		}
		f := fault.Newf("%s has no %s for the %s %q, only for %s",
			set, m.parameter, name, s.Is[name], fault.Names(offered))
		f.Column = name
		f.Hint = unknownNameHint(name, s.Is[name], offered)
		return f
	}
	return fault.Newf("%s has no %s for %s", set, m.parameter, m.describe(s)).WithHint("give a file with a row for it")
}

func unknownNameHint(attribute, name string, offered []string) string {
	takesTreatAs := attribute == "region" || attribute == "species" || attribute == "age_class"
	if !takesTreatAs {
		return fault.Suggest(name, offered)
	}
	correct := "correct the name"
	if best, near := fault.Nearest(name, offered); near {
		correct += fmt.Sprintf(" (%s?)", best)
	}
	if attribute == "species" {
		correct += ", name another set (those called temperate have the trees of central Europe)"
	}
	return fmt.Sprintf("%s, give a file of your own, or say in the config which of those it is like: "+
		"treat_as: [{column: %s, name: %q, as: NAME}]", correct, attribute, name)
}

// Offered lists the values of an attribute that the rows have conditions on.
func (m *Matcher) Offered(attribute string) []string {
	values := map[string]bool{}
	for _, r := range m.rows {
		if v, ok := r.Where[attribute]; ok {
			values[v] = true
		}
	}
	return slices.Sorted(maps.Keys(values))
}

func (m *Matcher) describe(s Subject) string {
	var parts []string
	for _, name := range m.tested {
		parts = append(parts, fmt.Sprintf("%s %q", name, s.Is[name]))
	}
	if parts == nil {
		return "any stratum"
	}
	return strings.Join(parts, ", ")
}
