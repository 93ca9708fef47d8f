package uncertainty

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
)

// sampler turns a model's deviates into the values of its variables. It lays the terms of all
// variables end to end, so that a draw reads memory in order, and serves one goroutine.
type sampler struct {
	variables []uncertainVariable
	terms     []flatTerm
	weights   []flatLoading
	marginals montecarlo.Batch
	// sampled lists the terms that take a row of a sample.
	sampled []sampledTerm
	// normals and deviations are scratch, with a number for each term.
	normals, deviations []float64
}

type flatTerm struct {
	// end is where its loads end, and the next term's begin.
	end    int
	sd     float64
	scales bool
}

type flatLoading struct {
	deviate int
	weight  float64
}

type sampledTerm struct {
	position int
	*term
}

func newSampler(variables []uncertainVariable) *sampler {
	s := &sampler{variables: variables}
	for _, u := range variables {
		for i := range u.terms {
			t := &u.terms[i]
			if t.sample == nil {
				s.marginals.Add(len(s.terms), &t.marginal)
			} else {
				s.sampled = append(s.sampled, sampledTerm{len(s.terms), t})
			}
			for _, l := range t.loads {
				s.weights = append(s.weights, flatLoading{l.deviate, l.weight})
			}
			s.terms = append(s.terms, flatTerm{end: len(s.weights), sd: t.marginal.SD, scales: t.scales})
		}
	}
	s.normals = make([]float64, len(s.terms))
	s.deviations = make([]float64, len(s.terms))
	return s
}

// weigh works out each term's standard normal deviate.
func (s *sampler) weigh(z []float64) {
	first := 0
	for i, t := range s.terms {
		sum := 0.0
		for _, l := range s.weights[first:t.end] {
			sum += float64(l.weight * z[l.deviate])
		}
		s.normals[i] = sum
		first = t.end
	}
}

// values fills in the variables for the deviates z, and counts those that several
// errors together took beyond a limit, where they are clamped.
func (s *sampler) values(values, z []float64) (clamped int) {
	s.weigh(z)
	s.marginals.Deviations(s.deviations, s.normals)
	for _, t := range s.sampled {
		row := int(distuv.UnitNormal.CDF(z[t.loads[0].deviate]) * float64(len(t.sample)))
		s.deviations[t.position] = t.sample[min(row, len(t.sample)-1)] - t.variable.value
	}

	at := 0
	for i := range s.variables {
		u := &s.variables[i]
		v := u.value
		for end := at + len(u.terms); at < end; at++ {
			if s.terms[at].scales {
				v += float64(s.deviations[at] * (v / u.value))
			} else {
				v += s.deviations[at]
			}
		}
		values[i] = u.limits.Clamp(v)
		if math.Abs(values[i]-v) > 1e-9*math.Abs(u.value) {
			clamped++
		}
	}
	return clamped
}

// step is the fraction of a standard deviation over which slopes are measured.
const step = 1e-3

// nudge fills in the variables a small step along z, by the errors' covariance alone.
func (s *sampler) nudge(values, z []float64) {
	s.weigh(z)
	at := 0
	for i := range s.variables {
		u := &s.variables[i]
		v := u.value
		for end := at + len(u.terms); at < end; at++ {
			v += float64(step * s.terms[at].sd * s.normals[at])
		}
		values[i] = u.limits.Clamp(v)
	}
}
