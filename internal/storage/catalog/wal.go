package catalog

import (
	"bytes"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// A catalog has a hundred views and over a thousand comments. In SQL, DuckDB binds each view and plans
// each comment as a statement of its own, which costs more than computing a country. So the views are
// given to it as the entries of a write-ahead log, which it replays into the same catalog that the SQL
// would make. DuckDB still parses every query, and still writes the file.
//
// The numbers here are those of DuckDB's storage format 1.0, which later versions keep reading:
// src/storage/serialization in its source. A test holds the result to that of the SQL.

// writeByLog makes the database that writeBySQL makes, in a quarter of the time.
func writeByLog(path string, relations []Relation) error {
	var logged []Relation
	var others strings.Builder
	for _, r := range relations {
		if r.canLog() {
			logged = append(logged, r)
		} else {
			r.create(&others, true)
		}
	}
	return withDatabase(func(db *database) error {
		if err := db.logViews(path, logged); err != nil {
			return err
		}
		// DuckDB drops a log that it cannot read without a word. The schema is then missing, and USE fails.
		const script = "%s USE warehouse.%s; USE warehouse.main; BEGIN; %s COMMIT; CHECKPOINT;"
		return db.execute(fmt.Sprintf(script, attach(path, "warehouse"), History, &others))
	})
}

// canLog reports whether the types of a relation's columns are known without binding its query.
func (r Relation) canLog() bool {
	return !r.ofUser && !slices.ContainsFunc(r.Columns, func(c Column) bool {
		return typeIDs[strings.TrimSuffix(c.Type, "[]")] == 0
	})
}

// logViews makes a database of the schema History and of commented views, which all wait in its log.
func (db *database) logViews(path string, relations []Relation) error {
	queries := make([]string, len(relations))
	for i, r := range relations {
		queries[i] = r.query()
	}
	trees, err := db.syntaxTrees(path, queries)
	if err != nil {
		return err
	}
	var log encoder
	log.entry(createSchema, func() { log.field(101).text(History) })
	for i, r := range relations {
		log.entry(createView, func() { log.field(101).view(r, trees[i]) })
	}
	log.entry(commit, func() {})
	return os.WriteFile(logOf(path), log.bytes, 0o666)
}

// logOf is the path of a database's write-ahead log.
func logOf(path string) string { return path + ".wal" }

// syntaxTrees makes an empty database, and returns queries as DuckDB stores them in it. They are
// logged as the unused parts of a WITH, which are not bound, and found again by a mark on each.
func (db *database) syntaxTrees(path string, queries []string) ([][]byte, error) {
	mark := rand.Text()
	var sql strings.Builder
	fmt.Fprintf(&sql, "PRAGMA disable_checkpoint_on_shutdown; SET checkpoint_threshold = '1 TB'; %s "+
		"CREATE VIEW warehouse.main.queries AS WITH ", attach(path, "warehouse"))
	for i, query := range queries {
		fmt.Fprintf(&sql, "query_%d (%s) AS (%s\n),", i, Identifier(mark), query)
	}
	fmt.Fprintf(&sql, "no_query (%s) AS (SELECT 1) SELECT 1; DETACH warehouse;", Identifier(mark))
	if err := db.execute(sql.String()); err != nil {
		return nil, err
	}
	log, err := os.ReadFile(logOf(path))
	if err != nil {
		return nil, err
	}

	var before, after encoder
	before.field(100).number(1).text(mark).field(101) // the part's one column, and then its query
	after.field(102).number(1).end()                  // whether it is materialized
	parts := bytes.Split(log, before.bytes)
	if len(parts) != len(queries)+2 {
		return nil, errUnknownLog
	}
	trees := make([][]byte, len(queries))
	for i := range trees {
		end := bytes.LastIndex(parts[i+1], after.bytes)
		if end < 0 {
			return nil, errUnknownLog
		}
		trees[i] = parts[i+1][:end]
	}
	return trees, nil
}

var errUnknownLog = errors.New("this version of DuckDB writes its log in an unknown form")

// The kinds of entry in a log.
const (
	createSchema = 3
	createView   = 5
	commit       = 100
)

// typeIDs numbers the types that the program's own columns have, alone or as lists.
var typeIDs = map[string]int{"BOOLEAN": 10, "INTEGER": 13, "TIMESTAMP": 19, "DOUBLE": 23, "VARCHAR": 25}

// encoder writes DuckDB's binary form. An object is numbered fields and an end, a list is its length and
// its items, and a pointer is 1 and its object.
type encoder struct{ bytes []byte }

func (e *encoder) field(id uint16) *encoder {
	e.bytes = binary.LittleEndian.AppendUint16(e.bytes, id)
	return e
}

func (e *encoder) end() *encoder { return e.field(0xFFFF) }

func (e *encoder) number(n int) *encoder {
	e.bytes = binary.AppendUvarint(e.bytes, uint64(n))
	return e
}

func (e *encoder) text(text string) *encoder {
	e.number(len(text))
	e.bytes = append(e.bytes, text...)
	return e
}

// entry writes an entry of the log's first version, which has no header and no checksums.
func (e *encoder) entry(kind int, fields func()) {
	e.field(100).number(kind)
	fields()
	e.end()
}

// view writes a pointer to a CreateViewInfo.
func (e *encoder) view(r Relation, tree []byte) {
	const (
		kindView       = 3
		failOnConflict = 0
	)
	e.number(1)
	e.field(100).number(kindView)
	e.field(102).text(r.Schema)
	e.field(105).number(failOnConflict)
	e.field(106).text("CREATE VIEW") // DuckDB words a view's SQL from its tree, unless this is empty
	e.field(107).textValue(r.Description)
	e.field(200).text(r.Name)
	e.field(202).number(len(r.Columns))
	for _, c := range r.Columns {
		e.sqlType(c.Type)
	}
	e.field(203)
	e.bytes = append(e.bytes, tree...)
	e.field(204).number(len(r.Columns))
	for _, c := range r.Columns {
		e.text(c.Name)
	}
	e.field(205).number(len(r.Columns))
	for _, c := range r.Columns {
		e.textValue(c.comment())
	}
	e.end()
}

// sqlType writes a LogicalType.
func (e *encoder) sqlType(name string) {
	const (
		listID   = 101
		listInfo = 4
	)
	item, isList := strings.CutSuffix(name, "[]")
	if !isList {
		e.field(100).number(typeIDs[name]).end()
		return
	}
	e.field(100).number(listID)
	e.field(101).number(1)
	e.field(100).number(listInfo)
	e.field(200).sqlType(item)
	e.end().end()
}

// textValue writes a Value of the type VARCHAR.
func (e *encoder) textValue(text string) {
	e.field(100).sqlType("VARCHAR")
	e.field(101).number(0) // it is not NULL
	e.field(102).text(text)
	e.end()
}
