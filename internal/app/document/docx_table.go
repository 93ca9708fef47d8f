package document

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// Widths are in twentieths of a point.
const (
	textWidth      = 9638
	characterWidth = 98
	cellMargins    = 170
)

// maxRowsKeptTogether is the length of the longest table that moves whole to the next page.
const maxRowsKeptTogether = 8

func (t *Table) writeWord(b *strings.Builder) {
	// The number is a field, so that Word renumbers the captions in a larger document.
	fmt.Fprintf(b, `<w:p><w:pPr><w:pStyle w:val="Caption"/></w:pPr>%s`, textRun("Table ", false))
	number := textRun(fmt.Sprint(t.number), false)
	fmt.Fprintf(b, `<w:fldSimple w:instr=" SEQ Table \* ARABIC ">%s</w:fldSimple>`, number)
	fmt.Fprintf(b, "%s</w:p>", textRun(". "+render.OneLine(t.Caption), false))

	fmt.Fprintf(b, `<w:tbl><w:tblPr><w:tblStyle w:val="DataTable"/><w:tblW w:w="%d" w:type="dxa"/>`, textWidth)
	b.WriteString(`<w:tblLayout w:type="fixed"/><w:tblLook w:val="0620"/></w:tblPr><w:tblGrid>`)
	widths := t.widths()
	var header Row
	for i, c := range t.Columns {
		fmt.Fprintf(b, `<w:gridCol w:w="%d"/>`, widths[i])
		header.Cells = append(header.Cells, c.Title)
	}
	b.WriteString("</w:tblGrid>")

	t.writeRow(b, header, widths, rowFormat{isHeader: true, keepsWithNext: true})
	for i, row := range t.Rows {
		isLast := i == len(t.Rows)-1
		keepsWithNext := len(t.Rows) <= maxRowsKeptTogether && !isLast
		t.writeRow(b, row, widths, rowFormat{keepsWithNext: keepsWithNext})
	}
	b.WriteString("</w:tbl>")
	writeParagraph(b, "TableNote", t.Note)
}

type rowFormat struct{ isHeader, keepsWithNext bool }

func (t *Table) writeRow(b *strings.Builder, row Row, widths []int, format rowFormat) {
	b.WriteString("<w:tr><w:trPr><w:cantSplit/>")
	if format.isHeader {
		b.WriteString("<w:tblHeader/>")
	}
	b.WriteString("</w:trPr>")

	for i, text := range row.Cells {
		fmt.Fprintf(b, `<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/></w:tcPr>`, widths[i])
		b.WriteString(`<w:p><w:pPr><w:pStyle w:val="TableText"/>`)
		if format.keepsWithNext {
			b.WriteString("<w:keepNext/>")
		}
		if t.Columns[i].Numeric {
			b.WriteString(`<w:jc w:val="right"/>`)
		}
		fmt.Fprintf(b, "</w:pPr>%s</w:p></w:tc>", textRun(render.OneLine(text), format.isHeader || row.IsTotal))
	}
	b.WriteString("</w:tr>")
}

// widths gives each column room for its longest word, and shares the rest of the page by the length of
// the columns' longest texts.
func (t *Table) widths() []int {
	const longestWord, longestText = 18, 140
	least := make([]int, len(t.Columns))
	wanted := make([]int, len(t.Columns))
	var allLeast, allWanted int
	for i, c := range t.Columns {
		word := longestWordOf(c.Title) + 1 // it is bold
		text := utf8.RuneCountInString(c.Title) / 2
		for _, row := range t.Rows {
			word = max(word, longestWordOf(row.Cells[i]))
			text = max(text, utf8.RuneCountInString(row.Cells[i]))
		}
		word = min(word, longestWord)
		least[i] = word*characterWidth + cellMargins
		wanted[i] = max(min(text, longestText)-word, 0) + 2
		allLeast += least[i]
		allWanted += wanted[i]
	}

	widths := make([]int, len(t.Columns))
	for i := range widths {
		if allLeast > textWidth {
			widths[i] = least[i] * textWidth / allLeast
		} else {
			widths[i] = least[i] + wanted[i]*(textWidth-allLeast)/allWanted
		}
	}
	return widths
}

func longestWordOf(text string) (longest int) {
	for word := range strings.FieldsSeq(text) {
		longest = max(longest, utf8.RuneCountInString(word))
	}
	return longest
}
