package yasso

import (
	"errors"
	"fmt"
	"math"
)

// The original's pools, in an order in which carbon only moves forward.
const (
	fwl = iota
	cwl
	ext
	cel
	lig
	hum1
	hum2
	originalPools
)

// Original is the [Model] that [New] returns for [Yasso05]: Liski et al. 2005,
// Ecological Modelling 189:168. Woody litter waits in a pool of its own (fwl,
// cwl) and passes without loss to extractives, celluloses and lignin-like
// compounds, which non-woody litter enters at once. A share of what decays goes
// on to lignin-like compounds and two pools of humus; the rest is respired.
type Original struct {
	rate                             [originalPools]float64
	pExt, pCel, pLig, pHum1          float64
	sHum1, sHum2                     float64
	nonWoody, fineWoody, coarseWoody [3]float64 // shares of ext, cel and lig
	beta, gamma, tempRef, drought    float64
	usesMean                         bool
}

// Pools names the seven pools.
func (m *Original) Pools() []string {
	return []string{"fwl", "cwl", "ext", "cel", "lig", "hum1", "hum2"}
}

// Parameters lists the rates, shares, litter chemistry and climate coefficients.
func (m *Original) Parameters() []Parameter {
	return []Parameter{
		{"a_fwl", &m.rate[fwl]}, {"a_cwl", &m.rate[cwl]},
		{"k_ext", &m.rate[ext]}, {"k_cel", &m.rate[cel]}, {"k_lig", &m.rate[lig]},
		{"k_hum1", &m.rate[hum1]}, {"k_hum2", &m.rate[hum2]},
		{"p_ext", &m.pExt}, {"p_cel", &m.pCel}, {"p_lig", &m.pLig}, {"p_hum1", &m.pHum1},
		{"s_hum1", &m.sHum1}, {"s_hum2", &m.sHum2},
		{"c_nwl_ext", &m.nonWoody[0]}, {"c_nwl_cel", &m.nonWoody[1]}, {"c_nwl_lig", &m.nonWoody[2]},
		{"c_fwl_ext", &m.fineWoody[0]}, {"c_fwl_cel", &m.fineWoody[1]}, {"c_fwl_lig", &m.fineWoody[2]},
		{"c_cwl_ext", &m.coarseWoody[0]}, {"c_cwl_cel", &m.coarseWoody[1]}, {"c_cwl_lig", &m.coarseWoody[2]},
		{"beta", &m.beta}, {"gamma", &m.gamma}, {"temp_ref", &m.tempRef}, {"drought_ref_mm", &m.drought},
	}
}

// Validate reports negative rates, shares outside 0 to 1, and litter chemistry
// that does not sum to one.
func (m *Original) Validate() error {
	faults := checkRanges(m.Parameters(), Yasso05.spec())
	classes := []string{"nwl", "fwl", "cwl"}
	for i, c := range [][3]float64{m.nonWoody, m.fineWoody, m.coarseWoody} {
		sum := c[0] + c[1] + c[2]
		if math.Abs(sum-1) > 1e-9 {
			faults = append(faults, fmt.Errorf("the shares c_%s_* sum to %.10g and must sum to 1", classes[i], sum))
		}
	}
	return errors.Join(faults...)
}

// UsesMeanTemperature tells whether the parameter set reads
// [Climate.MeanTemperature] instead of [Climate.DegreeDays].
func (m *Original) UsesMeanTemperature() bool { return m.usesMean }

// Litter sets litter, a value for each pool, from the three classes of litter.
func (m *Original) Litter(litter []float64, nonWoody, fineWoody, coarseWoody float64) {
	checkLengths(originalPools, litter, litter)
	litter[fwl] = fineWoody
	litter[cwl] = coarseWoody
	litter[ext] = m.nonWoody[0] * nonWoody
	litter[cel] = m.nonWoody[1] * nonWoody
	litter[lig] = m.nonWoody[2] * nonWoody
	litter[hum1] = 0
	litter[hum2] = 0
}

// rates returns the decay rates in a climate, and the fastest of them. Each is
// its reference value times 1 + s·beta·(T − T_ref) + gamma·(D − D_ref), where s
// is 1 except for humus (Liski et al. 2005), and not below zero.
func (m *Original) rates(c *Climate) (k [originalPools]float64, fastest float64) {
	temperature := c.DegreeDays
	if m.usesMean {
		temperature = c.MeanTemperature
	}
	warmth := m.beta * (temperature - m.tempRef)
	base := 1.0
	if !c.IgnoreDrought {
		base += m.gamma * (min(c.Drought, 0) - m.drought)
	}
	for i, s := range [originalPools]float64{1, 1, 1, 1, 1, m.sHum1, m.sHum2} {
		k[i] = m.rate[i] * max(0, base+s*warmth)
		fastest = max(fastest, k[i])
	}
	return k, fastest
}

