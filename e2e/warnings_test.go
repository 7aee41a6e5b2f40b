package e2e

import (
	"maps"
	"slices"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

func TestAFilesWarningKeepsItsCodeAndItsReadersWords(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	const pointer = "workbook lists the warnings from reading"
	u.run("estimate report --study quick.toml --out out")
	before := strings.Count(wordsInWord(u, "out/report.docx"), pointer)

	Write(t, u.dir, "ZNEW.csv", "Prices adjusted for dividends and splits\ndate,close\n2010-03-01,4.20\n")
	u.run("ingest prices ZNEW.csv")
	batches := decode[[]warning.List](u, "ingest batches")
	stored := batches[len(batches)-1]
	Equal(t, "its code", stored.WarningDetails[0].Code, warning.AdjustedPrices)

	u.run("estimate report --study quick.toml --out out --bundle out.zip")
	Contains(t, string(u.read("out/report.html")), "adjusting erases or rescales the drop.")
	Equal(t, "the Word file's notes of warnings, before", before, 0)
	Contains(t, wordsInWord(u, "out/report.docx"), pointer)
	sheets := slices.Collect(maps.Values(unzip(u.path("out/report.xlsx"))))
	Contains(t, string(slices.Concat(sheets...)), "adjusting erases or rescales")
	Contains(t, u.run("estimate reproduce out.zip"), "byte for byte")
}

func TestAnEventTablesWarningKeepsItsCode(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	ledger := u.run("estimate events --format csv")
	header, _, _ := strings.Cut(ledger, "\n")
	Write(t, u.dir, "table.csv", ledger+"ZBAD,soon"+strings.Repeat(",1", strings.Count(header, ",")-1)+"\n")
	got := decode[struct{ Sample warning.List }](u, "estimate events --events table.csv --skip-bad-rows")
	Equal(t, "whether it has the code", warning.Has(got.Sample.WarningDetails, warning.BadRowSkipped), true)
}

func TestAFolderWarnsOnlyOfPricesThatAnotherFileChanges(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	u.run("estimate simulate --out market --firms 10 --years 1")
	lines := strings.Split(string(u.read("market/prices.csv")), "\n")
	cells := strings.Split(lines[1], ",")
	for _, price := range []string{cells[3], "99"} {
		row := strings.Join([]string{cells[0], cells[1], cells[2], price, cells[4]}, ",")
		Write(t, u.dir, "market/prices_2.csv", lines[0]+"\n"+row+"\n")
		_, stderr, _ := u.try("estimate events --data market")
		isWarned := strings.Contains(stderr, string(warning.PricesRevised)) && strings.Contains(stderr, cells[0]+" "+cells[1])
		Equal(t, "whether a close of "+price+" is warned of", isWarned, price == "99")
	}
}
