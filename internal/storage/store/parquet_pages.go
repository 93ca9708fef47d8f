package store

import (
	"encoding/binary"
	"math"
	"math/bits"
	"runtime"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/metadata"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// pageRows makes a page of numbers fit a core's cache.
// It is no power of two, at which its eight planes would contend for the same lines of that cache.
const pageRows = 32_000

// rowRange is the rows from first up to end.
type rowRange struct{ first, end int }

// chunk is one column of a row group, encoded.
type chunk struct {
	encoding parquet.Encoding
	// dictionary holds so many names, if the column is one of texts.
	dictionary []byte
	names      int
	pages      []page
	statistics metadata.EncodedStatistics
}

// page is a data page of Parquet's first version.
type page struct {
	rows, size int
	compressed []byte
}

// pageEncoder holds the buffers of encoding. A chunk is valid until the next is encoded.
type pageEncoder struct {
	compressor
	err error
	// levels says which of a page's rows have a value, and values holds those.
	levels, values runEncoder
	codes, lengths []int32
	ints           []int32
	floats         []float64
	head, planes   []byte
}

// idleEncoders keeps encoders with their buffers. A sync.Pool would lose them between the batches of a large run.
var idleEncoders = make(chan *pageEncoder, runtime.GOMAXPROCS(0))

func takeEncoder() *pageEncoder {
	select {
	case e := <-idleEncoders:
		return e
	default:
		e := &pageEncoder{}
		e.compressor, e.err = newCompressor()
		return e
	}
}

func (e *pageEncoder) release() {
	select {
	case idleEncoders <- e:
	default:
	}
}

// encode encodes some rows of the column at a position of the schema.
func (e *pageEncoder) encode(data table.Data, i int, rows rowRange) chunk {
	e.frames = e.frames[:0]
	e.noise = planeRange{}
	def := data.Schema().Columns[i]
	column := data.Column(i)
	panel, isPanel := data.(*table.Panel)
	switch {
	case def.Type == schemas.Number:
		return e.encodeNumbers(column.Floats, rows)
	case def.Type == schemas.Integer && isPanel && def.Name == "year":
		return e.encodeIntegers(yearsOf(panel), panel.Years.Len(), rows)
	case def.Type == schemas.Integer:
		return e.encodeIntegers(func(r rowRange) []int32 { return within(column.Ints, r) }, data.Len(), rows)
	case isPanel && slices.Contains(data.Schema().Key, def.Name):
		return e.encodeTexts(&column.Texts, panel.Years.Len(), rows)
	}
	return e.encodeTexts(&column.Texts, 1, rows)
}

// within returns some rows of a column, or nil if it is left out for being all NULL.
func within[T int32 | float64](column []T, rows rowRange) []T {
	if len(column) == 0 {
		return nil
	}
	return column[rows.first:rows.end]
}

// yearsOf returns a function that gives the years of a page of a panel's rows.
func yearsOf(p *table.Panel) func(rowRange) []int32 {
	years := make([]int32, p.Years.Len())
	for y := range years {
		years[y] = int32(p.Years.First + y)
	}
	repeated := slices.Repeat(years, min(p.Len(), pageRows)/len(years)+2)
	return func(r rowRange) []int32 { return repeated[r.first%len(years):][:r.end-r.first] }
}

// pagesOf cuts a range into pages.
func pagesOf(rows rowRange) (pages []rowRange) {
	for first := rows.first; first < rows.end; first += pageRows {
		pages = append(pages, rowRange{first: first, end: min(first+pageRows, rows.end)})
	}
	return pages
}

func (e *pageEncoder) encodeNumbers(column []float64, rows rowRange) chunk {
	c := chunk{encoding: parquet.Encodings.ByteStreamSplit}
	if rows.end-rows.first > pageRows { // room for the largest chunk and its levels, so as to grow only once
		e.frames = slices.Grow(e.frames, 9*rowGroupRows)
	}
	for _, r := range pagesOf(rows) {
		values := withoutNulls(&e.levels, &e.floats, within(column, r), r.end-r.first, table.Null())
		e.planes = slices.Grow(e.planes[:0], 8*len(values))[:8*len(values)]
		vector.SplitBytes(e.planes, values)
		c.pages = append(c.pages, e.page(r.end-r.first, e.planes, e.addPlanes))
	}
	return c
}

// encodeIntegers encodes a column whose values repeat after a period, if not before.
func (e *pageEncoder) encodeIntegers(column func(rowRange) []int32, period int, rows rowRange) chunk {
	c := chunk{encoding: parquet.Encodings.Plain}
	nulls := rows.end - rows.first
	least := int32(math.MaxInt32)
	greatest := int32(math.MinInt32)
	for _, r := range pagesOf(rows) {
		values := withoutNulls(&e.levels, &e.ints, column(r), r.end-r.first, table.NoInt)
		nulls -= len(values)
		for _, v := range values[:min(len(values), period)] {
			least = min(least, v)
			greatest = max(greatest, v)
		}
		c.pages = append(c.pages, e.page(r.end-r.first, arrow.GetBytes(values), e.add))
	}
	c.statistics.Signed = true
	c.statistics.SetNullCount(int64(nulls))
	if least <= greatest {
		c.statistics.SetMin(binary.LittleEndian.AppendUint32(nil, uint32(least)))
		c.statistics.SetMax(binary.LittleEndian.AppendUint32(nil, uint32(greatest)))
	}
	return c
}

// withoutNulls sets the levels of a page of so many rows, and returns its values that are not NULL,
// in the scratch if they must be copied.
func withoutNulls[T int32 | float64](levels *runEncoder, scratch *[]T, values []T, rows int, null T) []T {
	levels.reset(1)
	switch {
	case values == nil:
		levels.add(0, rows)
		return nil
	case !table.HasNull(values, null):
		levels.add(1, rows)
		return values
	}
	kept := (*scratch)[:0]
	for len(values) > 0 {
		n := table.FirstNull(values, null)
		levels.add(1, n)
		kept = append(kept, values[:n]...)
		values = values[n:]

		n = table.FirstKnown(values, null)
		levels.add(0, n)
		values = values[n:]
	}
	*scratch = kept
	return kept
}

// encodeTexts makes one page of a column in which each code stands for so many rows.
func (e *pageEncoder) encodeTexts(texts *table.Texts, rowsPerCode int, rows rowRange) chunk {
	e.findRuns(texts.Codes, rowsPerCode, rows)
	dictionary := (&table.Texts{Names: texts.Names, Codes: e.codes}).Dictionary()
	names := dictionary.Names()
	c := chunk{encoding: parquet.Encodings.RLEDict, names: len(names)}
	for _, name := range names {
		c.dictionary = binary.LittleEndian.AppendUint32(c.dictionary, uint32(len(name)))
		c.dictionary = append(c.dictionary, name...)
	}
	if len(names) > 0 {
		c.statistics.SetMin([]byte(slices.Min(names)))
		c.statistics.SetMax([]byte(slices.Max(names)))
	}

	width := bits.Len(uint(max(1, len(names)-1)))
	e.levels.reset(1)
	e.values.reset(width)
	nulls := 0
	for i, code := range e.codes {
		length := int(e.lengths[i])
		if code < 0 {
			e.levels.add(0, length)
			nulls += length
		} else {
			e.levels.add(1, length)
			e.values.add(dictionary.Place(code), length)
		}
	}
	c.statistics.SetNullCount(int64(nulls))
	e.planes = append(append(e.planes[:0], byte(width)), e.values.finish()...)
	c.pages = []page{e.page(rows.end-rows.first, e.planes, e.add)}
	return c
}

// findRuns sets the code and the length of each run of rows that have one text.
func (e *pageEncoder) findRuns(codes []int32, rowsPerCode int, rows rowRange) {
	if len(codes) == 0 {
		codes = []int32{-1}
		rowsPerCode = rows.end
	}
	e.codes = e.codes[:0]
	e.lengths = e.lengths[:0]
	codes = codes[:(rows.end-1)/rowsPerCode+1]
	row := rows.first
	for i := rows.first / rowsPerCode; i < len(codes); {
		code := codes[i]
		i += vector.RunLength(codes[i:])
		end := min(i*rowsPerCode, rows.end)
		e.codes = append(e.codes, code)
		e.lengths = append(e.lengths, int32(end-row))
		row = end
	}
}

// page makes a page of the levels and the values, which addValues compresses.
func (e *pageEncoder) page(rows int, values []byte, addValues func([]byte)) page {
	levels := e.levels.finish()
	e.head = binary.LittleEndian.AppendUint32(e.head[:0], uint32(len(levels)))
	e.head = append(e.head, levels...)
	start := len(e.frames)
	e.add(e.head)
	addValues(values)
	return page{rows: rows, size: len(e.head) + len(values), compressed: e.frames[start:]}
}
