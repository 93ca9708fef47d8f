package table

import (
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/zeebo/xxh3"

	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// Hash identifies the table's values. It does not depend on the order of a
// dictionary or on how the table is stored. It is the 128-bit XXH3, since it only
// tells results apart; stored files are guarded by their SHA-256.
func (t *Table) Hash() string {
	hash, _ := t.Inspect()
	return hash
}

// Inspect returns the Hash, and the first column that holds an infinity, if any does.
func (t *Table) Inspect() (hash, infinite string) {
	return digest(t.schema, fmt.Sprint("rows ", t.n), t.columns)
}

// HashWithout is Hash with one column, if the table has it, left out.
func (t *Table) HashWithout(column string) string {
	columns := slices.Clone(t.columns)
	if i := t.schema.Index(column); i >= 0 {
		columns[i] = Column{}
	}
	return Of(t.schema, t.n, columns).Hash()
}

// Hash identifies the panel's values.
func (p *Panel) Hash() string {
	hash, _ := p.Inspect()
	return hash
}

// Inspect returns the Hash, and the first column that holds an infinity, if any does.
func (p *Panel) Inspect() (hash, infinite string) {
	return digest(p.schema, fmt.Sprint("series ", p.series, p.Years), p.workedOut())
}

// HashOfColumns returns the hash that a table had when its schema had only the named columns.
func HashOfColumns(data Data, names []string) string {
	narrow := &schemas.Table{Name: data.Schema().Name}
	var columns []Column
	for _, name := range names {
		if i := data.Schema().Index(name); i >= 0 {
			narrow.Columns = append(narrow.Columns, data.Schema().Columns[i])
			columns = append(columns, *data.Column(i))
		}
	}
	if p, isPanel := data.(*Panel); isPanel {
		return (&Panel{Years: p.Years, schema: narrow, series: p.series, columns: columns}).Hash()
	}
	return Of(narrow, data.Len(), columns).Hash()
}

func digest(schema *schemas.Table, shape string, columns []Column) (hash, infinite string) {
	h := xxh3.New()
	_, _ = fmt.Fprintf(h, "%q %s", schema.Name, shape)
	for i, def := range schema.Columns {
		c := columns[i]
		if FirstKnown(c.Floats, Null()) == len(c.Floats) {
			c.Floats = nil // a panel may hold a column of NULLs or leave it out
		}
		_, _ = fmt.Fprintf(h, "%q %d %d %d", def.Name, len(c.Texts.Codes), len(c.Ints), len(c.Floats))
		hashTexts(h, &c.Texts)
		_, _ = h.Write(arrow.GetBytes(c.Ints))
		if hasInfinity := hashFloats(h, c.Floats); hasInfinity && infinite == "" {
			infinite = def.Name
		}
	}
	sum := h.Sum128().Bytes()
	return hex.EncodeToString(sum[:]), infinite
}

const hashChunk = 8192

func hashTexts(h *xxh3.Hasher, c *Texts) {
	dictionary := c.Dictionary()
	if dictionary.keepsCodes() {
		_, _ = h.Write(arrow.GetBytes(c.Codes))
	} else {
		scratch := make([]int32, min(hashChunk, len(c.Codes)))
		for codes := range slices.Chunk(c.Codes, hashChunk) {
			_, _ = h.Write(arrow.GetBytes(dictionary.renumber(scratch, codes)))
		}
	}
	hashNames(h, dictionary.names)
}

// hashNames writes what the verb %q prints of the list, a piece at a time.
func hashNames(h io.Writer, names []string) {
	needsEscape := func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }
	text := []byte{'['}
	for i, name := range names {
		if i > 0 {
			text = append(text, ' ')
		}
		if strings.ContainsFunc(name, needsEscape) {
			text = strconv.AppendQuote(text, name)
		} else {
			text = append(text, '"')
			text = append(text, name...)
			text = append(text, '"')
		}
		if len(text) >= hashChunk {
			_, _ = h.Write(text)
			text = text[:0]
		}
	}
	_, _ = h.Write(append(text, ']'))
}

// hashFloats gives every NaN the same bits, since arithmetic does not.
func hashFloats(h *xxh3.Hasher, values []float64) (hasInfinity bool) {
	var scratch []float64
	for chunk := range slices.Chunk(values, hashChunk) {
		if !vector.FiniteOr(Null(), chunk) {
			scratch = append(scratch[:0], chunk...)
			chunk = scratch
			unifyNulls(chunk)
			hasInfinity = hasInfinity || !vector.FiniteOr(Null(), chunk)
		}
		_, _ = h.Write(arrow.GetBytes(chunk))
	}
	return hasInfinity
}

// unifyNulls gives each NaN the bits of Null.
func unifyNulls(values []float64) {
	for i := vector.FirstNaN(values); i < len(values); i += vector.FirstNaN(values[i:]) {
		for ; i < len(values) && IsNull(values[i]); i++ {
			values[i] = Null()
		}
	}
}
