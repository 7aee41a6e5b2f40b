package xlsx_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io/fs"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/xlsx"
	. "example.com/gamma/internal/support/testkit"
)

func tableOf(title string, rows int) *document.Table {
	t := document.NewTable(title, title, "n", "twice")
	for i := range rows {
		t.Add(document.Count.Of(float64(i)), document.Count.Of(float64(2*i)))
	}
	return t.Note("A note.")
}

func TestListingsAndLongTablesHaveFiltersAndFrozenHeadings(t *testing.T) {
	listing := tableOf("Events", 3)
	listing.Sheet = "Events"
	listing.Listing = true
	alone := tableOf("Alone", 50)
	alone.Sheet = "Alone"
	s := &document.Section{Sheet: "Shared"}
	s.Show(tableOf("Short", 40), tableOf("Long", 41), tableOf("Longer", 60), listing, alone)
	var out bytes.Buffer
	OK(t, xlsx.Write(&out, &document.Document{Banner: "SIMULATED", Sections: []*document.Section{s}}))
	parts := Must(zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len())))
	book := Must(excelize.OpenReader(&out))

	for i, want := range []struct {
		name, filter string
		frozen       int
	}{
		{"Summary", "", 0},
		{"Shared", "", 0},
		{"Shared 2", "$A$4:$B$45", 4},
		{"Shared 3", "$A$4:$B$64", 4},
		{"Events", "$A$1:$B$4", 1},
		{"Alone", "$A$4:$B$54", 4},
	} {
		var sheet struct {
			Filter struct {
				Range string `xml:"ref,attr"`
			} `xml:"autoFilter"`
		}
		OK(t, xml.Unmarshal(Must(fs.ReadFile(parts, fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1))), &sheet))
		frozen := Must(book.GetPanes(want.name)).YSplit
		if book.GetSheetName(i) != want.name || sheet.Filter.Range != want.filter || frozen != want.frozen {
			t.Errorf("%s filters %q and freezes %d rows; want %v", book.GetSheetName(i), sheet.Filter.Range, frozen, want)
		}
		rows := Must(book.GetRows(want.name))
		if frozen > 0 && !slices.Equal(rows[frozen-1], []string{"n", "twice"}) {
			t.Errorf("the last frozen row of %s is %q", want.name, rows[frozen-1])
		}
	}
	Contains(t, fmt.Sprint(Must(book.GetRows("Shared"))), "[39 78]", "[Long] [This table is on the sheet “Shared 2”.]")
	Contains(t, fmt.Sprint(Must(book.GetRows("Shared 2"))), "SIMULATED", "[40 80] [] [A note.]")
}
