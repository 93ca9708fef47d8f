package engine

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// batchesName is what progress and errors call the units of a chain.
const batchesName = "batches of regions"

// chain is consecutive regional stages, which a batch of regions passes through
// together.
type chain struct {
	*run
	stages  []*planned
	batches *batches
	// wanted names the tables that later stages read, which stay in memory.
	wanted    map[string]bool
	done      []bool // by batch
	doneCount atomic.Int64

	mutex sync.Mutex
	// idle holds the arenas that no batch is using.
	idle []*table.Arena
}

// regional runs a chain for each batch of regions.
func (r *run) regional(ctx context.Context, stages, later []*planned) error {
	batches, err := r.split(stages)
	if err != nil {
		return err
	}
	c := &chain{run: r, stages: stages, batches: batches, wanted: readBy(later), done: make([]bool, batches.count)}
	for _, s := range stages {
		s.tasks = make([]*task, batches.count)
		for _, name := range s.Writes {
			r.tables[name] = make([]*lazyTable, batches.count)
		}
	}
	c.report(0)
	return r.distribute(ctx, units{
		stage:   stages[len(stages)-1].Name,
		name:    batchesName,
		attempt: c.attempt,
		handOut: func(ctx context.Context, pending []int) error { return batches.handOut(ctx, r.store, pending) },
	})
}

// attempt does what is chosen for each batch that is not done, and returns those that are left.
func (c *chain) attempt(ctx context.Context, choose func(batch int) action) ([]int, error) {
	threads := c.options.Threads
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	failures := make([]error, len(c.done))
	group, stopped := errgroup.WithContext(ctx)
	group.SetLimit(threads)
	for b := 0; b < len(c.done) && stopped.Err() == nil; b++ {
		chosen := choose(b)
		if chosen == skip || c.done[b] {
			continue
		}
		group.Go(func() error {
			err := c.batch(ctx, b, chosen == compute)
			if !errors.Is(err, errPending) {
				failures[b] = err
			}
			return failures[b]
		})
	}
	_ = group.Wait()
	if err := cmp.Or(failures...); err != nil { // the first batch's failure, not the quickest
		return nil, err
	}

	var pending []int
	for b, done := range c.done {
		if !done {
			pending = append(pending, b)
		}
	}
	return pending, ctx.Err()
}

// batch takes one batch through the stages.
func (c *chain) batch(ctx context.Context, b int, mayCompute bool) error {
	tables, err := c.batches.inputs(b)
	if err != nil {
		return err
	}
	arena := c.takeArena()
	defer c.releaseArena(arena)
	defer c.finish(b, tables)

	for _, s := range c.stages {
		t := &task{run: c.run, stage: s, inputs: map[string]*lazyTable{}, inBatch: true, arena: arena}
		for _, name := range s.Reads {
			t.inputs[name] = tables[name]
		}
		s.tasks[b] = t
		if err := t.resolve(ctx, mayCompute); err != nil {
			return err
		}
		for name, output := range t.outputs {
			tables[name] = output
			c.tables[name][b] = output
		}
	}

	c.done[b] = true
	c.report(int(c.doneCount.Add(1)))
	return nil
}

func (c *chain) report(done int) {
	if c.options.Progress != nil && len(c.done) > 1 {
		c.options.Progress(batchesName, done, len(c.done))
	}
}

// finish ends a batch, and frees the tables that no other batch or later stage reads.
func (c *chain) finish(b int, tables map[string]*lazyTable) {
	for _, s := range c.stages {
		if t := s.tasks[b]; t != nil {
			t.inBatch = false
			t.arena = nil
		}
	}
	if c.batches.count == 1 {
		return
	}
	for name, lazy := range tables {
		isShared := c.batches.shared[name] != nil
		isCopy := c.batches.split[name] != nil
		if isCopy || !isShared && !c.wanted[name] {
			lazy.drop()
		}
	}
}

// takeArena returns the memory for a batch's tables. It is nil if they are kept: by the store, or
// because there is no other batch.
func (c *chain) takeArena() *table.Arena {
	if _, copies := c.store.(copier); !copies || c.batches.count == 1 {
		return nil
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.idle) == 0 {
		return &table.Arena{Outliving: c.wanted, Unstored: c.unstored()}
	}
	arena := c.idle[0]
	c.idle = c.idle[1:]
	return arena
}

// unstored names the tables that are neither stored nor read after their batch.
func (c *chain) unstored() map[string]bool {
	names := map[string]bool{}
	for _, s := range c.stages {
		for name, storage := range s.storage {
			names[name] = storage == none && !c.wanted[name]
		}
	}
	return names
}

// releaseArena leaves the memory of a batch that has ended to the next.
func (c *chain) releaseArena(arena *table.Arena) {
	if arena == nil {
		return
	}
	arena.Reset()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.idle = append(c.idle, arena)
}
