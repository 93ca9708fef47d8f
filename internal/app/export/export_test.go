package export

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"
	"github.com/xuri/excelize/v2"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func warehouse(t *testing.T) *store.Store {
	s := storetest.Lock(t, t.TempDir())
	storetest.Publish(t, s, "one", storetest.Budget("=1+1", -1234567.123456789))
	return s
}

func exported(t *testing.T, s *store.Store, format Format, what string) *bytes.Reader {
	t.Helper()
	var content bytes.Buffer
	storetest.Must(t, Write(t.Context(), &content, format, s, "", what))
	return bytes.NewReader(content.Bytes())
}

func readBack(t *testing.T, s *store.Store, format Format, what string) arrow.Table {
	t.Helper()
	content := exported(t, s, format, what)
	if format == Parquet {
		table, err := pqarrow.ReadTable(t.Context(), content, nil, pqarrow.ArrowReadProperties{},
			memory.DefaultAllocator)
		storetest.Must(t, err)
		return table
	}
	reader, err := ipc.NewFileReader(content)
	storetest.Must(t, err)
	batches := make([]arrow.RecordBatch, reader.NumRecords())
	for i := range batches {
		batches[i], err = reader.RecordBatchAt(i)
		storetest.Must(t, err)
	}
	return array.NewTableFromRecords(reader.Schema(), batches)
}

func TestATableKeepsItsValuesNullsAndUnits(t *testing.T) {
	s := warehouse(t)
	for _, format := range []Format{Parquet, Arrow} {
		table := readBack(t, s, format, "budget")
		column := table.Column(table.Schema().FieldIndices("net_co2_t")[0])
		net := column.Data().Chunk(0).(*array.Float64)
		if unit, _ := column.Field().Metadata.GetValue("unit"); !net.IsNull(0) || net.Value(1) != -1234567.123456789 ||
			unit != "t CO2/yr" {
			t.Errorf("%s: got %v in %q", format, net, unit)
		}
	}
}

func TestAQueryKeepsItsTypes(t *testing.T) {
	s := warehouse(t)
	for _, format := range []Format{Parquet, Arrow} {
		table := readBack(t, s, format,
			`SELECT 9007199254740993 AS a, sum(2) AS a, 1.25 AS d, true AS b, DATE '2024-02-29' AS day, [1, 2] AS l, `+
				`'(null)' AS s, NULL AS n`)
		var got []string
		for i, field := range table.Schema().Fields() {
			got = append(got, field.Name+" "+field.Type.Name()+" "+table.Column(i).Data().Chunk(0).ValueStr(0))
		}
		want := []string{
			"a int64 9007199254740993", "a_2 decimal 2", "d decimal 1.25", "b bool true", "day date32 2024-02-29",
			"l utf8 [1,2]", "s utf8 (null)",
		}
		if !slices.Equal(got[:7], want) || table.Column(6).NullN() != 0 || table.Column(7).NullN() != 1 {
			t.Errorf("%s: got %q", format, got)
		}
		for query, rows := range map[string]int64{"FROM range(140000)": 140000, "FROM budget WHERE false": 0} {
			if got := readBack(t, s, format, query).NumRows(); got != rows {
				t.Errorf("%s: %s gave %d rows", format, query, got)
			}
		}
	}
}

func TestAWorkbookHasNumbersAndTextButNoFormula(t *testing.T) {
	book, err := excelize.OpenReader(exported(t, warehouse(t), XLSX,
		"SELECT year, region, net_co2_t, '007' AS code, 9007199254740993 AS big FROM budget"))
	storetest.Must(t, err)
	rows, err := book.GetRows("query", excelize.Options{RawCellValue: true})
	storetest.Must(t, err)
	if rows[1][2] != "" ||
		!slices.Equal(rows[2], []string{"2001", "=1+1", "-1234567.12345678", "007", "9007199254740993"}) {
		t.Errorf("got %q", rows)
	}
	for cell, text := range map[string]bool{"A3": false, "B3": true, "C3": false, "D3": true, "E3": true} {
		formula, _ := book.GetCellFormula("query", cell)
		if kind, _ := book.GetCellType("query", cell); formula != "" ||
			(kind == excelize.CellTypeInlineString) != text {
			t.Errorf("%s has type %v and formula %q", cell, kind, formula)
		}
	}
}

