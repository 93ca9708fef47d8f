package catalog

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Literal quotes a text for SQL.
func Literal(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// Identifier quotes the name of a table or column for SQL.
func Identifier(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// Literals writes texts as a list in SQL.
func Literals(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = Literal(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// unglob stops DuckDB from reading a path as a pattern.
var unglob = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace

// create writes the statements that define the relation.
func (r Relation) create(sql *strings.Builder, comments bool) {
	fmt.Fprintf(sql, "CREATE VIEW %s AS %s;\n", r.quotedName(), r.query())
	if comments {
		r.comment(sql, "VIEW")
	}
}

func (r Relation) quotedName() string { return r.Schema + "." + Identifier(r.Name) }

// comment writes the statements that describe the relation, which is a TABLE or a VIEW.
func (r Relation) comment(sql *strings.Builder, kind string) {
	name := r.quotedName()
	fmt.Fprintf(sql, "COMMENT ON %s %s IS %s;\n", kind, name, Literal(r.Description))
	for _, c := range r.Columns {
		fmt.Fprintf(sql, "COMMENT ON COLUMN %s.%s IS %s;\n", name, Identifier(c.Name), Literal(c.comment()))
	}
}

func (c Column) comment() string {
	if c.Unit == "" {
		return c.Description
	}
	return c.Description + " [" + c.Unit + "]"
}

// selection lists the table's columns, as NULL where a run did not store them.
func (t storedTable) selection(stored []string) string {
	list := make([]string, len(t.columns))
	for i, c := range t.columns {
		list[i] = Identifier(c.Name)
		if c == ageOrder.Column && !t.ofUser && slices.Contains(stored, "age_class") {
			list[i] = ageOrder.sql + " AS " + list[i]
		} else if !slices.Contains(stored, c.Name) {
			list[i] = "NULL::" + cmp.Or(c.Type, "VARCHAR") + " AS " + list[i]
		}
	}
	return strings.Join(list, ", ")
}

// objects returns the hashes of the files of a run's table, or nil if one is
// missing or bad.
func (snap *snapshot) objects(run manifest.Run, table string) []string {
	var hashes []string
	for _, part := range run.Tables[table] {
		if part.Object == "" {
			continue
		}
		if !snap.read[part.Object] && !snap.usable(part) {
			snap.broken = true
			return nil
		}
		snap.read[part.Object] = true
		hashes = append(hashes, part.Object)
	}
	return hashes
}

// objectPattern returns what stands before and after the hash in an object's
// path. Links are resolved, so that the catalog outlives them.
func objectPattern(s *store.Store) (before, after string, err error) {
	dir, err := filepath.EvalSymlinks(s.Dir())
	before, after, _ = strings.Cut(strings.TrimPrefix(s.ObjectPath(manifest.Part{Object: "*"}), s.Dir()), "*")
	return dir + before, after, err
}

// pathList is the SQL for a list of objects' paths. A long one is a single text
// that DuckDB splits, since it parses and copies that far sooner than a list.
func pathList(before string, hashes []string, after string) string {
	const longestPlain = 4
	if len(hashes) > longestPlain {
		return fmt.Sprintf("string_split(%[1]s || replace(%[2]s, ' ', %[3]s || chr(0) || %[1]s) || %[3]s, chr(0))",
			Literal(before), Literal(strings.Join(hashes, " ")), Literal(after))
	}
	paths := make([]string, len(hashes))
	for i, hash := range hashes {
		paths[i] = before + hash + after
	}
	return Literals(paths)
}

// scan reads objects. Without hive_partitioning=false, a folder named year=2020
// on the way to the warehouse would replace the column.
func (snap *snapshot) scan(hashes []string, options string) string {
	paths := pathList(unglob(snap.before), hashes, snap.after)
	return "read_parquet(" + paths + ", hive_partitioning = false" + options + ")"
}

// allowance is the statement that lets DuckDB read the objects used so far, by
// their paths and as patterns, and any other files that are named.
func (snap *snapshot) allowance(others ...string) string {
	hashes := slices.Sorted(maps.Keys(snap.read))
	list := pathList(snap.before, hashes, snap.after)
	if pattern := unglob(snap.before); pattern != snap.before {
		list += " || " + pathList(pattern, hashes, snap.after)
	}
	return "SET allowed_paths = " + list + " || " + Literals(others) + "::VARCHAR[];"
}

// damageMark ends the message with which a damaged table fails.
const damageMark = " is damaged; " + store.Remedy

// refusal is a selection that fails however it is read: a damaged table must
// not pass for an empty one. Constant columns would let DuckDB answer a filter
// without reading.
func (t storedTable) refusal(run manifest.Run) string {
	failure := "error(" + Literal("table "+t.name+" of run "+store.Short(run.ID)+damageMark) + " || repeat(' ', range))"
	list := make([]string, len(t.columns))
	for i, c := range t.columns {
		list[i] = "failure::" + cmp.Or(c.Type, "VARCHAR") + " AS " + Identifier(c.Name)
	}
	return fmt.Sprintf("%s FROM (SELECT CASE WHEN %s THEN '0' ELSE '1' END AS failure FROM range(1)) WHERE "+
		"failure <> ''", strings.Join(list, ", "), failure)
}

// tableQuery selects a table of the run that is shown.
func (snap *snapshot) tableQuery(t storedTable) string {
	if IsDerived(snap.shown, t.name) {
		return "SELECT * EXCLUDE (run_id) FROM (" + snap.derivedEmissions([]manifest.Run{snap.shown}) + ")"
	}
	hashes := snap.objects(snap.shown, t.name)
	if hashes == nil {
		return "SELECT " + t.refusal(snap.shown)
	}
	return "SELECT " + t.selection(storedColumns(snap.shown, t.name)) + " FROM " + snap.scan(hashes, "")
}

// historyQuery selects a table of every run.
func (snap *snapshot) historyQuery(t storedTable) string {
	query := snap.storedInRuns(t, snap.runs)
	var derived []manifest.Run
	for _, run := range snap.runs {
		if IsDerived(run, t.name) {
			derived = append(derived, run)
		}
	}
	if len(derived) > 0 {
		query += "\nUNION ALL (" + snap.derivedEmissions(derived) + ")"
	}
	for _, id := range snap.lost {
		query += fmt.Sprintf("\nUNION ALL SELECT %s AS run_id, %s", Literal(id), t.refusal(manifest.Run{ID: id}))
	}
	return query
}

// layout is the runs that stored a table with the same columns.
type layout struct {
	columns []string
	// types is set for a user's table, whose columns may change their types from run to run.
	types []string
	// runs lists, for each object, the ids of the runs that have it.
	runs map[string][]string
}

// storedInRuns selects what some runs stored of a table, with their run_id. It scans each file
// once, however many runs share it, and joins it to those runs. Runs with the same columns share a
// scan, so that defining the view reads one footer and not one for each run.
func (snap *snapshot) storedInRuns(t storedTable, runs []manifest.Run) string {
	var layouts []*layout
	var branches []string
	for _, run := range runs {
		if !isStored(run, t.name) {
			continue
		}
		hashes := snap.objects(run, t.name)
		if hashes == nil {
			branches = append(branches, fmt.Sprintf("SELECT %s AS run_id, %s", Literal(run.ID), t.refusal(run)))
			continue
		}
		columns := storedColumns(run, t.name)
		types := userTypes(run, t.name)
		i := slices.IndexFunc(layouts, func(l *layout) bool {
			return slices.Equal(l.columns, columns) && slices.Equal(l.types, types)
		})
		if i < 0 {
			i = len(layouts)
			layouts = append(layouts, &layout{columns: columns, types: types, runs: map[string][]string{}})
		}
		for _, hash := range hashes {
			layouts[i].runs[hash] = append(layouts[i].runs[hash], run.ID)
		}
	}
	for _, l := range layouts {
		branches = append(branches, snap.layoutQuery(t, l))
	}
	if branches == nil {
		return "SELECT NULL::VARCHAR AS run_id, " + t.selection(nil) + " WHERE false"
	}
	return strings.Join(branches, "\nUNION ALL ")
}

func (snap *snapshot) layoutQuery(t storedTable, l *layout) string {
	const query = `SELECT run_id, %s FROM %s JOIN (
	SELECT %s || split_part(entry, ':', 1) || %s AS filename,
		unnest(string_split(split_part(entry, ':', 2), ' ')) AS run_id
	FROM unnest(string_split(%s, chr(10))) AS objects(entry)) USING (filename)`
	hashes := slices.Sorted(maps.Keys(l.runs))
	entries := make([]string, len(hashes))
	for i, hash := range hashes {
		entries[i] = hash + ":" + strings.Join(l.runs[hash], " ")
	}
	return fmt.Sprintf(query, t.selection(l.columns), snap.scan(hashes, ", filename = true"), Literal(snap.before),
		Literal(snap.after), Literal(strings.Join(entries, "\n")))
}
