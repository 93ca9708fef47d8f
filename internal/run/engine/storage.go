package engine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// How a table is stored.
const (
	whole  = stage.StoreWhole
	summed = "summed"
	none   = "none"
)

// storageOf returns how each of a stage's tables is stored. Only a regional stage has
// a choice, and not for a table that a stage over all regions reads.
func storageOf(s *stage.Stage, byDefault string, all []*stage.Stage) map[string]string {
	chosen := cmp.Or(s.Storage, byDefault, whole)
	storage := map[string]string{}
	for _, name := range s.Writes {
		storage[name] = chosen
		if !s.Regional || isReadWhole(name, all) || chosen == summed && !canBeSummed(name) {
			storage[name] = whole
		}
	}
	return storage
}

// isReadWhole reports whether a stage over all regions reads a table.
func isReadWhole(name string, stages []*stage.Stage) bool {
	return slices.ContainsFunc(stages, func(s *stage.Stage) bool {
		return !s.Regional && slices.Contains(s.Reads, name)
	})
}

// canBeSummed reports whether a table's key has a column that a summed part leaves out.
func canBeSummed(name string) bool {
	return slices.ContainsFunc(table.SchemaOf(name).Key, func(column string) bool {
		return slices.Contains(manifest.SummedOver, column)
	})
}

// put stores one of a task's tables as the config says, unless it holds an infinity.
func (t *task) put(data table.Data) (manifest.Part, error) {
	name := data.Schema().Name
	storage := t.stage.storage[name]
	switch storage {
	case none:
		return manifest.Part{Table: name, Content: t.contentOf(name), Rows: data.Len()}, nil
	case summed:
		data = table.AsPanel(data).SumOver(manifest.SummedOver, "stand_age")
	}
	content, infinite := data.Inspect()
	if infinite != "" {
		return manifest.Part{}, fmt.Errorf("%s.%s overflowed: check the units of the inputs", name, infinite)
	}
	part, err := t.run.store.Put(data, content)
	part.Summed = storage == summed
	return part, err
}
