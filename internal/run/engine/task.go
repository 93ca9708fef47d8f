package engine

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// errPending means that a result is for another process to compute.
var errPending = errors.New("not computed yet")

// task is one stage applied to one set of inputs.
type task struct {
	run     *run
	stage   *planned
	inputs  map[string]*lazyTable
	outputs map[string]*lazyTable
	// inBatch is set while the task's batch of regions passes through the stages.
	inBatch bool
	// arena is nil unless the task is in a batch whose memory the next will use again.
	arena *table.Arena

	identity string
	result   manifest.Result
	computed bool
	spent    time.Duration
	// fetching guards the fields above once the outputs have been handed out.
	fetching sync.Mutex
}

// resolve recalls the task's result, or else computes it if it may, and sets its outputs.
func (t *task) resolve(ctx context.Context, mayCompute bool) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	t.identity = t.identify()

	var known bool
	var fresh map[string]table.Data
	t.result, known = t.run.store.Recall(t.identity)
	if !known {
		if !mayCompute {
			return errPending
		}
		var err error
		fresh, err = t.compute(ctx)
		if err != nil {
			return err
		}
	}

	t.outputs = map[string]*lazyTable{}
	for _, part := range t.result.Parts {
		output := &lazyTable{
			content: part.Content,
			rows:    part.Rows,
			fetch:   func() (table.Data, error) { return t.fetch(ctx, part) },
			data:    fresh[part.Table],
		}
		if t.stage.storage[part.Table] != whole {
			output.content = t.contentOf(part.Table)
		}
		t.outputs[part.Table] = output
	}
	return nil
}

// identify hashes all that decides the task's result.
func (t *task) identify() string {
	contents := map[string]string{}
	for name, input := range t.inputs {
		contents[name] = input.content
	}
	return hashJSON(struct {
		Stage string
		Reads map[string]string
	}{t.stage.identity, contents})
}

// contentOf stands for the hash of a table that is not stored whole, and that it
// would take longer to hash than to compute.
func (t *task) contentOf(name string) string {
	return manifest.Unhashed + manifest.HashOf([]byte(t.identity+name))
}

// loadInputs returns the tables that the stage reads.
func (t *task) loadInputs() (map[string]table.Data, error) {
	inputs := map[string]table.Data{}
	for name, input := range t.inputs {
		data, err := input.load()
		if err != nil {
			return nil, err
		}
		inputs[name] = data
	}
	return inputs, nil
}

// evaluate runs the stage, and stores nothing.
func (t *task) evaluate(ctx context.Context) (*stage.Context, error) {
	inputs, err := t.loadInputs()
	if err != nil {
		return nil, err
	}
	defer t.addTimeSince(time.Now())
	c, err := t.run.apply(ctx, t.stage.Stage, inputs, t.identity, t.arena)
	if err != nil {
		return nil, err
	}
	for _, name := range t.stage.Writes {
		if c.Outputs[name] == nil {
			return nil, fmt.Errorf("the stage %s did not write %s", t.stage.Name, name)
		}
	}
	return c, nil
}

// compute runs the stage, stores its result, and returns its tables.
func (t *task) compute(ctx context.Context) (map[string]table.Data, error) {
	c, err := t.evaluate(ctx)
	if err != nil {
		return nil, err
	}
	defer t.addTimeSince(time.Now())

	result := manifest.Result{Findings: c.Findings, Made: c.Made, Panels: map[string]table.Span{}}
	t.noteCoefficients(c, &result)
	for _, name := range t.stage.Writes {
		part, err := t.put(c.Outputs[name])
		if err != nil {
			return nil, err
		}
		result.Parts = append(result.Parts, part)
		if panel, ok := c.Outputs[name].(*table.Panel); ok {
			result.Panels[name] = panel.Years
		}
	}
	if err := t.run.store.Remember(t.identity, result); err != nil {
		return nil, err
	}
	t.result = result
	t.computed = true
	return c.Outputs, nil
}

func (t *task) addTimeSince(start time.Time) { t.spent += time.Since(start) }

// noteCoefficients records which coefficients the stage bound to.
func (t *task) noteCoefficients(c *stage.Context, result *manifest.Result) {
	for i := range c.Coefficients {
		switch {
		case !c.Coefficients[i].Used:
		case i < len(t.stage.Coefficients):
			result.Used = append(result.Used, i)
		default:
			result.Added = append(result.Added, c.Coefficients[i])
		}
	}
}
