package testkit

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"slices"

	"github.com/xuri/excelize/v2"
)

// Gzip compresses content.
func Gzip(content []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	Must(w.Write(content))
	Must(0, w.Close())
	return out.Bytes()
}

// Zip makes an archive of files, by name.
func Zip(files map[string][]byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		Must(Must(w.Create(name)).Write(files[name]))
	}
	Must(0, w.Close())
	return out.Bytes()
}

// Sheet is a worksheet's name and cells, of any types that a workbook can hold.
type Sheet struct {
	Name string
	Rows [][]any
}

// Workbook makes an xlsx file.
func Workbook(sheets ...Sheet) []byte {
	f := excelize.NewFile()
	Must(0, f.SetSheetName("Sheet1", sheets[0].Name))
	for _, sheet := range sheets {
		Must(f.NewSheet(sheet.Name))
		for i, row := range sheet.Rows {
			Must(0, f.SetSheetRow(sheet.Name, fmt.Sprint("A", i+1), &row))
		}
	}
	return Must(f.WriteToBuffer()).Bytes()
}
