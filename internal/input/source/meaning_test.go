package source_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	. "example.com/gamma/internal/support/testkit"
)

// edited makes a workbook of one sheet, "Data", and lets change work on it.
func edited(rows [][]any, change func(*excelize.File)) string {
	f := Must(excelize.OpenReader(bytes.NewReader(Workbook(Sheet{Name: "Data", Rows: rows}))))
	change(f)
	return Must(f.WriteToBuffer()).String()
}

func shownAs(cell, format string) func(*excelize.File) {
	return func(f *excelize.File) {
		Must(0, f.SetCellStyle("Data", cell, cell, Must(f.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
	}
}

// outcome is a file with the records that it gives and a warning among its own, or else its refusal.
type outcome struct {
	name, content, records, warning, refusal string
	options                                  source.Options
}

func expect(t *testing.T, kind evidence.Kind, cases []outcome) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			records, warnings, err := read(kind, "given", c.content, c.options)
			if c.refusal != "" {
				Refused(t, err, c.refusal)
				return
			}
			OK(t, err)
			Contains(t, strings.Join(warnings, "\n"), c.warning)
			if records != c.records {
				t.Errorf("got  %s\nwant %s", records, c.records)
			}
		})
	}
}

func TestWhatADividendMeans(t *testing.T) {
	const head = "code,ex_date,amount,franking_pct"
	const one = "WES 2012-02-21 0.7 100 0 ordinary"
	book := func(amount, franking float64) [][]any {
		return [][]any{{"Code", "Ex Date", "Amount", "Franking"}, {"WES", day(2, 21), amount, franking}, {"TLS", day(2, 20), 0.14, 50}}
	}
	const both = one + "; TLS 2012-02-20 0.14 50 0 ordinary"
	expect(t, evidence.Dividends, []outcome{
		{name: "a cell shown as a percentage", content: edited(book(0.7, 1), shownAs("D2", "0.0%")), records: both},
		{name: "a cell shown in pounds", content: edited(book(0.7, 100), shownAs("C2", `[$£-809]0.00`)), refusal: "GBP"},
		{name: "cents shown beside bare amounts", content: edited(book(70, 100), shownAs("C2", `0.0"c"`)), refusal: "--unit"},
		{name: "a formula with no value", refusal: "no saved value", content: edited(book(0.7, 100), func(f *excelize.File) {
			Must(0, f.SetCellValue("Data", "C2", nil))
			Must(0, f.SetCellFormula("Data", "C2", "70/100"))
		})},
		{name: "a hidden sheet", refusal: "hidden", content: edited(book(0.7, 100), func(f *excelize.File) {
			f.SetActiveSheet(Must(f.NewSheet("Front")))
			Must(0, f.SetCellValue("Front", "A1", "Nothing here"))
			Must(0, f.SetSheetVisible("Data", false))
		})},
		{name: "cents in a title", content: "All amounts in cents per share\n" + head + "\nWES,2012-02-21,70,100", records: one},
		{name: "a currency in a title", content: "Dividends in NZ$\n" + head + "\nWES,2012-02-21,0.7,100", refusal: "NZD"},
		{name: "a currency in a footnote", content: head + "\nWES,2012-02-21,0.7,100\nNote: amounts are in US dollars", refusal: "USD"},
		{name: "a currency under any name", content: head + ",Paid in\nWES,2012-02-21,0.7,100,GBP", refusal: "GBP"},
		{name: "the currency of the accounts", content: head + ",Reporting currency\nWES,2012-02-21,0.7,100,USD", records: one},
		{name: "the franked part", content: "Code,Ex Date,Amount (c),Franked amt (c)\nWES,2012-02-21,70,70", records: one},
		{name: "a rate that may be the tax rate", content: "Code,Ex Date,Amount,Frank Rate\nWES,2012-02-21,0.7,30%", refusal: "tax rate"},
		{name: "New Zealand's credit", content: "Code,Ex Date,Amount,Imputation credit (NZ)\nWES,2012-02-21,0.72,0.28", refusal: "New Zealand"},
		{name: "franking and credit that agree", content: head + ",credit\nWES,2012-02-21,0.7,100,0.3", records: one},
		{name: "franking and credit that do not", content: head + ",credit\nWES,2012-02-21,0.7,50,0.3", refusal: "should be $0.15"},
		{name: "types that are not cash", records: one, warning: "2 rows",
			content: head + ",Remark\nWES,2012-02-21,0.7,100,Interim\nAAA,2012-02-21,2,0,2:1 split\nBBB,2012-02-21,0.5,0,Capital return"},
		{name: "a payment date", content: head + ",Pay Date\nWES,2001-06-25,0.7,100,2001-07-20", records: "WES 2001-06-25 0.7 100 0.3 ordinary"},
		{name: "one dividend rounded twice", content: head + "\nWES,2012-02-21,0.667,100\nWES,2012-02-21,0.666667,100",
			records: "WES 2012-02-21 0.666667 100 0 ordinary", warning: "rounding"},
		{name: "two parts", content: head + "\nWES,2012-02-21,0.7,100\nWES,2012-02-21,0.1,100", records: one + "; WES 2012-02-21 0.1 100 0 ordinary"},
	})
}

