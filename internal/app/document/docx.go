package document

import (
	"archive/zip"
	"embed"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

//go:embed parts
var parts embed.FS

// fixedParts are the parts of the package (ECMA-376) that every document has alike.
var fixedParts = []struct{ name, file string }{
	{"[Content_Types].xml", "parts/content_types.xml"},
	{"_rels/.rels", "parts/package_relations.xml"},
	{"word/_rels/document.xml.rels", "parts/document_relations.xml"},
	{"word/styles.xml", "parts/styles.xml"},
	{"word/numbering.xml", "parts/numbering.xml"},
	{"word/settings.xml", "parts/settings.xml"},
	{"word/footer.xml", "parts/footer.xml"},
}

const (
	documentStart = xml.Header +
		`<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" ` +
		`xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><w:body>`
	// documentEnd sets an A4 page with margins of 2 cm.
	documentEnd = `<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/>` +
		`<w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" ` +
		`w:gutter="0"/></w:sectPr></w:body></w:document>`
)

// WriteDocx writes the document as a Word file. The same document gives the same bytes.
func (d *Document) WriteDocx(w io.Writer) error {
	archive := zip.NewWriter(w)
	for _, part := range fixedParts {
		content, err := parts.ReadFile(part.file)
		if err != nil {
			return err
		}
		if err := addPart(archive, part.name, content); err != nil {
			return err
		}
	}

	var b strings.Builder
	b.WriteString(documentStart)
	writeParagraph(&b, "Title", d.Title)
	if d.Subtitle != "" {
		writeParagraph(&b, "Subtitle", d.Subtitle)
	}
	for _, part := range d.blocks {
		part.writeWord(&b)
	}
	b.WriteString(documentEnd)
	if err := addPart(archive, "word/document.xml", []byte(b.String())); err != nil {
		return err
	}
	return archive.Close()
}

func addPart(archive *zip.Writer, name string, content []byte) error {
	earliest := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: earliest})
	if err != nil {
		return err
	}
	_, err = w.Write(content)
	return err
}

func (h heading) writeWord(b *strings.Builder) {
	writeParagraph(b, fmt.Sprint("Heading", h.level), h.text)
}

func (p paragraph) writeWord(b *strings.Builder) { writeParagraph(b, "BodyText", string(p)) }

func (l list) writeWord(b *strings.Builder) {
	for _, item := range l {
		writeParagraph(b, "ListBullet", item)
	}
}

func writeParagraph(b *strings.Builder, style, text string) {
	fmt.Fprintf(b, `<w:p><w:pPr><w:pStyle w:val="%s"/></w:pPr>%s</w:p>`, style, textRun(render.OneLine(text), false))
}

// textRun returns a run of text, as Word calls a stretch in one font.
func textRun(text string, isBold bool) string {
	var b strings.Builder
	b.WriteString("<w:r>")
	if isBold {
		b.WriteString("<w:rPr><w:b/></w:rPr>")
	}
	b.WriteString(`<w:t xml:space="preserve">`)
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	b.WriteString("</w:t></w:r>")
	return b.String()
}
