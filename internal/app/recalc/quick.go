package recalc

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/shapley"
)

// maxPlain is the most coalitions for which the quick way would save less than its checks cost.
const maxPlain = 64

// runCoalitions is runAll for coalitions, by the quick way where that pays and holds.
func (g *game) runCoalitions(ctx context.Context, coalitions []shapley.Coalition) (int, error) {
	variants := make([]variant, len(coalitions))
	for i, c := range coalitions {
		variants[i] = g.variant(c)
	}
	if len(coalitions) <= g.maxPlain || g.inBatches() {
		return g.runAll(ctx, variants)
	}

	q := &quick{game: g, composer: newComposer(g), kernels: newKernels(), values: map[shapley.Coalition][]float64{}}
	for i, c := range q.cheapestOrder(ctx, coalitions) {
		if q.compute(ctx, c) == nil {
			break
		}
		if g.progress != nil {
			g.progress("reruns", i+1, len(coalitions))
		}
	}
	for i, c := range coalitions {
		if q.compute(ctx, c) == nil { // the engine tells whether it fails, and in what words
			if r, err := g.run(ctx, variants[i]); err != nil || r.failure != nil {
				return i, err
			}
			return g.runAll(ctx, variants)
		}
	}
	if !q.holds(ctx, coalitions) {
		return g.runAll(ctx, variants)
	}
	for i, c := range coalitions {
		if _, known := g.results[variants[i].key()]; !known {
			g.results[variants[i].key()] = result{values: q.values[c]}
			g.quickReruns++
		}
	}
	return -1, ctx.Err()
}

// inBatches reports whether a run was too large for its regions to be in memory together.
func (g *game) inBatches() bool {
	for _, run := range g.Pair.runs() {
		for _, s := range run.Stages {
			if len(s.Identities) > 1 {
				return true
			}
		}
	}
	return false
}

// quick reruns coalitions without planning each, and on stages that are already bound.
type quick struct {
	game     *game
	composer *composer
	kernels  *kernels
	values   map[shapley.Coalition][]float64
}

// cheapestOrder sorts coalitions so that the players that cost most to change do so least often.
func (q *quick) cheapestOrder(ctx context.Context, coalitions []shapley.Coalition) []shapley.Coalition {
	players := make([]int, len(q.game.players))
	costs := make([]int, len(players))
	nobody := shapley.Nobody(len(players))
	for player := range players {
		players[player] = player
		q.computeOn(ctx, q.kernels, q.composer.outline(nobody), nobody)
		before := q.kernels.computed
		q.compute(ctx, nobody.With(player))
		costs[player] = q.kernels.computed - before
	}
	slices.SortStableFunc(players, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	return slices.SortedFunc(slices.Values(coalitions), func(a, b shapley.Coalition) int {
		for _, player := range players {
			if a[player] != b[player] {
				return cmp.Compare(a[player], b[player])
			}
		}
		return 0
	})
}

// compute returns a coalition's figures, or nil if it fails.
func (q *quick) compute(ctx context.Context, c shapley.Coalition) []float64 {
	if q.values[c] == nil {
		q.values[c] = q.computeOn(ctx, q.kernels, q.composer.outline(c), c)
	}
	return q.values[c]
}

func (q *quick) computeOn(ctx context.Context, k *kernels, o outline, c shapley.Coalition) []float64 {
	g := q.game
	parts, err := k.compute(ctx, o, g.files(g.variant(c)), g.Quantity.Table)
	if err != nil {
		return nil
	}
	return g.valuesOf(parts...)
}

// holds checks the two things that the quick way takes for granted: that a player touches only the stages
// that it touches when it comes first or last, and that a kernel reads its tables' numbers at each call.
// The figures must be the engine's wherever that has run, and in every mix of any three players those
// of its own plan on stages that are bound for it.
func (q *quick) holds(ctx context.Context, coalitions []shapley.Coalition) bool {
	g := q.game
	for _, c := range coalitions {
		if r, known := g.results[g.variant(c).key()]; known && !agree(r.values, q.values[c]) {
			return false
		}
	}
	fresh := newKernels()
	fresh.rebinds = true
	for _, c := range everyMixOfThree(len(g.players)) {
		if !agree(q.computeOn(ctx, fresh, g.outline(g.variant(c)), c), q.compute(ctx, c)) {
			return false
		}
	}
	return true
}

// agree reports whether figures are the same, to the rounding of a sum in another order.
func agree(a, b []float64) bool {
	const rounding = 1e-13
	return slices.EqualFunc(a, b, func(x, y float64) bool {
		return math.Abs(x-y) <= rounding*math.Abs(x) || table.IsNull(x) && table.IsNull(y)
	})
}

// everyMixOfThree returns under 4n coalitions of n players, among which any three players are in and out in
// all eight ways. They are the rows of a Hadamard matrix and their opposites.
func everyMixOfThree(players int) []shapley.Coalition {
	size := uint(1) << bits.Len(uint(players-1))
	var all []shapley.Coalition
	for row := range 2 * size {
		c := shapley.Nobody(players)
		for player := range players {
			if bits.OnesCount(row&(size|uint(player)))%2 == 1 {
				c = c.With(player)
			}
		}
		all = append(all, c)
	}
	return all
}
