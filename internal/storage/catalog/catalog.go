// Package catalog shows a warehouse to SQL. It writes warehouse.duckdb for
// stock DuckDB, and answers confined queries. Both derive from the manifests,
// by the same definitions, so neither holds anything that could be lost.
package catalog

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// History is the schema that shows all runs.
const History = "history"

// Column describes a column of the catalog.
type Column struct {
	Name, Type, Unit, Description string
}

// Relation describes a table or view of the catalog.
type Relation struct {
	// Schema is main or History.
	Schema, Name, Description string
	Columns                   []Column
	// Key names the columns that tell its rows apart, where that is known.
	Key []string
	// View is set if it is derived as it is read. Rows counts a stored table's.
	View bool
	Rows int

	// query defines it, from the relations that it needs by name.
	query func() string
	needs []string
	// ofUser says that a user's SQL model or seed made it.
	ofUser bool
	// summed names the columns that storage has left NULL, and caveat says so.
	summed []string
	caveat string
}

// FullName is the name by which SQL knows the relation.
func (r Relation) FullName() string {
	if r.Schema == History {
		return History + "." + r.Name
	}
	return r.Name
}

// snapshot is the state of a warehouse at one moment.
type snapshot struct {
	store *store.Store
	// shown is the run behind the plain names; it has no id if there is none.
	shown manifest.Run
	runs  []manifest.Run
	log   store.Log
	tags  map[string]string
	// settings holds those of each config, and lost the ids of the runs whose manifests cannot be read.
	settings map[string][]store.Setting
	lost     []string
	// before and after make the path of an object from its hash.
	before, after string
	// usable tells whether a part can be read.
	usable func(manifest.Part) bool
	// isCopied says that the views are for a copy, which has only the visible tables.
	isCopied bool

	// read collects the objects that the queries made so far read, and broken
	// says that some were missing.
	read   map[string]bool
	broken bool
}

// look takes a snapshot that shows the run named by ref, by default the current
// one. Without allRuns, it knows of no other and reads no other manifest.
func look(s *store.Store, ref string, allRuns bool) (*snapshot, error) {
	log, err := s.Log()
	if cmp.Or(ref, store.Current) == store.Current {
		if err != nil {
			return nil, err
		}
		// The log is read once, so that `runs` agrees with the tables.
		ref = cmp.Or(log.Back(0), ref)
	}
	return lookAt(s, log, ref, allRuns)
}

// lookAt takes a snapshot with the given log. It shows no run if ref is empty.
func lookAt(s *store.Store, log store.Log, ref string, allRuns bool) (snap *snapshot, err error) {
	snap = &snapshot{store: s, log: log, usable: s.Sound, read: map[string]bool{}}
	snap.before, snap.after, err = objectPattern(s)
	if err != nil {
		return nil, err
	}
	if ref != "" {
		snap.shown, err = s.Resolve(ref)
		if err != nil {
			return nil, err
		}
	}
	snap.tags, err = s.Tags()
	if err != nil && !errors.Is(err, store.ErrDamaged) {
		return nil, err
	}
	snap.runs = []manifest.Run{snap.shown}
	if allRuns {
		err = snap.loadHistory()
	}
	return snap, err
}

// Relations describes what SQL can read of the run named by ref.
func Relations(s *store.Store, ref string) ([]Relation, error) {
	snap, err := look(s, ref, true)
	if err != nil {
		return nil, err
	}
	return snap.relations(), nil
}

