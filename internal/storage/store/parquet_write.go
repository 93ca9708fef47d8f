package store

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

const rowGroupRows = 1 << 19

const parquetMagic = "PAR1"

// WriteParquet writes a table as Parquet. Equal tables give equal bytes.
//
// The library writes the headers of the pages and the footer. The pages are encoded here, since its
// column writers look at every row several times, and would take most of a large run's time.
func WriteParquet(w io.Writer, data table.Data) error {
	footer, err := newFooter(data.Schema())
	if err != nil {
		return err
	}
	sink := &countingWriter{StickyWriter: NewStickyWriter(w)}
	_, _ = io.WriteString(sink, parquetMagic)
	e := takeEncoder()
	defer e.release()
	for first := 0; first < data.Len(); first += rowGroupRows {
		rows := rowRange{first: first, end: min(first+rowGroupRows, data.Len())}
		if err := writeRowGroup(sink, footer.AppendRowGroup(), e, data, rows); err != nil {
			return err
		}
	}

	about, err := footer.Finish()
	if err != nil {
		return err
	}
	size, err := about.WriteTo(sink, nil)
	_, _ = sink.Write(append(binary.LittleEndian.AppendUint32(nil, uint32(size)), parquetMagic...))
	return errors.Join(err, sink.err)
}

func newFooter(def *schemas.Table) (*metadata.FileMetaDataBuilder, error) {
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Zstd))
	schema := def.Arrow()
	columns, err := pqarrow.ToParquet(schema, properties, pqarrow.DefaultWriterProps())
	if err != nil {
		return nil, err
	}
	about, err := fileMetadata(schema)
	return metadata.NewFileMetadataBuilder(columns, properties, about), err
}

// fileMetadata returns the schema's own metadata and the serialized schema, from which
// Arrow's readers restore the dictionary types and the fields' units.
func fileMetadata(schema *arrow.Schema) (metadata.KeyValueMetadata, error) {
	var serialized bytes.Buffer
	err := ipc.NewWriter(&serialized, ipc.WithSchema(schema)).Close()
	about := metadata.NewKeyValueMetadata()
	for i, key := range schema.Metadata().Keys() {
		err = errors.Join(err, about.Append(key, schema.Metadata().Values()[i]))
	}
	encoded := base64.StdEncoding.EncodeToString(serialized.Bytes())
	err = errors.Join(err, about.Append("ARROW:schema", encoded))
	return about, err
}

func writeRowGroup(
	sink *countingWriter, group *metadata.RowGroupMetaDataBuilder, e *pageEncoder, data table.Data, rows rowRange,
) error {
	group.SetNumRows(rows.end - rows.first)
	var c chunk
	for i := range data.Schema().Columns {
		if !repeatsNumbers(data, i) {
			c = e.encode(data, i, rows)
		}
		if err := errors.Join(e.err, c.write(sink, group.NextColumnChunk())); err != nil {
			return err
		}
	}
	return group.Finish(0, int16(rows.first/rowGroupRows))
}

// repeatsNumbers reports whether a column has the numbers of the one before it, as co2e_t has those
// of mass_t where CO2 is the only gas.
func repeatsNumbers(data table.Data, i int) bool {
	numbers := arrow.GetBytes(data.Column(i).Floats)
	return i > 0 && len(numbers) > 0 && bytes.Equal(numbers, arrow.GetBytes(data.Column(i-1).Floats))
}

// write writes the chunk's pages, and describes them for the footer.
func (c chunk) write(sink *countingWriter, about *metadata.ColumnChunkMetaDataBuilder) error {
	const level = 1
	pager, err := file.NewPageWriter(sink, compress.Codecs.Zstd, level, about, -1, -1, memory.DefaultAllocator,
		false, nil, nil)
	if err != nil {
		return err
	}
	hasDictionary := c.encoding == parquet.Encodings.RLEDict
	if hasDictionary {
		page := file.NewDictionaryPage(memory.NewBufferBytes(c.dictionary), int32(c.names), parquet.Encodings.Plain)
		if _, err := pager.WriteDictionaryPage(page); err != nil {
			return err
		}
	}
	for _, p := range c.pages {
		page := file.NewDataPageV1(memory.NewBufferBytes(p.compressed), int32(p.rows), c.encoding,
			parquet.Encodings.RLE, parquet.Encodings.RLE, int32(p.size))
		if _, err := pager.WriteDataPage(page); err != nil {
			return err
		}
	}
	if c.statistics.IsSet() {
		c.statistics.ApplyStatSizeLimits(int(parquet.DefaultMaxStatsSize))
		about.SetStats(c.statistics)
	}
	return pager.Close(hasDictionary, false)
}

// countingWriter knows its position in the file.
type countingWriter struct {
	*StickyWriter
	written int64
}

func (w *countingWriter) Write(p []byte) (int, error) {
	w.written += int64(len(p))
	return w.StickyWriter.Write(p)
}

// Tell returns the number of bytes so far.
func (w *countingWriter) Tell() int64 { return w.written }

// StickyWriter keeps its first error to itself and drops what follows.
type StickyWriter struct {
	w   io.Writer
	err error
}

// NewStickyWriter wraps w for the Parquet writer.
func NewStickyWriter(w io.Writer) *StickyWriter { return &StickyWriter{w: w} }

// Err returns the first error.
func (s *StickyWriter) Err() error { return s.err }

// Write never fails.
func (s *StickyWriter) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.w.Write(p)
	}
	return len(p), nil
}
