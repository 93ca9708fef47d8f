package engine

import (
	"context"
	"io"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// apply binds a stage and runs its kernel. The context is returned with an
// error too, for what an input stage could read.
func (r *run) apply(
	ctx context.Context, s *stage.Stage, inputs map[string]table.Data, identity string, arena *table.Arena,
) (*stage.Context, error) {
	c, err := r.context(ctx, s, inputs)
	if err != nil {
		return c, err
	}
	c.Arena = arena
	kernel, err := s.Bind(c)
	if err != nil {
		return c, err
	}
	if kernel.Blocks != nil {
		if err := r.blocks(c, s.Name, identity, kernel.Blocks); err != nil {
			return c, err
		}
	}
	if kernel.Compute != nil {
		if err := kernel.Compute(); err != nil {
			return c, err
		}
	}
	if kernel.Review != nil {
		kernel.Review()
	}
	return c, nil
}

// context gives a stage its inputs, and as many of its files as can be read.
func (r *run) context(ctx context.Context, s *stage.Stage, inputs map[string]table.Data) (*stage.Context, error) {
	c := stage.NewContext(ctx, s, inputs)
	c.Open = r.plan.Open
	c.Make = r.maker(c)
	if r.options.Progress != nil {
		c.Progress = r.options.Progress
	}

	c.Files = map[string][]byte{}
	var failure error
	for _, path := range s.Files {
		data, err := r.plan.Read(path)
		if err != nil {
			failure = err
			continue
		}
		c.Files[path] = data
	}
	return c, failure
}

// maker returns the Make of a stage's context. A store that keeps no files gets
// only their hashes.
func (r *run) maker(c *stage.Context) func(string, io.Reader) error {
	put := describeFile
	if s, ok := r.store.(fileStore); ok {
		put = s.PutFile
	}
	return func(name string, content io.Reader) error {
		made, err := put(content)
		made.Path = name
		c.Made = append(c.Made, made)
		return err
	}
}
