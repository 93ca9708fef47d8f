package engine

import (
	"sync"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// smallRows is the size up to which a table costs too little, in time or memory, to be worth a thought.
const smallRows = 50_000

// lazyTable is a table, or a batch of one, that is known by its content. It is in
// memory only from when a stage computes or needs it until it is dropped.
type lazyTable struct {
	content string
	rows    int
	fetch   func() (table.Data, error)

	mutex sync.Mutex
	data  table.Data
}

// load returns the table, which it fetches unless it is in memory.
func (l *lazyTable) load() (table.Data, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.data != nil {
		return l.data, nil
	}
	data, err := l.fetch()
	if err != nil {
		return nil, err
	}
	l.data = data
	return data, nil
}

// offer puts the table in memory, unless it is there or is being loaded.
func (l *lazyTable) offer(data table.Data) {
	if !l.mutex.TryLock() {
		return
	}
	defer l.mutex.Unlock()
	if l.data == nil {
		l.data = data
	}
}

func (l *lazyTable) drop() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.data = nil
}

// whole returns all of a table, whose parts are joined when it is loaded.
func (r *run) whole(name string) *lazyTable {
	parts := r.tables[name]
	if len(parts) == 1 {
		return parts[0]
	}
	contents := make([]string, len(parts))
	rows := 0
	for i, part := range parts {
		contents[i] = part.content
		rows += part.rows
	}
	return &lazyTable{
		content: hashJSON(contents),
		rows:    rows,
		fetch:   func() (table.Data, error) { return join(name, parts) },
	}
}

// join copies the parts into one table, and leaves in memory only those that were there.
func join(name string, parts []*lazyTable) (table.Data, error) {
	all := table.New(table.SchemaOf(name), 0)
	for _, part := range parts {
		wasLoaded := part.data != nil
		data, err := part.load()
		if err != nil {
			return nil, err
		}
		all.Append(data.Rows())
		if !wasLoaded {
			part.drop()
		}
	}
	return all, nil
}

// release drops the large tables that none of the stages reads. They can be fetched again.
func release(tables map[string][]*lazyTable, stages []*planned) {
	needed := readBy(stages)
	for name, parts := range tables {
		if !needed[name] && len(parts) == 1 && parts[0] != nil && parts[0].rows > smallRows {
			parts[0].drop()
		}
	}
}

// readBy returns the names of the tables that the stages read.
func readBy(stages []*planned) map[string]bool {
	names := map[string]bool{}
	for _, s := range stages {
		for _, name := range s.Reads {
			names[name] = true
		}
	}
	return names
}
