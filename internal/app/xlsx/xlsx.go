// Package xlsx writes a workbook of fixed forms: texts and numbers in styled and merged cells.
//
// A submission has some 700 sheets, and excelize searches all their names at each cell, which takes seconds.
// This writes the few parts of ECMA-376 that forms need, and the tests read them back with excelize.
package xlsx

import (
	"archive/zip"
	"cmp"
	"compress/flate"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"strings"
)

const (
	mainNamespace = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	openRelations = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
)

// Book is a workbook that is being filled. The zero value is an empty one.
type Book struct {
	sheets []*Sheet
	texts  numbering[string]
	styles numbering[Style]
}

// numbering gives each distinct value a number, from 0.
type numbering[T comparable] struct {
	values  []T
	numbers map[T]int
}

func (n *numbering[T]) of(value T) int {
	number, found := n.numbers[value]
	if !found {
		if n.numbers == nil {
			n.numbers = map[T]int{}
		}
		number = len(n.values)
		n.numbers[value] = number
		n.values = append(n.values, value)
	}
	return number
}

// Write writes the workbook. The same cells give the same bytes.
func (b *Book) Write(w io.Writer) error {
	archive := zip.NewWriter(w)
	compressor, err := flate.NewWriter(nil, flate.BestSpeed)
	archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		compressor.Reset(out)
		return compressor, nil
	})
	add := func(name, content string) {
		var part io.Writer
		if err == nil {
			part, err = archive.Create(name)
		}
		if err == nil {
			_, err = io.WriteString(part, xml.Header+content)
		}
	}

	types, links := b.index()
	add("[Content_Types].xml", types)
	add("_rels/.rels", openRelations+relation("workbook", "officeDocument", "xl/workbook.xml")+"</Relationships>")
	add("xl/workbook.xml", b.sheetList())
	add("xl/_rels/workbook.xml.rels", links)
	add("xl/styles.xml", styleSheet(b.styles.values))
	add("xl/sharedStrings.xml", b.sharedTexts())
	for i, sheet := range b.sheets {
		add("xl/"+sheetPart(i), sheet.xml())
	}
	return cmp.Or(err, archive.Close())
}

func sheetPart(i int) string { return fmt.Sprintf("worksheets/sheet%d.xml", i+1) }

func relation(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, relationships, kind, target)
}

// index returns the parts' content types, and the workbook's links to them.
func (b *Book) index() (types, links string) {
	var overrides, relations strings.Builder
	override := func(part, kind string) {
		fmt.Fprintf(&overrides, `<Override PartName="/xl/%s" `+
			`ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml"/>`, part, kind)
	}
	link := func(number int, part, kind string) {
		override(part, kind)
		relations.WriteString(relation(fmt.Sprint("rId", number), kind, part))
	}
	override("workbook.xml", "sheet.main")
	for i := range b.sheets {
		link(i+1, sheetPart(i), "worksheet")
	}
	link(len(b.sheets)+1, "styles.xml", "styles")
	link(len(b.sheets)+2, "sharedStrings.xml", "sharedStrings")

	types = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/>` + overrides.String() + "</Types>"
	return types, openRelations + relations.String() + "</Relationships>"
}

func (b *Book) sheetList() string {
	var out strings.Builder
	fmt.Fprintf(&out, `<workbook %s xmlns:r="%s"><bookViews><workbookView/></bookViews><sheets>`,
		mainNamespace, relationships)
	for i, sheet := range b.sheets {
		fmt.Fprintf(&out, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"></sheet>`, escaped(sheet.name), i+1)
	}
	return out.String() + "</sheets></workbook>"
}

func (b *Book) sharedTexts() string {
	const maxCharacters = 32767
	var out strings.Builder
	out.WriteString("<sst " + mainNamespace + ">")
	for _, text := range b.texts.values {
		if len(text) > maxCharacters {
			text = strings.ToValidUTF8(text[:maxCharacters], "")
		}
		out.WriteString(`<si><t xml:space="preserve">` + escaped(text) + "</t></si>")
	}
	return out.String() + "</sst>"
}

// escapeStart matches what a spreadsheet may read as a character's code, as in _x0041_.
var escapeStart = regexp.MustCompile(`_(x[0-9A-Fa-f]{4})`)

// EscapeCodes writes the underscore of such a text by its own code (ST_Xstring). The underscores of that
// code are written as the given text.
func EscapeCodes(text, underscore string) string {
	return escapeStart.ReplaceAllString(text, underscore+"x005F"+underscore+"$1")
}

// escaped returns a text as it stands in a part of the workbook.
func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(EscapeCodes(text, "_"))) // a Builder does not fail
	return out.String()
}
