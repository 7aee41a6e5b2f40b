package source

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// cursorOn puts a cursor on one row, with no file. The fields are in the order of the cells.
func cursorOn(fields []field, cells ...string) *cursor {
	r := &cursor{dataTable: &dataTable{sourceFile: &sourceFile{}}}
	r.row = layout.Row{Row: table.Row{Line: 2, Cells: cells}}
	for i, f := range fields {
		r.columns = append(r.columns, &column{field: f, index: i, header: f.name, decimalMark: '.'})
	}
	return r
}

func TestEveryKindHasAReader(t *testing.T) {
	for _, kind := range evidence.Kinds() {
		if readers[kind] == nil {
			t.Errorf("%s has no reader", kind)
		}
	}
}

func TestCursorReadsMoney(t *testing.T) {
	for cell, want := range map[string]float64{"197": 1.97, "197c": 1.97, "$1.97": 1.97, "-": 0, "nil": 0} {
		r := cursorOn([]field{amountField}, cell)
		amount := r.column("amount")
		amount.power = unitPowers["cents"]
		if got := r.dollars(amount); got != want || !r.ok() {
			t.Errorf("%q in a column of cents is $%g (%s), want $%g", cell, got, r.problem, want)
		}
	}
}

func TestCursorKeepsTheFirstProblem(t *testing.T) {
	r := cursorOn([]field{amountField, yearField}, "5%", "soon")
	r.dollars(r.column("amount"))
	r.year(r.column("year"))
	if want := `column "amount": "5%" is a percentage, not an amount`; r.problem != want {
		t.Errorf("got %q, want %q", r.problem, want)
	}
}

func TestCursorTellsARepeatFromAConflict(t *testing.T) {
	r := cursorOn([]field{amountField}, "1")
	isNew := func(value float64) bool {
		return r.recordIfNew(r.column("amount"), "CBA", market.NewDate(2012, 8, 20), value)
	}
	if !isNew(1) {
		t.Error("the first row is not new")
	}
	if isNew(1) || !r.ok() || len(r.remarks) != 1 {
		t.Errorf("a repeat gave the problem %q and the remarks %v", r.problem, r.remarks)
	}
	if isNew(2) || r.ok() {
		t.Error("another value for the same day is not a bad row")
	}
}

func TestRemarksAreCountedWithEachExampleOnce(t *testing.T) {
	var said remarks
	said.add(4, warning.NotTrading, "CBA")
	said.add(5, warning.EmptyRows, "", warning.Text("lack", "no rate"))
	said.add(6, warning.EmptyRows, "", warning.Text("lack", "no new code"))
	said.add(8, warning.NotTrading, "CBA")
	said.add(9, warning.NotTrading, "QBE")
	want := []string{
		"3 rows (first on line 4) are for a security that was not trading (CBA; QBE), and were skipped",
		"1 row (on line 5) has no rate, and was skipped",
		"1 row (on line 6) has no new code, and was skipped",
	}
	if got := warning.Strings(said.warnings()); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFrankingReaderNeedsItsColumnsToAgree(t *testing.T) {
	fields := []field{{name: "franking_pct", cellType: percents}, moneyField("credit", ofDividends)}
	for _, c := range []struct {
		percent, credit string
		want            float64 // NaN for a bad row
	}{
		{percent: "Fully franked", want: 100},
		{credit: "0.15", want: 50}, // 70 cents carry 30 at most
		{percent: "50", credit: "0.15", want: 50},
		{percent: "100", credit: "0.15", want: math.NaN()},
		{want: math.NaN()},
	} {
		r := frankingReader{cursor: cursorOn(fields, c.percent, c.credit), tally: &frankingTally{}}
		d := market.Dividend{ExDate: market.NewDate(2012, 8, 20), Cash: 0.7}
		r.readFranking(&d)
		if r.ok() == math.IsNaN(c.want) || math.Abs(d.FrankingPct-c.want) > 1e-9 {
			t.Errorf("%+v: franked %g%%, with the problem %q", c, d.FrankingPct, r.problem)
		}
	}
}

func TestASurveyTakesTheUnitFromFlagThenHeadingThenTitle(t *testing.T) {
	inCents := statementsIn(table.Row{Line: 1, Cells: []string{"Dividends in cents"}}, "")
	for _, c := range []struct {
		flag, heading string
		titles        []statement
		want          string
	}{
		{heading: "Amount", want: "dollars"},
		{heading: "Amount", titles: inCents, want: "cents, as line 1 says"},
		{heading: "Amount (c)", titles: inCents, want: "cents"},
		{heading: "Amount (c)", flag: "dollars", want: "dollars"},
	} {
		file := &sourceFile{options: Options{Unit: c.flag}}
		s := dataTable{sourceFile: file, titleStatements: c.titles}
		got, err := s.decideUnit(&column{field: amountField, header: c.heading})
		if got != c.want || err != nil {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}

func TestDataTableFindsItsCodeAndKeepsToItsLimit(t *testing.T) {
	const prices = "Daily prices\nDate,Close\n2012-08-20,55.10\n2012-08-21,55.20\n"
	open := func(maxRows int) (dataTable, error) {
		file, err := openFile(table.FromBytes("CBA.csv", []byte(prices)), Options{}, maxRows)
		if err != nil {
			t.Fatal(err)
		}
		defer file.book.Close()
		found := dataTable{sourceFile: file}
		err = found.open(priceSchema)
		return found, err
	}
	found, err := open(2)
	if err != nil || found.fixedCode != "CBA" || found.column("close").index != 1 {
		t.Errorf("got the code %q and the close in column %d: %v", found.fixedCode, found.column("close").index, err)
	}
	if _, err := open(1); err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("two rows, with a limit of one: %v", err)
	}
}