// SteadyState solves the pools from the first down.
func (m *Original) SteadyState(pools, litter []float64, site *Site) error {
	checkLengths(originalPools, pools, litter)
	k, _ := m.rates(&site.Climate)
	through := [originalPools]float64(litter)
	for q := range 3 {
		through[ext+q] += m.fineWoody[q]*through[fwl] + m.coarseWoody[q]*through[cwl]
	}
	through[lig] += m.pExt*through[ext] + m.pCel*through[cel]
	through[hum1] += m.pLig * through[lig]
	through[hum2] += m.pHum1 * through[hum1]
	for i, flow := range through {
		if flow == 0 {
			continue
		}
		if !(k[i] > 0) {
			return ErrNoSteadyState
		}
		through[i] = flow / k[i]
	}
	copy(pools, through[:])
	return nil
}

// seriesReach is the largest rate × time for which the series is summed
// directly. Beyond it the terms would cancel and cost digits.
const seriesReach = 2

// Step advances pools exactly.
func (m *Original) Step(pools, litter []float64, site *Site, years float64) {
	checkLengths(originalPools, pools, litter)
	checkYears(years)
	k, fastest := m.rates(&site.Climate)
	if fastest*years > seriesReach {
		p := m.Propagator(site, years)
		p.Apply(pools, litter)
		return
	}
	x := (*[originalPools]float64)(pools)
	b := (*[originalPools]float64)(litter)
	change := m.change(x, b, &k, fastest, years)
	for i, d := range change {
		pools[i] += d
	}
}

// change returns x(t) − x(0) = Σ tⁿ/n! Mⁿ⁻¹(Mx + b), summed to rounding error.
// Unlike the closed form it divides by no difference of rates, so rates may
// coincide or vanish.
func (m *Original) change(x, b, k *[originalPools]float64, fastest, t float64) (sum [originalPools]float64) {
	v0 := x[0]
	v1 := x[1]
	v2 := x[2]
	v3 := x[3]
	v4 := x[4]
	v5 := x[5]
	v6 := x[6]
	f := &m.fineWoody
	c := &m.coarseWoody

	// v is the nth term, with the pools in registers, and size is (rate·t)ⁿ/n!. Flows
	// pass along a chain of pools, so the terms lag size by a few places.
	size := 1.0
	for n := 1.0; n <= 8 || size > 1e-19; n++ {
		// What decays in each pool.
		d0 := k[0] * v0
		d1 := k[1] * v1
		d2 := k[2] * v2
		d3 := k[3] * v3
		d4 := k[4] * v4
		d5 := k[5] * v5
		d6 := k[6] * v6

		// v ← M v, and in the first term + b.
		v0 = -d0
		v1 = -d1
		v2 = f[0]*d0 + c[0]*d1 - d2
		v3 = f[1]*d0 + c[1]*d1 - d3
		v4 = (f[2]*d0 + c[2]*d1) + (m.pExt*d2 + m.pCel*d3) - d4
		v5 = m.pLig*d4 - d5
		v6 = m.pHum1*d5 - d6
		if n == 1 {
			v0 += b[0]
			v1 += b[1]
			v2 += b[2]
			v3 += b[3]
			v4 += b[4]
			v5 += b[5]
			v6 += b[6]
		}

		h := t / n
		v0 *= h
		v1 *= h
		v2 *= h
		v3 *= h
		v4 *= h
		v5 *= h
		v6 *= h

		sum[0] += v0
		sum[1] += v1
		sum[2] += v2
		sum[3] += v3
		sum[4] += v4
		sum[5] += v5
		sum[6] += v6
		size *= fastest * h
	}
	return sum
}

// Propagator sums the series for a short step, a pool at a time, and doubles it
// up to the length asked for. See [flow] for the doubling.
func (m *Original) Propagator(site *Site, years float64) Propagator {
	checkYears(years)
	k, fastest := m.rates(&site.Climate)
	doublings, short := halvings(fastest*years, years)
	p := Propagator{pools: originalPools}
	if math.IsInf(fastest*years, 0) {
		fastest = math.NaN() // so that the series ends
	}
	for j := range originalPools {
		var unit, none [originalPools]float64
		unit[j] = 1
		changed := m.change(&unit, &none, &k, fastest, short)
		added := m.change(&none, &unit, &k, fastest, short)
		for i := range originalPools {
			p.kept[i][j] = changed[i]
			p.added[i][j] = added[i]
		}
	}
	for range doublings {
		g := p.kept
		for i := range g {
			g[i][i] += 2
		}
		p.kept.timesTriangular(&g)
		p.added.timesTriangular(&g)
	}
	for i := range p.kept {
		p.kept[i][i]++
		for j, v := range p.kept[i] {
			p.kept[i][j] = max(0, v) // rounding must not make a pool negative
		}
	}
	return p
}

// timesTriangular sets a to a·b, for lower triangular a and b.
func (a *square) timesTriangular(b *square) {
	for i := range a {
		for j := 0; j <= i; j++ {
			sum := 0.0
			for n := j; n <= i; n++ {
				sum += a[i][n] * b[n][j]
			}
			a[i][j] = sum
		}
	}
}
