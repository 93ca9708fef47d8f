package uncertainty

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
)

// model maps independent standard normal deviates to the values of the uncertain
// variables. It does not change once it is made.
type model struct {
	*builder
	deviates []deviate
	// uncertain lists the variables that have errors.
	uncertain []uncertainVariable
}

// deviate is an independent source of error.
type deviate struct {
	stream       montecarlo.Stream
	group, label string
	// ofInput tells activity data from factors, in the IPCC's terms.
	ofInput bool
	// link is the first stage that it reaches.
	link int
	// effects has the variables that it is the error of.
	effects []effect
}

// uncertainVariable repeats what a draw needs of a variable, so that draws read memory in order.
type uncertainVariable struct {
	*variable
	value   float64
	limits  montecarlo.Limits
	link    int
	isShare bool
	// terms has those that add before those that scale.
	terms []term
}

func newModel(d *design, c *stage.Context) (*model, error) {
	b, err := gather(d, c)
	if err != nil {
		return nil, err
	}
	return b.model(), nil
}

// model numbers the deviates and the variables of the declarations.
func (b *builder) model() *model {
	m := &model{builder: b}
	deviateOf := map[string]int{}
	variableOf := map[*variable]int{}
	for _, declared := range b.declarations {
		for i := range declared.terms {
			t := &declared.terms[i]
			for j := range t.loads {
				m.addLoad(declared, t, &t.loads[j], deviateOf)
			}
			m.addTerm(t, variableOf)
		}
	}

	m.keyStreams()
	for _, u := range m.uncertain {
		slices.SortStableFunc(u.terms, func(a, b term) int {
			return cmp.Or(compareBools(a.scales, b.scales),
				cmp.Compare(m.deviates[a.loads[0].deviate].stream, m.deviates[b.loads[0].deviate].stream))
		})
	}
	return m
}

// addLoad gives a loading its deviate, which is new unless positions has the loading's key.
func (m *model) addLoad(declared *declaration, t *term, l *loading, positions map[string]int) {
	position, known := positions[l.key]
	if !known {
		position = len(m.deviates)
		positions[l.key] = position
		m.deviates = append(m.deviates, deviate{
			group:   declared.group,
			label:   l.label,
			ofInput: t.variable.coefficient == nil,
			link:    t.variable.link,
		})
	}
	l.deviate = position
	d := &m.deviates[position]
	d.link = min(d.link, t.variable.link)
	if !l.borrowed {
		d.effects = append(d.effects, newEffect(declared, t, l))
	}
}

// addTerm adds a term to its variable, which is new unless positions has it.
func (m *model) addTerm(t *term, positions map[*variable]int) {
	v := t.variable
	position, known := positions[v]
	if !known {
		position = len(m.uncertain)
		positions[v] = position
		m.uncertain = append(m.uncertain, uncertainVariable{
			variable: v,
			value:    v.value,
			limits:   v.limits,
			link:     v.link,
			isShare:  v.place == shares,
		})
	}
	m.uncertain[position].terms = append(m.uncertain[position].terms, *t)
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// mostAttempts bounds how often a draw is repeated because no forest could be so.
const mostAttempts = 64

// draw fills z with the deviates of one attempt at a draw.
func (m *model) draw(z []float64, draw, attempt int) {
	for i := range m.deviates {
		z[i] = m.deviates[i].stream.Normal(uint64(draw)*mostAttempts + uint64(attempt))
	}
}