func TestATableNamedAboutKeepsBothSheets(t *testing.T) {
	r, err := open(t.Context(), warehouse(t), "", "budget")
	storetest.Must(t, err)
	r.name = "About"
	var content bytes.Buffer
	storetest.Must(t, errors.Join(r.writeWorkbook(&content), r.Close()))
	book, err := excelize.OpenReader(&content)
	storetest.Must(t, err)
	if got := book.GetSheetList(); !slices.Equal(got, []string{"About_rows", "about"}) {
		t.Errorf("got %q", got)
	}
}

func TestTheWidthsOfColumnsAreInTheirOrder(t *testing.T) {
	content := exported(t, warehouse(t), XLSX, "SELECT 1 AS a, 2 AS b, 3 AS c")
	archive, err := zip.NewReader(content, content.Size())
	storetest.Must(t, err)
	sheet, err := fs.ReadFile(archive, "xl/worksheets/sheet1.xml")
	storetest.Must(t, err)
	got := regexp.MustCompile(`min="\d+"`).FindAllString(string(sheet), -1)
	if !slices.Equal(got, []string{`min="1"`, `min="2"`, `min="3"`}) {
		t.Errorf("got %q", got)
	}
}

func TestATextTooLongForACellIsRefused(t *testing.T) {
	err := Write(t.Context(), io.Discard, XLSX, warehouse(t), "", "SELECT repeat('x', 40000) AS long")
	if fault.Of(err) == nil || !strings.Contains(err.Error(), "long has more in row 1") {
		t.Errorf("got %v", err)
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestAFailedWriteIsReported(t *testing.T) {
	s := warehouse(t)
	for _, format := range Formats() {
		if err := Write(t.Context(), fullDisk{}, Format(format), s, "", "budget"); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestTextsThatLookLikeEscapesReadBackAsTheyAre(t *testing.T) {
	s := warehouse(t)
	texts := []string{"plot_x0041_", "a_x0041_x0042_b", "_x005F_x0041_", "a_x41_b", "del\x7f", "_x0041\x7f"}
	for _, text := range texts {
		book, err := excelize.OpenReader(exported(t, s, XLSX, "SELECT '"+text+"' AS name"))
		storetest.Must(t, err)
		got, err := book.GetCellValue("query", "A2")
		if err != nil || got != text {
			t.Errorf("%q reads back as %q, %v", text, got, err)
		}
	}
}

func TestAnExportedWarehouseOpensAnywhereInStockDuckDB(t *testing.T) {
	if _, err := exec.LookPath("duckdb"); err != nil {
		t.Skip("the DuckDB shell is not installed")
	}
	s := warehouse(t)
	tables, err := catalog.CopyOf(s, "", false)
	storetest.Must(t, err)
	first := filepath.Join(t.TempDir(), "first")
	for range 2 { // the second replaces the first
		storetest.Must(t, Warehouse(tables, filepath.Join(first, "all.duckdb")))
		storetest.Must(t, Warehouse(tables, filepath.Join(first, "parquet")))
	}
	if err := Warehouse(tables, first); fault.Of(err) == nil {
		t.Errorf("a folder with other files gives %v", err)
	}
	moved := filepath.Join(t.TempDir(), "moved")
	storetest.Must(t, errors.Join(os.Rename(first, moved), os.RemoveAll(s.Dir())))

	const question = "SELECT min(net_co2_t), (SELECT count(comment) > 0 FROM duckdb_columns() " +
		"WHERE table_name = 'budget') FROM regional_budget"
	for _, how := range [][]string{{"-readonly", "../all.duckdb"}, {"-init", scriptFile}} {
		shell := exec.Command("duckdb", append(how, "-csv", "-noheader", "-c", question)...)
		shell.Dir = filepath.Join(moved, "parquet")
		answer, err := shell.Output()
		if err != nil || strings.TrimSpace(string(answer)) != "-1234567.123456789,true" {
			t.Errorf("%v gives %q, %v", how, answer, err)
		}
	}
}
