package xlsx

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/document"
)

// properties gives the workbook the document's title and author, as the Word file has, in place of the
// library's. It has no dates, so that one document always gives the same bytes.
func (w *workbook) properties(d *document.Document) {
	const blank = `<coreProperties xmlns="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"/>`
	w.file.Pkg.Store("docProps/core.xml", []byte(blank)) // SetDocProps cannot remove a date
	w.check(w.file.SetDocProps(&excelize.DocProperties{Title: d.Title, Creator: d.Author}))
	w.check(w.file.SetAppProps(&excelize.AppProperties{Application: "Gamma"}))
}

// dimension states the range that a sheet uses. Some readers take no cell beyond it.
func (w *workbook) dimension(sheet layout) {
	columns := 1
	for _, row := range sheet.Rows {
		columns = max(columns, len(row))
	}
	corner, err := excelize.CoordinatesToCellName(columns, max(sheet.height(), 1))
	w.check(err)
	w.check(w.file.SetSheetDimension(sheet.Name, "A1:"+corner))
}

// write puts the archive's members in order of name, where the library's order changes from run to run.
func (w *workbook) write(out io.Writer) error {
	content, err := w.file.WriteToBuffer()
	if err != nil {
		return err
	}
	unordered, err := zip.NewReader(bytes.NewReader(content.Bytes()), int64(content.Len()))
	if err != nil {
		return err
	}
	members := slices.Clone(unordered.File)
	slices.SortFunc(members, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	ordered := zip.NewWriter(out)
	for _, member := range members {
		if err := ordered.Copy(member); err != nil {
			return err
		}
	}
	return ordered.Close()
}
