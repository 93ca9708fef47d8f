package recalc

import (
	"context"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/numeric/shapley"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
)

const (
	// maxExact is the most causes whose every variant is rerun.
	maxExact = 10
	// sampledPairs is the number of random orders, each also reversed, for more causes.
	sampledPairs = 16
)

// Attribution splits each difference of a comparison among its causes.
type Attribution struct {
	Causes []Cause
	// Parts[i][j] is what cause j did to row i of the comparison. A row's parts add
	// up to its difference. They are nil for a figure that only one run has.
	Parts [][]float64
	// Orders is 0 if the parts are exact Shapley values. Else they are means over
	// that many orders of the causes, and Errors holds their standard errors.
	Orders int
	Errors [][]float64
	// Idle lists the changed settings that the quantity is not computed from.
	Idle   []history.Change
	Reruns int
}

// Method says in a sentence how the parts were found.
func (a *Attribution) Method() string {
	if a.Orders > 0 {
		return fmt.Sprintf("With more than %d causes, the Shapley values are sampled: each part is a cause's mean "+
			"effect over %d random orders of the changes", maxExact, a.Orders)
	}
	return "Each part is a Shapley value: the cause's mean effect over every order in which the changes could have " +
		"been made"
}

// Attribute finds the Shapley value of each changed setting and input, by
// rerunning variants of the two runs in memory. What cannot be rerun is a cause of
// its own. progress may be nil.
func (c *Comparison) Attribute(ctx context.Context, progress stage.Progress) (*Attribution, error) {
	g, err := newGame(c, progress)
	if err != nil {
		return nil, err
	}
	return g.attribute(ctx)
}

func (g *game) attribute(ctx context.Context) (*Attribution, error) {
	all := variantOf(g.players)
	builder := newAttributionBuilder(g.Comparison, g.sources)
	bothRuns := []variant{nil, all}
	failed, err := g.runAll(ctx, bothRuns)
	if err != nil {
		return nil, err
	}
	if failed >= 0 {
		return builder.unsplit(failed, g.done(bothRuns[failed]).failure), nil
	}
	g.dropIdle()
	design, err := g.play(ctx)
	if err != nil {
		return nil, err
	}

	builder.Orders = design.Orders()
	builder.Idle = g.idle
	builder.Reruns = len(g.results)
	shares, errors := design.Split(func(c shapley.Coalition) []float64 { return g.done(g.variant(c)).values })
	for i, player := range g.players {
		builder.add(player, shares[i])
		if errors != nil {
			builder.errors = append(builder.errors, errors[i])
		}
	}
	first := g.done(nil).values
	last := g.done(all).values
	if len(g.years) > 0 {
		n := len(g.players)
		narrowFirst := g.done(g.variant(shapley.Nobody(n))).values
		narrowLast := g.done(g.variant(shapley.Everybody(n))).values
		builder.add(yearsCause(g.years), moves(first, narrowFirst, narrowLast, last))
	}
	return builder.finish(first, last), nil
}

// game is the causes as players, each of which is in or out of a variant.
type game struct {
	*rerunner
	// sources lists all that differs in what the two runs were computed from.
	sources []history.Change
	players []Cause
	// idle settings make no difference. They are made only with all the others.
	idle []history.Change
	// years holds the changes of the span that the players cannot be combined with. The
	// game is then played in the years that both runs have.
	years []Cause
}

func newGame(c *Comparison, progress stage.Progress) (*game, error) {
	if err := c.refuseReruns(); err != nil {
		return nil, err
	}
	changes, err := history.Changes(c.Pair.Previous.Run, c.Pair.Latest.Run)
	if err != nil {
		return nil, err
	}
	g := &game{sources: changes, players: c.Pair.causesOf(changes)}
	g.rerunner, err = newRerunner(c, g.players, progress)
	return g, err
}

func (g *game) variant(c shapley.Coalition) variant {
	var v variant
	for i, player := range g.players {
		if c.Has(i) {
			v = append(v, player.Changes...)
		}
	}
	if len(g.players) > 0 && c == shapley.Everybody(len(c)) {
		v = append(v, g.idle...)
	}
	for _, cause := range g.years {
		if !cause.widens() {
			v = append(v, cause.Changes...)
		}
	}
	return v
}

