package yasso

// square is a matrix over the pools of any version. Entry [i][j] is into pool i
// from pool j.
type square [originalPools][originalPools]float64

// Propagator is a step of fixed length at a fixed site,
//
//	x ← exp(Mt) x + (∫ exp(Ms) ds) b
//
// with both matrices worked out. It keeps the parameters that the model had
// when it was made, and is safe for concurrent use.
type Propagator struct {
	pools       int
	kept, added square
}

// Apply advances any number of sites by one step. pools holds the pools of the
// first site, then those of the second, and so on; litter is laid out alike.
func (p *Propagator) Apply(pools, litter []float64) {
	isWholeSites := len(pools) == p.pools || p.pools > 0 && len(pools)%p.pools == 0 // one site needs no division
	if p.pools == 0 || len(pools) != len(litter) || !isWholeSites {
		panic("yasso: pools and litter need a value for each pool of each site")
	}
	if p.pools == awenPools {
		p.applyAWEN(pools, litter)
		return
	}
	for len(pools) > 0 {
		// The matrices are lower triangular, so from the last pool up nothing is read after it is written.
		for i := originalPools - 1; i >= 0; i-- {
			sum := 0.0
			for j := 0; j <= i; j++ {
				sum += p.kept[i][j]*pools[j] + p.added[i][j]*litter[j]
			}
			pools[i] = sum
		}
		pools = pools[originalPools:]
		litter = litter[originalPools:]
	}
}

// applyAWEN is unrolled, and leaves out the flows from humus, which are zero.
func (p *Propagator) applyAWEN(pools, litter []float64) {
	e := &p.kept
	j := &p.added
	for len(pools) >= awenPools && len(litter) >= awenPools {
		x0 := pools[0]
		x1 := pools[1]
		x2 := pools[2]
		x3 := pools[3]
		b0 := litter[0]
		b1 := litter[1]
		b2 := litter[2]
		b3 := litter[3]
		pools[0] = (e[0][0]*x0 + e[0][1]*x1) + (e[0][2]*x2 + e[0][3]*x3) +
			((j[0][0]*b0 + j[0][1]*b1) + (j[0][2]*b2 + j[0][3]*b3))
		pools[1] = (e[1][0]*x0 + e[1][1]*x1) + (e[1][2]*x2 + e[1][3]*x3) +
			((j[1][0]*b0 + j[1][1]*b1) + (j[1][2]*b2 + j[1][3]*b3))
		pools[2] = (e[2][0]*x0 + e[2][1]*x1) + (e[2][2]*x2 + e[2][3]*x3) +
			((j[2][0]*b0 + j[2][1]*b1) + (j[2][2]*b2 + j[2][3]*b3))
		pools[3] = (e[3][0]*x0 + e[3][1]*x1) + (e[3][2]*x2 + e[3][3]*x3) +
			((j[3][0]*b0 + j[3][1]*b1) + (j[3][2]*b2 + j[3][3]*b3))
		pools[4] = (e[4][0]*x0 + e[4][1]*x1) + (e[4][2]*x2 + e[4][3]*x3) +
			((j[4][0]*b0 + j[4][1]*b1) + (j[4][2]*b2 + j[4][3]*b3)) +
			(e[4][4]*pools[4] + j[4][4]*litter[4])
		pools = pools[awenPools:]
		litter = litter[awenPools:]
	}
}
