package runner

import (
	"context"
	"errors"
	"os"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/sqlmodel"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// CheckSQL runs a plan with the user's SQL models in a temporary warehouse. It tries the SQL tests too,
// which shows that they run and not that they hold, and then calls try, if set, on the stored run.
func CheckSQL(
	ctx context.Context, plan *engine.Plan, try func(*store.Store, manifest.Run) error,
) (outcome *engine.Outcome, err error) {
	models, err := sqlmodel.Load(ctx, plan)
	if err != nil {
		return nil, err
	}
	if len(plan.Faults) > 0 {
		return engine.Run(ctx, plan, engine.Scratch{}, engine.Options{})
	}
	err = InTemporaryWarehouse(ctx, func(s *store.Store) (err error) {
		outcome, err = compute(ctx, s, plan, models, Options{})
		if err != nil {
			return err
		}
		if _, err := sqlmodel.Test(ctx, s, outcome.Manifest); err != nil || try == nil {
			return err
		}
		return try(s, outcome.Manifest)
	})
	return outcome, err
}

// InTemporaryWarehouse calls use with the lock of an empty warehouse, which it then removes.
func InTemporaryWarehouse(ctx context.Context, use func(*store.Store) error) error {
	dir, err := os.MkdirTemp("", "forestcarbon-check-")
	if err != nil {
		return err
	}
	s, err := store.Lock(ctx, dir, 0)
	if err == nil {
		err = errors.Join(use(s), s.Close())
	}
	return errors.Join(err, system.RemoveAll(dir))
}
