package yasso

import (
	"errors"
	"fmt"
	"math"
)

// The later versions have four pools that exchange carbon, and humus.
const (
	awenNames = "AWEN"
	humus     = 4
	awenPools = 5
)

// response is how decay follows climate: the mean of exp(beta1·T + beta2·T²)
// over the year, times 1 − exp(gamma·P) with P in metres (Tuomi et al. 2009).
type response struct{ beta1, beta2, gamma float64 }

// awen is Yasso07, Yasso15 or Yasso20. They differ only in how climate acts.
type awen struct {
	version       Version
	alpha         [awenPools]float64
	share         [4][4]float64 // [to][from]
	pH            float64
	responses     [3]response // of A, W and E; of N; of H. Yasso07 has only the first.
	phi1, phi2, r float64
}

func (m *awen) Pools() []string { return []string{"A", "W", "E", "N", "H"} }

func (m *awen) Parameters() []Parameter {
	var all []Parameter
	for i, pool := range m.Pools() {
		all = append(all, Parameter{"alpha_" + pool, &m.alpha[i]})
	}
	for to := range 4 {
		for from := range 4 {
			if from != to {
				name := "p_" + awenNames[from:from+1] + awenNames[to:to+1]
				all = append(all, Parameter{name, &m.share[to][from]})
			}
		}
	}
	all = append(all, Parameter{"p_H", &m.pH})
	for i, suffix := range []string{"", "_N", "_H"} {
		if i > 0 && m.version == Yasso07 {
			break
		}
		r := &m.responses[i]
		all = append(all,
			Parameter{"beta1" + suffix, &r.beta1},
			Parameter{"beta2" + suffix, &r.beta2},
			Parameter{"gamma" + suffix, &r.gamma},
		)
	}
	return append(all, Parameter{"phi1", &m.phi1}, Parameter{"phi2", &m.phi2}, Parameter{"r", &m.r})
}

// shareSlack lets through shares that exceed one by rounding, as those of the
// released Yasso20 do by 0.0042.
const shareSlack = 0.01

func (m *awen) Validate() error {
	faults := checkRanges(m.Parameters(), m.version.spec())
	for from := range 4 {
		sum := m.pH
		for to := range 4 {
			sum += m.share[to][from]
		}
		if sum > 1+shareSlack {
			err := fmt.Errorf("the shares p_%c* and p_H sum to %.4g, so decay would make carbon", awenNames[from], sum)
			faults = append(faults, err)
		}
	}
	return errors.Join(faults...)
}

// The means of a unit sine wave over the four bands in which it spends a
// quarter of the year each are ±inner and ±outer.
const (
	outerBand = 4 / math.Pi / math.Sqrt2
	innerBand = 4/math.Pi - outerBand
)

// climateFactors returns the multipliers of A, W and E; of N; and of H.
func (m *awen) climateFactors(c *Climate) (awe, n, h float64) {
	temperatures := c.Monthly[:]
	if m.version != Yasso20 {
		mean := c.MeanTemperature
		a := c.Amplitude
		temperatures = []float64{mean - outerBand*a, mean - innerBand*a, mean + innerBand*a, mean + outerBand*a}
	}
	responses := m.responses[:]
	if m.version == Yasso07 {
		responses = responses[:1]
	}
	var factors [3]float64
	respond(&factors, responses, temperatures, c.Precipitation/1000)
	if m.version == Yasso07 {
		return factors[0], factors[0], factors[0]
	}
	return factors[0], factors[1], factors[2]
}

// sizeFactor slows the decay of wood (Tuomi et al. 2011). The polynomial dips
// below one for thin wood, and in Yasso20 below zero, where wood decays like leaves.
func (m *awen) sizeFactor(diameter float64) float64 {
	q := 1 + m.phi1*diameter + m.phi2*diameter*diameter
	if q <= 1 {
		return 1
	}
	return math.Exp(-m.r * math.Log(q))
}

// matrix sets a to M, and returns the fastest rate of loss.
func (m *awen) matrix(a *block, site *Site) float64 {
	awe, n, h := m.climateFactors(&site.Climate)
	return m.rates(a, awe, n, h, m.sizeFactor(site.Diameter), site.Leaching*site.Precipitation/1000)
}

