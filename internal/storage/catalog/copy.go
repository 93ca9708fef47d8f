package catalog

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Copy is the tables and views of a run, ready to be written where they need no warehouse.
type Copy struct {
	Run       manifest.Run
	Relations []Relation
}

// CopyOf prepares a copy of the run named by ref. With history, it also has every other run, in
// the schema of that name.
func CopyOf(s *store.Store, ref string, history bool) (*Copy, error) {
	snap, err := look(s, ref, history)
	if err != nil {
		return nil, err
	}
	snap.isCopied = true
	c := &Copy{Run: snap.shown}
	left := map[string]bool{}
	for _, r := range snap.relations() {
		needsLeft := slices.ContainsFunc(r.needs, func(name string) bool { return left[name] })
		if !history && (r.Schema == History || needsLeft) {
			left[r.FullName()] = true
		} else {
			c.Relations = append(c.Relations, r)
		}
	}
	return c, nil
}

// WriteDatabase writes a new DuckDB file, in the storage format that old clients open. What a run
// stores becomes a table, and the views read those tables.
func (c *Copy) WriteDatabase(path string) error {
	var sql strings.Builder
	fmt.Fprintf(&sql, "%s USE exported; CREATE SCHEMA %s;\n", attach(path, "exported"), History)
	for _, r := range c.Relations {
		kind := "VIEW"
		if len(r.needs) == 0 {
			kind = "TABLE"
		}
		fmt.Fprintf(&sql, "CREATE %s %s AS %s;\n", kind, r.quotedName(), r.query())
		r.comment(&sql, kind)
	}
	return damageOf(execute(sql.String() + "CHECKPOINT exported;"))
}

// fileOf is the name of a relation's Parquet file in the folder of a copy.
func fileOf(r Relation) string { return r.FullName() + ".parquet" }

// WriteParquet writes each table and view to a file in a folder, with its meanings and units as metadata.
func (c *Copy) WriteParquet(dir string) error {
	var sql strings.Builder
	fmt.Fprintf(&sql, "CREATE SCHEMA %s;\n", History)
	for _, r := range c.Relations {
		r.create(&sql, false)
		metadata := []string{
			"'table': " + Literal(r.Name), "description: " + Literal(r.Description), "run_id: " + Literal(c.Run.ID),
		}
		for _, column := range r.Columns {
			metadata = append(metadata, Literal("description."+column.Name)+": "+Literal(column.Description))
			if column.Unit != "" {
				metadata = append(metadata, Literal("unit."+column.Name)+": "+Literal(column.Unit))
			}
		}
		fmt.Fprintf(&sql, "COPY (FROM %s) TO %s (FORMAT parquet, COMPRESSION zstd, KV_METADATA {%s});\n",
			r.quotedName(), Literal(filepath.Join(dir, fileOf(r))), strings.Join(metadata, ", "))
	}
	return damageOf(execute(sql.String()))
}

// Script returns the SQL that shows the files of WriteParquet as commented views, to a DuckDB
// that runs in their folder.
func (c *Copy) Script() string {
	var sql strings.Builder
	fmt.Fprintf(&sql, "CREATE SCHEMA %s;\n", History)
	for _, r := range c.Relations {
		fmt.Fprintf(&sql, "CREATE VIEW %s AS FROM read_parquet(%s);\n", r.quotedName(), Literal(fileOf(r)))
		r.comment(&sql, "VIEW")
	}
	return sql.String()
}

// damageOf marks the failure of a damaged table as such.
func damageOf(err error) error {
	if err == nil || !strings.Contains(err.Error(), damageMark) {
		return err
	}
	_, message, _ := strings.Cut(err.Error(), " Error: ")
	return fmt.Errorf("%w: %s", store.ErrDamaged, strings.TrimSpace(cmp.Or(message, err.Error())))
}
