package layout_test

import (
	"strings"
	"testing"

	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

var prices = layout.Series{Name: "close", Meanings: []vocabulary.Meaning{vocabulary.Close, vocabulary.Volume}}

// sheet makes a text file's rows from lines of cells.
func sheet(lines ...string) layout.Head {
	head := layout.Head{Text: true}
	for i, line := range lines {
		head.Rows = append(head.Rows, table.Row{Line: i + 1, Cells: strings.Split(line, ",")})
	}
	return head
}

// long gives the header and the long rows, with "!" after one that overflows, and any error last.
func long(shape layout.Shape, head layout.Head) string {
	lines := []string{strings.Join(shape.Header.Cells, ",")}
	rows := func(yield func(table.Row, error) bool) {
		for _, row := range head.Rows {
			if !yield(row, nil) {
				return
			}
		}
	}
	for row, err := range shape.Rows("f.csv", rows) {
		line := strings.Join(row.Cells, ",")
		if err != nil {
			line = err.Error()
		} else if row.Overflow != "" {
			line += "!"
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, " | ")
}

func TestALongTablesHeaderIsJoinedToItsUnitsAndNeverReadAsData(t *testing.T) {
	head := sheet("Dividends", "Code,Ex,Amount", ",Date,", ",,cents", "CBA,2012-08-20,197", "QBE,2012-03-05,1,250")
	shapes := head.Long(1)
	Equal(t, "two rows of names", long(shapes[1], head),
		"Code,Ex Date,Amount cents | CBA,2012-08-20,197 | QBE,2012-03-05,1,250!")
	Equal(t, "the titles", len(shapes[1].Titles), 1)

	head = sheet("Date,Close", "2012-08-17,57.35", "Date,Close", "2012-08-20,55.80")
	Equal(t, "a header that repeats", long(head.Long(0)[0], head), "Date,Close | 2012-08-17,57.35 | 2012-08-20,55.80")

	head = sheet("Date,Close", "1,2012-08-17,57.35")
	Equal(t, "R's row names", long(head.Long(0)[0], head), ",Date,Close | 1,2012-08-17,57.35")
}

func TestAHeaderlessFileIsBarsOnlyWithAllTheirColumns(t *testing.T) {
	shape, isBars := sheet("CBA,20120820,56.1,56.2,55.7,55.8,4000").Bars(0)
	Equal(t, "seven columns are bars", isBars, true)
	Equal(t, "their names", strings.Join(shape.Header.Cells, ","), "code,date,open,high,low,close,volume")
	_, isBars = sheet("CBA,20120820,56.1,55.8,4000").Bars(0)
	Equal(t, "five columns are bars", isBars, false)
}

func TestAWideSheetGivesEachFigureItsOwnCodeAndDate(t *testing.T) {
	for want, head := range map[string]layout.Head{
		"code,date,close | CBA,2012-08-17,57 | QBE,2012-08-17,13 | QBE,2012-08-20,12": sheet(
			"Date,CBA,QBE", "2012-08-17,57,13", "2012-08-20,NA,12"),
		"code,date,Close,Volume | CBA,2012-08-17,57,400 | QBE,2012-08-17,13,900": sheet(
			"Date,CBA.Close,QBE.Volume,CBA.Volume,QBE.Close", "2012-08-17,57,900,400,13"),
		"code,date,PX_LAST | CBA,2012-08-17,57 | QBE,2012-03-05,13": sheet(
			"CBA AU Equity,,QBE AU Equity,", "Date,PX_LAST,Date,PX_LAST", "2012-08-17,57,2012-03-05,13"),
		"code,date,close,currency | CBA,2012-08-17,57,AUD | QBE,2012-08-17,13,USD": sheet(
			"Code,CBA,QBE", "Currency,,USD", "2012-08-17,57,13"),
		"code,date,Close | CBA,2012-08-17,57 | QBE,2012-08-17,13": sheet(
			"CBA.AX,", "Date,Close", "2012-08-17,57", "QBE.AX,", "Date,Close", "2012-08-17,13"),
	} {
		shape, isWide := head.Wide(prices)
		if got := long(shape, head); got != want || !isWide || shape.Problems != nil || shape.Warnings != nil {
			t.Errorf("got %q, want %q; the problems are %q, and the warnings %q",
				got, want, shape.Problems, shape.Warnings)
		}
	}
}

func TestWhatAWideSheetLosesOrMistakesIsSaid(t *testing.T) {
	shape, _ := sheet("Date,CBA,My portfolio", "2012-08-17,57,100").Wide(prices)
	Equal(t, "an unheaded column is warned of", warning.Has(shape.Warnings, warning.ColumnUnheaded), true)
	Equal(t, "it is listed", strings.Join(shape.Unread, ","), "My portfolio")

	shape, _ = sheet("Name,SANTOS,WESTPAC", "2012-08-17,11,24").Wide(prices)
	Contains(t, strings.Join(shape.Problems, ""), "companies' names")

	_, why := sheet("Date,BHP US Equity", "2012-08-17,70").WhyNotWide(prices)
	Contains(t, why, "BHP US Equity, which is listed on another exchange")

	head := sheet("Date,CBA,QBE", "2012-08-17,57,13", ",WES,WOW", "2012-08-17,33,29")
	shape, _ = head.Wide(prices)
	Contains(t, long(shape, head), "f.csv: line 3 names WES, below a table of several securities")

	_, isWide := sheet("Date,Who,PRC", "2012-08-17,CBA,57").Wide(prices)
	Equal(t, "a table with a column of codes is wide", isWide, false)
}
