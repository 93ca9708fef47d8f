package uncertainty

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
)

// effect is a deviate's part in the error of one variable.
type effect struct {
	*variable
	declaration *declaration
	// size is the standard deviation that it gives the variable, as a fraction of it unless it is 0.
	size float64
}

func newEffect(d *declaration, t *term, l *loading) effect {
	size := t.marginal.SD
	if t.variable.value != 0 {
		size = t.relativeSD()
	}
	return effect{variable: t.variable, declaration: d, size: math.Abs(l.weight) * size}
}

// keyStreams gives each deviate the stream of the variables that it perturbs, however
// and wherever their error is declared. Several on the same variables take theirs in turn.
func (m *model) keyStreams() {
	taken := map[[sha256.Size]byte]int{}
	for i := range m.deviates {
		d := &m.deviates[i]
		addresses := make([]string, len(d.effects))
		for j, e := range d.effects {
			addresses[j] = e.address()
		}
		slices.Sort(addresses)
		key := sha256.Sum256(fmt.Appendf(nil, "%q", slices.Compact(addresses)))
		taken[key]++
		d.stream = montecarlo.NewStream(m.Seed, fmt.Sprintf("%x %d", key, taken[key]))
	}
}
