package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"example.com/gamma/market"
)

// Epoch is the date that a workbook's serial number 0 stands for.
type Epoch market.Date

// workbook is an open xlsx file. It is read here, and not by a spreadsheet library, because those
// hold a whole sheet in memory before they will tell a cell's format or that it is a formula.
type workbook struct {
	parts   map[string]*zip.File // by name, in lower case
	sheets  map[string]string    // a sheet's name → its part
	texts   sharedTexts
	formats []cellFormat // by a cell's style number
	epoch   Epoch
	// uncalculated marks a workbook from a program that saves 0 for every formula.
	uncalculated bool
}

// The parts of a workbook that describe it (ECMA-376).
type (
	relationshipsPart struct {
		List []relationship `xml:"Relationship"`
	}
	relationship struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	}
	workbookPart struct {
		XMLName    xml.Name `xml:"workbook"`
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	stylesPart struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Styles []struct {
			Format int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
)

var errNotWorkbook = errors.New("it is not an .xlsx workbook; save it as .xlsx or CSV, " +
	"or unpack it if it is an archive within an archive")

func (b *Book) openWorkbook(content *io.SectionReader) error {
	w, err := unzipWorkbook(content)
	if err != nil {
		return err
	}
	main := w.mainPart()
	if !strings.HasSuffix(main, ".xml") || w.parts[main] == nil {
		return errNotWorkbook
	}
	var description workbookPart
	err = decodePart(w, main, &description)
	if _, wrongRoot := errors.AsType[xml.UnmarshalError](err); wrongRoot {
		return errNotWorkbook
	}
	if err != nil {
		return err
	}
	w.uncalculated = description.Calculation.OnLoad
	w.epoch = Epoch(market.NewDate(1899, 12, 30))
	if description.Properties.Date1904 {
		w.epoch = Epoch(market.NewDate(1904, 1, 1))
	}
	worksheets, err := w.readRelated(main)
	if err != nil {
		return err
	}

	b.Format = "xlsx"
	b.Epoch = w.epoch
	b.Sheets = nil
	for _, sheet := range description.Sheets {
		part, isWorksheet := worksheets[sheet.ID]
		if !isWorksheet { // a chart
			continue
		}
		w.sheets[sheet.Name] = part
		if strings.Contains(strings.ToLower(sheet.State), "hidden") {
			b.Hidden = append(b.Hidden, sheet.Name)
		} else {
			b.Sheets = append(b.Sheets, sheet.Name)
		}
	}
	if len(b.Sheets) == 0 {
		return errors.New("it has no visible worksheets; save it as .xlsx")
	}
	b.read = func(sheet string, row func(int, []string) bool) error {
		return w.readSheet(sheet, b.IgnoreDollarFormats, b.Concealed(sheet), row)
	}
	return nil
}

func unzipWorkbook(content *io.SectionReader) (*workbook, error) {
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return nil, damagedError(err)
	}
	w := &workbook{parts: map[string]*zip.File{}, sheets: map[string]string{}}
	var size uint64
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, maxWorkbook+1)
		w.parts[partName("", part.Name)] = part
	}
	if size > maxWorkbook {
		return nil, errors.New("it is over the limit of 512 MiB a workbook, unpacked; save the sheet as CSV")
	}
	return w, nil
}

// partName resolves a reference made from a folder of the archive.
func partName(folder, target string) string {
	target = strings.ToLower(strings.ReplaceAll(target, `\`, "/"))
	if strings.HasPrefix(target, "/") {
		return path.Clean(target[1:])
	}
	return path.Join(folder, target)
}

// mainPart returns the part that lists the sheets. It is usually, but not always, xl/workbook.xml.
func (w *workbook) mainPart() string {
	var related relationshipsPart
	_ = decodePart(w, "_rels/.rels", &related) // without it, the usual name is tried
	for _, r := range related.List {
		if path.Base(r.Type) == "officeDocument" {
			return partName("", r.Target)
		}
	}
	return "xl/workbook.xml"
}

// readRelated reads the texts and formats, and returns the worksheets' parts by their ids.
func (w *workbook) readRelated(main string) (map[string]string, error) {
	var related relationshipsPart
	folder := path.Dir(main)
	err := decodePart(w, path.Join(folder, "_rels", path.Base(main)+".rels"), &related)
	if err != nil {
		return nil, err
	}
	worksheets := map[string]string{}
	texts := path.Join(folder, "sharedstrings.xml")
	styles := path.Join(folder, "styles.xml")
	for _, r := range related.List {
		switch path.Base(r.Type) {
		case "worksheet":
			worksheets[r.ID] = partName(folder, r.Target)
		case "sharedStrings":
			texts = partName(folder, r.Target)
		case "styles":
			styles = partName(folder, r.Target)
		}
	}
	if w.parts[texts] != nil {
		err = w.walk(texts, &w.texts)
	}
	if err == nil && w.parts[styles] != nil {
		err = w.readFormats(styles)
	}
	return worksheets, err
}

func (w *workbook) readFormats(name string) error {
	var styles stylesPart
	if err := decodePart(w, name, &styles); err != nil {
		return err
	}
	formats := builtInFormats()
	for _, f := range styles.Formats {
		formats[f.ID] = parseCellFormat(f.Code)
	}
	for _, style := range styles.Styles {
		w.formats = append(w.formats, formats[style.Format])
	}
	return nil
}

func (w *workbook) open(name string) (io.ReadCloser, error) {
	part := w.parts[name]
	if part == nil {
		return nil, damagedError(fmt.Errorf("%s is missing", name))
	}
	content, err := part.Open()
	if err != nil {
		return nil, damagedError(fmt.Errorf("%s: %w", name, err))
	}
	return content, nil
}

// decodePart reads one of the small parts whole.
func decodePart[T relationshipsPart | workbookPart | stylesPart](w *workbook, name string, into *T) error {
	content, err := w.open(name)
	if err != nil {
		return err
	}
	defer content.Close()
	if w.parts[name].UncompressedSize64 > maxDescription {
		return fmt.Errorf("its part %s is over the limit of 32 MiB; save the sheet as CSV", name)
	}
	err = newXML(content).Decode(into)
	if err != nil {
		return damagedError(fmt.Errorf("%s: %w", name, err))
	}
	return nil
}
