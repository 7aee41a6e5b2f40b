package xlsx

import (
	"cmp"
	"slices"

	"example.com/gamma/internal/output/document"
)

const extraRows = 2 // the banner, and the gap under a filtered table

// tablesThatFit returns tables that one sheet can hold. Any that is too large is left out whole, since a part
// would be summed as if it were all; then the longest are, until the rest fit.
func tablesThatFit(tables []*document.Table) []*document.Table {
	tables = slices.Clone(tables)
	rows := extraRows
	for i, t := range tables {
		if !t.FitsSheet() {
			tables[i] = omissionNote(t)
		}
		rows += height(tables[i])
	}
	longestFirst := slices.SortedStableFunc(slices.Values(tables), func(a, b *document.Table) int {
		return cmp.Compare(height(b), height(a))
	})
	for _, t := range longestFirst {
		if rows <= document.SheetRows {
			break
		}
		note := omissionNote(t)
		tables[slices.Index(tables, t)] = note
		rows += height(note) - height(t)
	}
	return tables
}

// height counts the rows of a table, with its notes, headings, title and the gap above.
func height(t *document.Table) int { return t.Len() + len(t.Notes) + 3 }

func omissionNote(t *document.Table) *document.Table {
	return document.NewTable(t.Name, t.Title).Note(
		"This table is left out, since the sheet cannot hold it (rows: %s; columns: %s): %s.",
		document.Count.Format(float64(t.Len())),
		document.Count.Format(float64(len(t.Columns))),
		t.Elsewhere(),
	)
}