func TestWhatAPriceMeans(t *testing.T) {
	swapped := [][]any{{"Code", "Date", "Close"}, {"WES", day(time.November, 4), 1}, {"WES", day(time.December, 4), 2}, {"WES", "13/04/2012", 3}}
	expect(t, evidence.Prices, []outcome{
		{name: "half converted dates", content: string(Workbook(Sheet{Name: "Data", Rows: swapped})), refusal: "swapped"},
		{name: "no header, in another order", content: "WES,20120220,10,10.2,10.3,9.9,5\nWES,20120221,10.2,10.1,10.4,10,5\n", refusal: "--map"},
		{name: "a column that may be the volume", content: "code,date,close,XQ\nWES,2012-02-20,10,0\n",
			records: "WES 2012-02-20 0 10 true", warning: "counts as a day with a trade"},
		{name: "codes that are words", content: "Date,ALL,ASX,CSV,NAN\n2012-02-20,1,2,3,4\n",
			records: "ALL 2012-02-20 0 1 true; ASX 2012-02-20 0 2 true; CSV 2012-02-20 0 3 true; NAN 2012-02-20 0 4 true"},
	})
}

func TestSomeIndustriesAreNotTheNation(t *testing.T) {
	rows := [][]any{
		{"Taxation statistics 2020-21 Company: selected items, by industry, 2020-21 income year"},
		{"Broad industry", "Net tax $", "Franked dividends paid $", "Franking credits $", "Closing franking account balance $"},
		{"B. Mining", 10, 20, 1, 30},
	}
	expect(t, evidence.Tax, []outcome{{name: "mining", content: string(Workbook(Sheet{Name: "Table 4", Rows: rows})), refusal: "missing the industries"}})
}

func TestAnEventTableChecksItsCredit(t *testing.T) {
	const head = "code,ex_date,dividend,franking_pct,cum_price,ex_price,"
	events, _, err := source.ReadEvents(table.FromBytes("e", []byte(head+"tax_rate\nWES,2022-02-21,0.75,100,10,9,25%")), source.Options{})
	OK(t, err)
	Near(t, "credit", events[0].Credit, 0.25, 1e-12)
	_, _, err = source.ReadEvents(table.FromBytes("e", []byte(head+"credit\nWES,2012-02-21,0.7,40,10,9,0.3")), source.Options{})
	Refused(t, err, "line 2", "should be $0.12")
}

func TestTooManyRowsAreRefused(t *testing.T) {
	content := "year,series,amount\n" + strings.Repeat("2003-04,net_tax,1.5\n", 200_001)
	_, _, err := read(evidence.Tax, "tax.csv.gz", string(Gzip([]byte(content))), source.Options{})
	Refused(t, err, "limit of 200,000 rows")
}

func TestALoadSaysHowItReadTheColumns(t *testing.T) {
	content := "Ticker,Ex Date,Amount (c),Franking %,Analyst\nWES,2012-02-21,70,100,x"
	_, report, err := readFile(evidence.Dividends, table.FromBytes("d", []byte(content)), source.Options{})
	OK(t, err)
	Contains(t, report.Brief(), fmt.Sprintf("amount from %q (cents)", "Amount (c)"), `not read: "Analyst"`)
}
