// Package xlsx renders a document as a workbook: a summary, every table as numbers, and each
// calculation as live formulas.
package xlsx

import (
	"cmp"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/document"
)

// Write writes the workbook.
func Write(out io.Writer, d *document.Document) error {
	w := &workbook{file: excelize.NewFile(), styles: map[cellStyle]int{}}
	defer w.file.Close()
	w.check(w.file.SetSheetName("Sheet1", document.SummarySheet))

	names := document.NewSheetNames()
	for _, c := range d.Calculations { // formulas refer to these by name, so they have first choice
		names.Claim(c.Name)
	}
	sheets := []layout{summary(d)}
	for _, c := range d.Calculations {
		if c.Opens {
			sheets = append(sheets, calculationLayout(c))
		}
	}
	for _, tables := range separateLongTables(bySheet(d), names) {
		sheets = append(sheets, tables.layout(d.Banner))
	}
	for _, c := range d.Calculations {
		if !c.Opens {
			sheets = append(sheets, calculationLayout(c))
		}
	}
	for _, sheet := range sheets {
		_, err := w.file.NewSheet(sheet.Name)
		w.check(err)
	}
	for _, sheet := range sheets {
		w.sheet(sheet)
	}
	w.check(w.file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	w.properties(d)
	if w.err != nil {
		return w.err
	}
	return w.write(out)
}

func calculationLayout(c document.Calculation) layout {
	return layout{Calculation: c, frozen: max(1, c.HeadingRows), wrapsCells: true, lastCellSpills: true}
}

type sheetTables struct {
	name   string
	tables []*document.Table
}

// bySheet groups the tables by their own sheet's name, or else their section's.
func bySheet(d *document.Document) (sheets []sheetTables) {
	file := func(name string, t *document.Table) {
		name = cmp.Or(name, "Tables")
		i := slices.IndexFunc(sheets, func(f sheetTables) bool { return f.name == name })
		if i < 0 {
			i = len(sheets)
			sheets = append(sheets, sheetTables{name: name})
		}
		sheets[i].tables = append(sheets[i].tables, t)
	}
	for _, s := range d.Sections {
		heading := s.Title
		for _, p := range s.Parts {
			heading = cmp.Or(p.Subheading, heading)
			if len(p.Findings) > 0 {
				file(s.Sheet, &document.Table{Title: heading, Notes: findingTexts(d, p.Findings...)})
			}
			for _, t := range p.Tables {
				file(cmp.Or(t.Sheet, s.Sheet), t)
			}
		}
		if s.Gap != "" {
			file(s.Sheet, &document.Table{Title: "Not available", Notes: []string{s.Gap}})
		}
	}
	return sheets
}

func textRow(text string, role document.Role) []document.Cell {
	return []document.Cell{{Text: text, Role: role}}
}

// stackedTables lays tables out one under another, each with its title and notes.
func stackedTables(name, banner string, tables []*document.Table) document.Calculation {
	tables = tablesThatFit(slices.DeleteFunc(tables, (*document.Table).Empty))
	sheet := document.Calculation{Name: name, Widths: widths(tables)}
	if banner != "" {
		sheet.Rows = append(sheet.Rows, textRow(banner+".", document.Warning))
	}
	for _, t := range tables {
		if len(sheet.Rows) > 0 {
			sheet.Rows = append(sheet.Rows, nil)
		}
		sheet.Rows = append(sheet.Rows, textRow(t.Title, document.Title))
		if len(t.Rows) > 0 {
			sheet.Rows = append(sheet.Rows, headingsOf(t))
			sheet.Rows = slices.AppendSeq(sheet.Rows, t.All())
		}
		for _, note := range t.Notes {
			sheet.Rows = append(sheet.Rows, textRow(note, document.Plain))
		}
	}
	return sheet
}

func headingsOf(t *document.Table) (headings []document.Cell) {
	for _, heading := range t.Columns {
		headings = append(headings, document.Cell{Text: heading, Role: document.Heading})
	}
	return headings
}

func widths(tables []*document.Table) (all []float64) {
	const sampled = 200 // rows, which show how wide the rest are
	for _, t := range tables {
		t = t.First(sampled, "").Brief()
		for i, heading := range t.Columns {
			if i == len(all) {
				all = append(all, 11)
			}
			longest := t.Longest(i)
			if len(t.Rows) > 0 && t.Rows[0][i].Style == document.Billions {
				longest = len("$100,000,000,000")
			}
			all[i] = max(all[i], float64(min(longest, 66)+4), float64(min(utf8.RuneCountInString(heading), 16)+2))
		}
	}
	return all
}
