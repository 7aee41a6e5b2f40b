package xlsx

import (
	"slices"

	"example.com/gamma/internal/output/document"
)

// screenRows is about as many rows as can be seen at once.
const screenRows = 40

// isLong reports whether a table's headings would scroll out of view, on a sheet that can hold it.
func isLong(t *document.Table) bool {
	return !t.Empty() && len(t.Rows) > screenRows && t.FitsSheet() && extraRows+height(t) < document.SheetRows
}

func (f sheetTables) isListing() bool {
	first := f.tables[0]
	return first.Listing && len(first.Rows) > 0 && first.FitsSheet()
}

// separateLongTables moves each long table that shares a sheet to one of its own, since a sheet has one filter
// and freezes only its top. The new sheets follow the old under its name and a number, and a note says so.
// Every sheet gets a valid name of its own.
func separateLongTables(sheets []sheetTables, names document.SheetNames) (all []sheetTables) {
	for i := range sheets {
		sheets[i].name = names.Claim(sheets[i].name)
	}
	for _, shared := range sheets {
		if shared.isListing() || len(shared.tables) == 1 {
			all = append(all, shared)
			continue
		}
		var apart []sheetTables
		shared.tables = slices.Clone(shared.tables)
		for i, t := range shared.tables {
			if !isLong(t) {
				continue
			}
			name := names.Claim(shared.name)
			apart = append(apart, sheetTables{name: name, tables: []*document.Table{t}})
			shared.tables[i] = document.NewTable(t.Name, t.Title).Note("This table is on the sheet “%s”.", name)
		}
		all = append(all, shared)
		all = append(all, apart...)
	}
	return all
}

// layout gives a listing, or a long table that is alone, a filter and frozen headings.
func (f sheetTables) layout(banner string) layout {
	first := f.tables[0]
	if f.isListing() {
		sheet := document.Calculation{Name: f.name, Widths: widths(f.tables), Rows: [][]document.Cell{headingsOf(first)}}
		return layout{Calculation: sheet, frozen: 1, filtered: first, listed: first}
	}
	hasFilter := len(f.tables) == 1 && isLong(first)
	sheet := stackedTables(f.name, banner, f.tables)
	if !hasFilter {
		return layout{Calculation: sheet, wrapsCells: true}
	}
	last := len(sheet.Rows) - len(first.Notes)
	sheet.Rows = slices.Insert(sheet.Rows, last, nil) // or a filter would take the notes for rows
	return layout{Calculation: sheet, frozen: last - first.Len(), filtered: first}
}
