package table

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/market"
)

// Epoch is the date that a workbook's serial number 0 stands for.
type Epoch market.Date

func (b *Book) openWorkbook(content *io.SectionReader) (err error) {
	if err := checkWorkbook(content); err != nil {
		return err
	}
	defer recoverDamage(&err)
	workbook, err := excelize.OpenReader(content, excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook, RawCellValue: true})
	if err != nil {
		return damaged(err)
	}
	b.closers = append(b.closers, workbook)
	b.Format, b.Sheets, b.Epoch = "xlsx", workbook.GetSheetList(), Epoch(market.NewDate(1899, 12, 30))
	if len(b.Sheets) == 0 {
		return errors.New("it has no worksheets; save it as .xlsx")
	}
	if properties, err := workbook.GetWorkbookProps(); err == nil && properties.Date1904 != nil && *properties.Date1904 {
		b.Epoch = Epoch(market.NewDate(1904, 1, 1))
	}
	b.read = func(sheet string, row func(int, []string) bool) error {
		rows, err := workbook.Rows(sheet)
		if err != nil {
			return damaged(err)
		}
		defer rows.Close()
		for line := 1; ; line++ {
			cells, more, err := nextRow(rows)
			if err != nil || !more || !row(line, cells) {
				return err
			}
		}
	}
	return nil
}

func nextRow(rows *excelize.Rows) (cells []string, more bool, err error) {
	defer recoverDamage(&err)
	if more = rows.Next(); more {
		cells, err = rows.Columns(excelize.Options{RawCellValue: true})
	}
	if err = cmp.Or(err, rows.Error()); err != nil {
		err = damaged(err)
	}
	return cells, more, err
}

func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}

// checkWorkbook enforces the size limit, and that each sheet is well-formed XML: excelize takes a
// sheet that breaks off for one that has ended.
func checkWorkbook(content *io.SectionReader) error {
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return damaged(err)
	}
	var size uint64
	isWorkbook := false
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, maxWorkbook+1)
		isWorkbook = isWorkbook || strings.HasSuffix(part.Name, "workbook.xml")
	}
	switch {
	case !isWorkbook:
		return errors.New("it is not an .xlsx workbook; save it as .xlsx or CSV, or unpack it if it is an archive within an archive")
	case size > maxWorkbook:
		return errors.New("it is over the limit of 512 MiB a workbook, unpacked; save the sheet as CSV")
	}
	for _, part := range archive.File {
		if name := strings.ToLower(part.Name); strings.Contains(name, "worksheets/") && strings.HasSuffix(name, ".xml") || strings.HasSuffix(name, "sharedstrings.xml") {
			if err := wellFormed(part); err != nil {
				return damaged(fmt.Errorf("%s: %w", part.Name, err))
			}
		}
	}
	return nil
}

func wellFormed(part *zip.File) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	for decoder := xml.NewDecoder(r); err == nil; {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