// relations lists each relation after those that it needs.
func (snap *snapshot) relations() []Relation {
	var list []Relation
	for _, t := range visibleTables(snap.shown) {
		rows := 0
		for _, part := range storedParts(snap.shown, t.name) {
			rows += part.Rows
		}
		r := Relation{
			Schema:      "main",
			Name:        t.name,
			Description: t.description,
			Columns:     t.columns,
			Key:         t.key,
			View:        IsDerived(snap.shown, t.name),
			Rows:        rows,
			query:       func() string { return snap.tableQuery(t) },
			ofUser:      t.ofUser,
		}
		if isSummed(snap.shown, t.name) {
			r.markSummed("this run")
		}
		list = append(list, r)
	}
	records := snap.recordRelations()
	list = append(list, records...)
	for _, t := range visibleTables(snap.runs...) {
		r := Relation{
			Schema:      History,
			Name:        t.name,
			Description: "For every stored run: " + t.description,
			Columns:     append([]Column{runID}, t.columns...),
			query:       func() string { return snap.historyQuery(t) },
			ofUser:      t.ofUser,
		}
		if slices.ContainsFunc(snap.runs, func(run manifest.Run) bool { return isSummed(run, t.name) }) {
			r.markSummed("some runs")
		}
		list = append(list, r)
	}
	for _, r := range records {
		r.Schema = History
		list = append(list, r)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(list, func(r Relation) bool { return r.FullName() == name })
	}
	for _, v := range views(has, snap.shown.ID) {
		if !has(v.name) && !slices.ContainsFunc(v.needs, func(name string) bool { return !has(name) }) {
			list = append(list, snap.relationOf(v))
		}
	}
	return withHistoryViews(list)
}

var runID = Column{Name: "run_id", Type: "VARCHAR", Description: "The run, as listed in runs."}

// storedTable is a table that runs hold, under this program's schema.
type storedTable struct {
	name, description string
	columns           []Column
	key               []string
	// ofUser says that a user's SQL model or seed made it.
	ofUser bool
}

func tableOf(schema *schemas.Table) storedTable {
	columns := columnsOf(schema)
	if schema.Index("age_class") >= 0 {
		columns = append(columns, ageOrder.Column)
	}
	return storedTable{name: schema.Name, description: schema.Description, columns: columns, key: schema.Key}
}

// ageOrder is a column of every table that has age classes. It is derived as it is read, so runs
// of any release have it. The mean of a label's first and last number also puts <20 before 20-40.
var ageOrder = quantity("age_order", "",
	"A number that sorts the age classes from young to old, with 0 for a class that names no age. It is no age.",
	`CASE WHEN age_class IS NOT NULL THEN coalesce((try_cast(regexp_extract(age_class, '\d+') AS DOUBLE) + `+
		`try_cast(regexp_extract(age_class, '(\d+)\D*$', 1) AS DOUBLE)) / 2, 0) END`)

// visibleTables lists the tables that any of the runs has, in the order of the flow.
func visibleTables(runs ...manifest.Run) []storedTable {
	stored := map[string][]string{}
	for _, run := range runs {
		for name := range run.Tables {
			if _, ofUser := run.UserTables[name]; isStored(run, name) && !ofUser {
				stored[name] = run.Columns[name]
			}
		}
		if IsDerived(run, emissions) {
			stored[emissions] = nil
		}
	}
	users := userTables(runs)
	for _, t := range users {
		delete(stored, t.name) // a later release may have taken the name
	}
	var tables []storedTable
	for _, schema := range schemas.All() {
		if _, ok := stored[schema.Name]; ok && !schema.Hidden {
			tables = append(tables, tableOf(schema))
		}
		delete(stored, schema.Name)
	}
	const unknown = "Written by another version of forestcarbon."
	for _, name := range slices.Sorted(maps.Keys(stored)) {
		t := storedTable{name: name, description: unknown}
		for _, column := range stored[name] {
			t.columns = append(t.columns, Column{Name: column, Description: unknown})
		}
		if len(t.columns) > 0 {
			tables = append(tables, t)
		}
	}
	return append(tables, users...)
}

func columnsOf(schema *schemas.Table) []Column {
	columns := make([]Column, len(schema.Columns))
	for i, c := range schema.Columns {
		columns[i] = Column{Name: c.Name, Type: c.Type.String(), Unit: c.Unit, Description: c.Description}
	}
	return columns
}

func isStored(run manifest.Run, table string) bool {
	return slices.ContainsFunc(run.Tables[table], func(p manifest.Part) bool { return p.Object != "" })
}

func storedParts(run manifest.Run, table string) []manifest.Part {
	return slices.DeleteFunc(slices.Clone(run.Tables[table]), func(p manifest.Part) bool { return p.Object == "" })
}