// dropIdle takes out the settings, such as a name, that leave the plans of both
// runs as they are.
func (g *game) dropIdle() {
	fingerprint := func(v variant) string { return g.outline(v).fingerprint() }
	before := fingerprint(nil)
	after := fingerprint(variantOf(g.players))
	for i := 0; i < len(g.players); i++ {
		changes := g.players[i].Changes
		others := slices.Delete(slices.Clone(g.players), i, i+1)
		if slices.ContainsFunc(changes, func(c history.Change) bool { return c.Kind == history.File }) {
			continue
		}
		if fingerprint(slices.Concat(g.idle, changes)) == before && fingerprint(variantOf(others)) == after {
			g.idle = append(g.idle, changes...)
			g.players = others
			i--
		}
	}
}

// play runs every variant of a design. While one fails, it regroups the players and
// starts again. That ends, since the two runs themselves do not fail.
func (g *game) play(ctx context.Context) (shapley.Design, error) {
	for {
		design := shapley.Exact(len(g.players))
		if len(g.players) > maxExact {
			design = shapley.Sampled(len(g.players), sampledPairs)
		}
		coalitions := design.Coalitions()
		failed, err := g.runCoalitions(ctx, coalitions)
		if err == nil && failed >= 0 {
			err = g.regroup(ctx, coalitions[failed])
		}
		if err != nil || failed < 0 {
			return design, err
		}
	}
}

// regroup rules out a coalition that fails. It finds a player in it and one
// outside it that must go together, and joins them. But a longer series needs
// longer inputs, and joining those would hide what their revisions did, so the
// years are taken out of the game instead where that can be done.
func (g *game) regroup(ctx context.Context, failing shapley.Coalition) error {
	inside, err := g.findCulprit(ctx, failing, true)
	if err != nil {
		return err
	}
	outside, err := g.findCulprit(ctx, failing, false)
	if err != nil {
		return err
	}
	for _, i := range []int{inside, outside} {
		if !g.players[i].isYears() {
			continue
		}
		narrow := *g
		narrow.players = slices.Delete(slices.Clone(g.players), i, i+1)
		narrow.years = append(slices.Clone(g.years), g.players[i])
		n := len(narrow.players)
		failed, err := g.runAll(ctx, []variant{narrow.variant(shapley.Nobody(n)), narrow.variant(shapley.Everybody(n))})
		if err != nil {
			return err
		}
		if failed < 0 {
			*g = narrow
			return nil
		}
	}

	a := min(inside, outside)
	b := max(inside, outside)
	g.players[a] = join(g.players[a], g.players[b], firstLine(g.done(g.variant(failing)).failure))
	g.players = slices.Delete(g.players, b, b+1)
	return nil
}

// findCulprit returns a player whose change, undone or made, lets a failing coalition run.
// If no single one does, it takes them one after another, and returns the last.
func (g *game) findCulprit(ctx context.Context, failing shapley.Coalition, undo bool) (int, error) {
	last := -1
	for _, alone := range []bool{true, false} {
		c := failing
		for player := range g.players {
			if failing.Has(player) != undo {
				continue
			}
			if alone {
				c = failing
			}
			last = player
			c = c.With(player)
			if undo {
				c = c.Without(player)
			}
			if r, err := g.run(ctx, g.variant(c)); err != nil || r.failure == nil {
				return last, err
			}
		}
	}
	return last, nil
}

func yearsCause(years []Cause) Cause {
	c := Cause{
		Kind:    Separate,
		Name:    years[0].Name,
		Changes: variantOf(years),
		Note:    "the other causes were rerun over the years that both runs have",
	}
	if len(years) > 1 {
		c.Name = "years"
	}
	return c
}

// moves returns (b - a) + (d - c): what is left of d - a besides the step from b to c.
func moves(a, b, c, d []float64) []float64 {
	sum := make([]float64, len(a))
	for i := range sum {
		sum[i] = (b[i] - a[i]) + (d[i] - c[i])
	}
	return sum
}
