package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// batchStrata is the mean size of a batch.
const batchStrata = 1000

// batches divides the tables that a chain reads among batches of regions.
type batches struct {
	// identity hashes all that decides the division.
	identity string
	count    int
	shared   map[string]*lazyTable // tables that every batch reads whole
	split    map[string]*divided   // the others
}

// divided is a table with the rows that each batch takes.
type divided struct {
	whole  *lazyTable
	rows   [][]rowRun
	common []rowRun    // rows without a region, which every batch takes
	years  *table.Span // set if the table is a panel, and then so are its parts
	parts  []*lazyTable
}

// rowRun is the rows from first up to end.
type rowRun struct{ first, end int32 }

// inputs returns the tables that a batch starts from.
func (b *batches) inputs(batch int) (map[string]*lazyTable, error) {
	inputs := maps.Clone(b.shared)
	for name, d := range b.split {
		part, err := d.part(batch)
		if err != nil {
			return nil, err
		}
		inputs[name] = part
	}
	return inputs, nil
}

// part returns a batch's part of the table.
func (d *divided) part(batch int) (*lazyTable, error) {
	if d.parts[batch] != nil {
		return d.parts[batch], nil
	}
	rows, err := d.take(batch)
	if err != nil {
		return nil, err
	}
	d.parts[batch] = &lazyTable{
		// A line added to a file moves the lines of other batches, not their numbers.
		content: rows.HashWithout("line"),
		rows:    rows.Len(),
		data:    d.inForm(rows),
		fetch: func() (table.Data, error) {
			rows, err := d.take(batch)
			if err != nil {
				return nil, err
			}
			return d.inForm(rows), nil
		},
	}
	return d.parts[batch], nil
}

// take copies a batch's rows.
func (d *divided) take(batch int) (*table.Table, error) {
	data, err := d.whole.load()
	if err != nil {
		return nil, err
	}
	var rows []int32
	for _, run := range slices.Concat(d.common, d.rows[batch]) {
		for row := run.first; row < run.end; row++ {
			rows = append(rows, row)
		}
	}
	return data.Rows().Take(rows), nil
}

// inForm returns a batch's rows in the form that the whole table had.
func (d *divided) inForm(rows *table.Table) table.Data {
	if d.years == nil {
		return rows
	}
	return rows.Panel(*d.years)
}

// split makes the batches of a chain of regional stages.
func (r *run) split(chain []*planned) (*batches, error) {
	b := &batches{count: 1, shared: map[string]*lazyTable{}, split: map[string]*divided{}}
	contents := map[string]string{}
	for name := range readBy(chain) {
		if _, earlier := r.tables[name]; earlier {
			b.shared[name] = r.whole(name)
			contents[name] = b.shared[name].content
		}
	}
	land := b.land()
	if len(land) == 0 {
		return nil, fmt.Errorf("the regional stage %s reads no table of land", chain[0].Name)
	}
	if !slices.ContainsFunc(land, func(l *lazyTable) bool { return l.rows > 2*batchStrata }) {
		return b, nil
	}

	b.identity = hashJSON(struct {
		Build   string
		Divides map[string]string
	}{r.options.Build, contents})
	if r.shard != nil {
		if handed := b.handedOut(r.store); handed != nil {
			return handed, nil
		}
	}
	defer r.options.Progress.Step("dividing the regions into batches")()
	return b, b.divideAll()
}

// land returns the shared tables that list the land.
func (b *batches) land() (land []*lazyTable) {
	for _, name := range slices.Sorted(maps.Keys(b.shared)) {
		if listsLand(table.SchemaOf(name)) {
			land = append(land, b.shared[name])
		}
	}
	return land
}

// divideAll loads the shared tables that name regions, and divides them.
func (b *batches) divideAll() error {
	var all regions
	for _, lazy := range b.land() {
		data, err := lazy.load()
		if err != nil {
			return err
		}
		all.countSeries(data.Rows())
	}
	b.count = all.assign()
	if b.count == 1 {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(b.shared)) {
		if err := b.divide(name, &all); err != nil {
			return err
		}
	}
	return nil
}

// listsLand reports whether a table's regions are the regions of the run: whether it holds
// annual series, or the strata from which they are made.
func listsLand(schema *schemas.Table) bool {
	stratum := stage.StratumColumns[:]
	leading := schema.Key[:min(len(schema.Key), len(stratum))]
	return schema.Series || slices.Equal(leading, stratum)
}

// divide divides a shared table among the batches, if it names regions.
func (b *batches) divide(name string, all *regions) error {
	if table.SchemaOf(name).Index("region") < 0 {
		return nil
	}
	data, err := b.shared[name].load()
	if err != nil {
		return err
	}
	rows := data.Rows()
	if !rows.Filled("region") {
		return nil
	}

	d := &divided{whole: b.shared[name], rows: make([][]rowRun, b.count), parts: make([]*lazyTable, b.count)}
	if panel, ok := data.(*table.Panel); ok {
		d.years = &panel.Years
	}
	d.whole.data = rows // in rows once, and not for each batch
	d.assignRows(rows.Texts("region"), all)
	b.split[name] = d
	delete(b.shared, name)
	return nil
}

// assignRows gives each row to the batch of its region.
func (d *divided) assignRows(column *table.Texts, all *regions) {
	batchOf := make([]int32, len(column.Names))
	for own, name := range column.Names {
		batchOf[own] = all.batchOf(name, own)
	}
	for row, code := range column.Codes {
		if code < 0 {
			d.common = addRow(d.common, int32(row))
		} else {
			batch := batchOf[code]
			d.rows[batch] = addRow(d.rows[batch], int32(row))
		}
	}
}

func addRow(runs []rowRun, row int32) []rowRun {
	if last := len(runs) - 1; last >= 0 && runs[last].end == row {
		runs[last].end++
		return runs
	}
	return append(runs, rowRun{first: row, end: row + 1})
}
