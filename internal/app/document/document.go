// Package document holds a text of headings, paragraphs, lists and tables, and writes it as a Word
// file or as Markdown. Every string is plain text: neither writer lets it become markup.
package document

import (
	"fmt"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// Document is a text in reading order.
type Document struct {
	Title, Subtitle string

	blocks []block
	tables int
}

// block is one part of a document, which can write itself in both formats.
type block interface {
	writeMarkdown(b *strings.Builder)
	writeWord(b *strings.Builder)
}

type heading struct {
	level int
	text  string
}

type paragraph string

type list []string

// Table has a caption, which the document numbers, and one header row.
type Table struct {
	Caption string
	Columns []Column
	Rows    []Row
	// Note stands under the table.
	Note string

	number int
}

// Column is a column's title and alignment.
type Column struct {
	Title   string
	Numeric bool
}

// Row has a cell for each column. A total is set in bold.
type Row struct {
	Cells   []string
	IsTotal bool
}

// Section starts a section.
func (d *Document) Section(title string) { d.blocks = append(d.blocks, heading{level: 1, text: title}) }

// Subsection starts a part of a section.
func (d *Document) Subsection(title string) {
	d.blocks = append(d.blocks, heading{level: 2, text: title})
}

// Paragraph runs sentences together. It passes over empty ones, and adds nothing if all are.
func (d *Document) Paragraph(sentences ...string) {
	if text := render.OneLine(strings.Join(sentences, " ")); text != "" {
		d.blocks = append(d.blocks, paragraph(text))
	}
}

// List adds a list with bullets, unless it has no items.
func (d *Document) List(items []string) {
	if len(items) > 0 {
		d.blocks = append(d.blocks, list(items))
	}
}

// Table adds a table.
func (d *Document) Table(t *Table) {
	d.tables++
	t.number = d.tables
	d.blocks = append(d.blocks, t)
}

// NextTable names the table that is added next, such as "Table 3".
func (d *Document) NextTable() string { return fmt.Sprintf("Table %d", d.tables+1) }

// NewTable returns a table whose first columns hold text.
func NewTable(caption string, titles ...string) *Table {
	return (&Table{Caption: caption}).Texts(titles...)
}

// Texts adds columns that are set flush left.
func (t *Table) Texts(titles ...string) *Table {
	for _, title := range titles {
		t.Columns = append(t.Columns, Column{Title: title})
	}
	return t
}

// Numbers adds columns that are set flush right.
func (t *Table) Numbers(titles ...string) *Table {
	for _, title := range titles {
		t.Columns = append(t.Columns, Column{Title: title, Numeric: true})
	}
	return t
}

// Add adds a row.
func (t *Table) Add(cells ...string) { t.add(Row{Cells: cells}) }

// AddTotal adds a row that sums up others.
func (t *Table) AddTotal(cells ...string) { t.add(Row{Cells: cells, IsTotal: true}) }

func (t *Table) add(row Row) {
	if len(row.Cells) != len(t.Columns) {
		panic(fmt.Sprintf("document: a row has %d cells for %d columns", len(row.Cells), len(t.Columns)))
	}
	t.Rows = append(t.Rows, row)
}
