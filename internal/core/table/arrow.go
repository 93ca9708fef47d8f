package table

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// Arrow returns the table as a record batch that shares its numbers. The caller
// releases it.
func (t *Table) Arrow() arrow.RecordBatch {
	schema := t.schema.Arrow()
	arrays := make([]arrow.Array, len(t.columns))
	for i, def := range t.schema.Columns {
		var data *array.Data
		c := &t.columns[i]
		kind := schema.Field(i).Type
		switch def.Type {
		case schemas.Text:
			data = dictionaryData(kind, &c.Texts)
		case schemas.Integer:
			data = arrowData(kind, c.Ints, NoInt)
		case schemas.Number:
			data = arrowData(kind, c.Floats, Null())
		}
		arrays[i] = array.MakeFromData(data)
		data.Release()
		defer arrays[i].Release()
	}
	return array.NewRecordBatch(schema, arrays, int64(t.n))
}

// arrowData wraps values, with a bitmap if any is NULL.
func arrowData[T int32 | float64](kind arrow.DataType, values []T, null T) *array.Data {
	buffers := []*memory.Buffer{nil, memory.NewBufferBytes(arrow.GetBytes(values))}
	nulls := 0
	if HasNull(values, null) {
		valid := make([]byte, bitutil.BytesForBits(int64(len(values))))
		for i, v := range values {
			if Is(v, null) {
				nulls++
			} else {
				bitutil.SetBit(valid, i)
			}
		}
		buffers[0] = memory.NewBufferBytes(valid)
	}
	return array.NewData(kind, len(values), buffers, nil, nulls, 0)
}

func dictionaryData(kind arrow.DataType, c *Texts) *array.Data {
	dictionary := c.Dictionary()
	data := dictionary.indices(kind, make([]int32, len(c.Codes)), c.Codes)
	names := dictionary.Arrow()
	defer names.Release()
	data.SetDictionary(names.Data())
	return data
}

// Dictionary numbers the texts that a column uses in order of first appearance,
// so that equal columns are encoded alike.
type Dictionary struct {
	names []string
	index []int32 // by code, from that of NULL
}

// Dictionary returns the dictionary of the column's rows.
func (c *Texts) Dictionary() Dictionary {
	d := Dictionary{index: extend(nil, len(c.Names)+1, int32(noText))}
	if len(c.Names) == 0 {
		return d
	}
	for row := 0; row < len(c.Codes); row += vector.RunLength(c.Codes[row:]) {
		code := c.Codes[row]
		if d.index[code+1] == noText && code != noText {
			d.index[code+1] = int32(len(d.names))
			d.names = append(d.names, c.Names[code])
			if len(d.names) == len(c.Names) {
				break
			}
		}
	}
	return d
}

// Arrow returns the texts. The caller releases them.
func (d Dictionary) Arrow() arrow.Array {
	names := array.NewStringBuilder(memory.DefaultAllocator)
	defer names.Release()
	names.AppendValues(d.names, nil)
	return names.NewArray()
}

// Names returns the texts.
func (d Dictionary) Names() []string { return d.names }

// Place returns where the text of one of the column's codes is in Names, or -1 for NULL.
func (d Dictionary) Place(code int32) int32 { return d.index[code+1] }

func (d Dictionary) indices(kind arrow.DataType, scratch, codes []int32) *array.Data {
	indices := d.renumber(scratch, codes)
	data := arrowData(kind, indices, noText)
	if data.NullN() > 0 {
		for row := range indices {
			indices[row] = max(indices[row], 0) // readers may look behind a NULL
		}
	}
	return data
}

// keepsCodes reports whether every code in use is also its text's place in Names.
func (d Dictionary) keepsCodes() bool {
	for code, place := range d.index[1:] {
		if place != noText && int(place) != code {
			return false
		}
	}
	return true
}

func (d Dictionary) renumber(scratch, codes []int32) []int32 {
	scratch = scratch[:len(codes)]
	for row, code := range codes {
		scratch[row] = d.index[code+1]
	}
	return scratch
}
