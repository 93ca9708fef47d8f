package export

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/forestcarbon/forestcarbon/internal/app/xlsx"
)

// A spreadsheet reads _x0041_ as the letter A, unless its first underscore is written as _x005F_.
// The library escapes some such texts and not others. So the escapes are written here, with a
// stand-in for their underscores that hides them from the library until the file is packed.
const standIn = "\x7f"

// escaped returns a text in the form that a book with newUnmasker stores unchanged.
func escaped(text string) string {
	if !strings.Contains(text, "_x") && !strings.Contains(text, standIn) {
		return text
	}
	pieces := strings.Split(text, standIn)
	for i, piece := range pieces {
		pieces[i] = xlsx.EscapeCodes(piece, standIn)
	}
	return strings.Join(pieces, standIn+"x007F"+standIn)
}

// unmasker packs a workbook, and turns the stand-ins into underscores.
type unmasker struct{ *zip.Writer }

func newUnmasker(w io.Writer) excelize.ZipWriter { return unmasker{zip.NewWriter(w)} }

// Create starts a file of the workbook.
func (u unmasker) Create(name string) (io.Writer, error) {
	file, err := u.Writer.Create(name)
	return unmaskedFile{file}, err
}

type unmaskedFile struct{ file io.Writer }

func (f unmaskedFile) Write(content []byte) (int, error) {
	return f.file.Write(bytes.ReplaceAll(content, []byte(standIn), []byte("_")))
}