// rates is matrix for given factors of climate and size.
func (m *awen) rates(a *block, awe, n, h, size, leached float64) float64 {
	k0 := m.alpha[0] * awe * size
	k1 := m.alpha[1] * awe * size
	k2 := m.alpha[2] * awe * size
	k3 := m.alpha[3] * n * size

	s := &m.share
	a.rows[0] = [4]float64{leached - k0, s[0][1] * k1, s[0][2] * k2, s[0][3] * k3}
	a.rows[1] = [4]float64{s[1][0] * k0, leached - k1, s[1][2] * k2, s[1][3] * k3}
	a.rows[2] = [4]float64{s[2][0] * k0, s[2][1] * k1, leached - k2, s[2][3] * k3}
	a.rows[3] = [4]float64{s[3][0] * k0, s[3][1] * k1, s[3][2] * k2, leached - k3}
	a.rows[humus] = [4]float64{m.pH * k0, m.pH * k1, m.pH * k2, m.pH * k3}
	a.corner = -m.alpha[humus] * h
	return max(k0, k1, k2, k3, -a.corner) + math.Abs(leached)
}

func (m *awen) flow(f *flow, site *Site, years float64) {
	checkYears(years)
	var a block
	f.set(&a, m.matrix(&a, site), years)
}

// set makes f the step of a matrix, whose fastest rate of loss is given.
func (f *flow) set(a *block, fastest, years float64) {
	doublings, short := halvings(fastest*years, years)
	integrate(f, a, short, doublings)
}

func (m *awen) Step(pools, litter []float64, site *Site, years float64) {
	checkLengths(awenPools, pools, litter)
	var f flow
	m.flow(&f, site, years)
	x0 := pools[0]
	x1 := pools[1]
	x2 := pools[2]
	x3 := pools[3]
	x4 := pools[humus]
	b0 := litter[0]
	b1 := litter[1]
	b2 := litter[2]
	b3 := litter[3]
	for i := range awenPools {
		e := &f.kept.rows[i]
		j := &f.added.rows[i]
		pools[i] = (e[0]*x0 + e[1]*x1) + (e[2]*x2 + e[3]*x3) + ((j[0]*b0 + j[1]*b1) + (j[2]*b2 + j[3]*b3))
	}
	pools[humus] += f.kept.corner*x4 + f.added.corner*litter[humus]
}

func (m *awen) Propagator(site *Site, years float64) Propagator {
	var f flow
	m.flow(&f, site, years)
	p := Propagator{pools: awenPools}
	for i := range awenPools {
		copy(p.kept[i][:], f.kept.rows[i][:])
		copy(p.added[i][:], f.added.rows[i][:])
	}
	p.kept[humus][humus] = f.kept.corner
	p.added[humus][humus] = f.added.corner
	return p
}

// SteadyState solves M x = −b by elimination. No pool hands on more than it
// loses, so no pivoting is needed, and a pivot that is not negative marks a
// pool or a loop of pools that never empties.
func (m *awen) SteadyState(pools, litter []float64, site *Site) error {
	checkLengths(awenPools, pools, litter)
	var a block
	m.matrix(&a, site)
	x := [awenPools]float64(litter)

	// Eliminate each pool from the equations below it.
	for p := range 4 {
		if a.rows[p][p] >= 0 {
			continue
		}
		for i := p + 1; i < awenPools; i++ {
			share := -a.rows[i][p] / a.rows[p][p]
			for j := p + 1; j < 4; j++ {
				a.rows[i][j] += share * a.rows[p][j]
			}
			x[i] += share * x[p]
		}
	}

	// Substitute back, from humus up.
	for p := humus; p >= 0; p-- {
		pivot := a.corner
		if p < humus {
			pivot = a.rows[p][p]
			for j := p + 1; j < 4; j++ {
				x[p] += a.rows[p][j] * x[j]
			}
		}
		if x[p] == 0 {
			continue
		}
		if !(pivot < 0) {
			return ErrNoSteadyState
		}
		x[p] /= -pivot
	}
	copy(pools, x[:])
	return nil
}
