package history

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/sqlmodel"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// replay runs a stored run's config on its stored files. It leaves the user's SQL to the caller.
func replay(
	ctx context.Context, s *store.Store, run manifest.Run, into engine.Store,
) (*engine.Outcome, *sqlmodel.Project, error) {
	p, err := Project(s, run, nil)
	if err != nil {
		return nil, nil, err
	}
	plan := p.Plan()
	models, err := sqlmodel.Load(ctx, plan)
	if err != nil {
		return nil, nil, err
	}
	outcome, err := engine.Run(ctx, plan, into, engine.Options{})
	return outcome, models, err
}

// recompute puts a stored run's tables into the warehouse again.
func recompute(ctx context.Context, s *store.Store, run manifest.Run) error {
	outcome, models, err := replay(ctx, s, run, s)
	if err != nil {
		return err
	}
	return models.Build(ctx, s, outcome)
}

// Reproduction tells how a run came out when it was computed again.
type Reproduction struct {
	// Same and Different name the tables, by whether every bit of every value agrees.
	Same, Different []string
	// Unstored names those that the run computed and did not keep.
	Unstored []string
	// OtherProgram says that another build of forestcarbon computed the run.
	OtherProgram bool
}

// hashStore keeps only the hash of each part, by which it is compared with those of a stored run.
type hashStore struct {
	engine.Scratch
	// columns names those that the stored run has. Columns that a later program has added are not compared.
	columns map[string][]string

	mutex    sync.Mutex
	contents map[string][]string // by table
}

func (h *hashStore) Put(data table.Data, content string) (manifest.Part, error) {
	schema := data.Schema()
	compared := content
	if stored := h.columns[schema.Name]; stored != nil && len(stored) < len(schema.Columns) {
		compared = table.HashOfColumns(data, stored)
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.contents[schema.Name] = append(h.contents[schema.Name], compared)
	return h.Scratch.Put(data, content)
}

// made reports whether a table came out as just these parts.
func (h *hashStore) made(name string, parts []manifest.Part) bool {
	var stored []string
	for _, part := range parts {
		stored = append(stored, part.Content)
	}
	slices.Sort(stored)
	slices.Sort(h.contents[name])
	return len(parts) > 0 && slices.Equal(stored, h.contents[name])
}

// Reproduce computes every stage of a run again, from the config and the files
// that the warehouse keeps. It stores nothing.
func Reproduce(ctx context.Context, s *store.Store, run manifest.Run) (Reproduction, error) {
	hashes := &hashStore{columns: run.Columns, contents: map[string][]string{}}
	again, models, err := replay(ctx, s, run, hashes)
	if err != nil {
		return Reproduction{}, err
	}
	contents := map[string]string{}
	if err := models.Reproduce(ctx, s, run, contents); err != nil {
		return Reproduction{}, err
	}
	for _, stage := range again.Manifest.Stages {
		maps.Copy(contents, stage.Writes)
	}
	r := Reproduction{OtherProgram: again.Manifest.Build != run.Build}
	for _, stage := range run.Stages {
		for _, name := range slices.Sorted(maps.Keys(stage.Writes)) {
			parts := run.Tables[name]
			switch {
			case len(parts) == 0:
				r.Unstored = append(r.Unstored, name)
			// What a stage records of a summed table is no hash of its figures.
			case !parts[0].Summed && contents[name] == stage.Writes[name], hashes.made(name, parts):
				r.Same = append(r.Same, name)
			default:
				r.Different = append(r.Different, name)
			}
		}
	}
	return r, nil
}

// Repair verifies a warehouse, computes again the damaged tables of any run, and
// removes the damaged files that no run needs. It returns how many files it put
// right, and the damage that is left. s must hold the lock.
//
// A table is repaired only by the very bytes that were lost, since its name is
// their hash. So another version of the program can do no harm here.
func Repair(ctx context.Context, s *store.Store) (repaired int, left []store.Damage, err error) {
	audit, err := s.Verify(ctx)
	if err != nil {
		return 0, nil, err
	}
	tried := map[string]bool{}
	for _, d := range audit.Damage {
		for _, id := range d.Runs {
			if tried[id] || !d.Recomputable() || s.Mended(d) {
				continue
			}
			tried[id] = true
			if run, err := s.Resolve(id); err == nil {
				_ = recompute(ctx, s, run) // a failure leaves the damage, which is reported
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return 0, nil, err
	}
	left, err = s.Tidy(audit.Damage)
	return len(audit.Damage) - len(left), left, err
}
