package source_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	. "example.com/gamma/internal/support/testkit"
)

// dividendCase is a file, the dividends that it gives, and a pattern for its warnings or its refusal.
type dividendCase struct {
	name    string
	file    string
	want    string // as "0.2 USD@27.5; 0.3", or "" for a refusal
	says    string // "" for no warning
	options source.Options
}

func (c dividendCase) check(t *testing.T) {
	t.Helper()
	records, report, err := readFile(evidence.Dividends, table.FromBytes("CBA.csv", []byte(c.file)), c.options)
	var amounts, said []string
	for _, d := range records.Dividends {
		amount := strings.TrimSpace(fmt.Sprintf("%.6g %s", d.Cash, d.Currency))
		if d.TaxRate > 0 {
			amount += fmt.Sprintf("@%.3g", 100*d.TaxRate)
		}
		amounts = append(amounts, amount)
	}
	for _, warning := range report.Warnings {
		if !strings.Contains(warning, "no security_type") && !strings.Contains(warning, "words but no data") {
			said = append(said, warning)
		}
	}
	if err != nil {
		said = []string{err.Error()}
	} else if report.Rows != len(amounts) {
		t.Errorf("%s: %d rows are reported, but %d given", c.name, report.Rows, len(amounts))
	}
	got := strings.Join(amounts, "; ")
	text := strings.Join(said, "\n")
	if got != c.want || (c.says == "") != (text == "") || !regexp.MustCompile(c.says).MatchString(text) {
		t.Errorf("%s: got %q and %q, want %q and %q", c.name, got, text, c.want, c.says)
	}
}

const plainDividend = "Ex Date,Amount,Franking\n2021-03-15,0.5,100%\n"

// withColumn makes a file from rows of amount, franking and one more cell, all on one date.
func withColumn(heading string, rows ...string) string {
	return "Ex Date,Amount,Franking," + heading + "\n2021-03-15," + strings.Join(rows, "\n2021-03-15,") + "\n"
}

func TestGrossAmountsAreWarnedOf(t *testing.T) {
	const gross = "include the franking credit"
	for text, says := range map[string]string{
		"Grossed-up dividends":                             gross,
		"All amounts are inclusive of imputation credits":  gross,
		"DPS incl. franking":                               gross,
		"Note: franking credits are included in the DPS":   gross,
		"Gross dividends. Not for redistribution":          gross,
		"Amounts do not include franking credits":          "",
		"Dividends are net of credits: not grossed up":     "",
		"Ranked by grossed-up yield":                       "",
		"Dividend history including franking percentages":  "",
		"Amounts are gross of withholding tax":             "",
		"Dividends and franking credits of listed issuers": "",
	} {
		dividendCase{name: "title " + text, file: text + "\n" + plainDividend, want: "0.5", says: says}.check(t)
		dividendCase{name: "footnote " + text, file: plainDividend + text + "\n", want: "0.5", says: says}.check(t)
	}
	for _, c := range []dividendCase{
		{name: "a basis", file: withColumn("Basis", "0.5,100%,Gross"), want: "0.5", says: gross},
		{name: "a flag", file: withColumn("Includes credit", "0.5,100%,Y"), want: "0.5", says: gross},
		{name: "unfranked", file: "Gross dividends\n" + withColumn("Basis", "0.5,0%,Gross"), want: "0.5"},
		{name: "proved cash", file: "Gross dividends\n" + withColumn("Credit", "0.7,100%,0.3"), want: "0.7"},
		{
			name:    "a heading",
			file:    strings.Replace(plainDividend, "Amount", "Gross DPS", 1),
			options: source.Options{Map: map[string]string{"amount": "Gross DPS"}},
			want:    "0.5",
			says:    gross,
		},
		{
			name: "a workbook",
			file: string(Workbook(Sheet{Name: "Data", Rows: [][]any{
				{"Dividends plus franking credits"}, {"Ex Date", "DPS", "Franking"}, {day(8, 20), 0.5, "100%"},
			}})),
			want: "0.5",
			says: gross,
		},
	} {
		c.check(t)
	}
}

func TestVersionsOfADividendAreToldFromItsParts(t *testing.T) {
	const replaced = "estimate .* left out"
	const again = `line 3\) has what may be the same dividend`
	for _, c := range []dividendCase{
		{file: withColumn("State", "0.23,100%,Declared", "0.2,100%,Forecast"), want: "0.23", says: replaced},
		{file: withColumn("Note", "0.2,100%,Est.", "0.21,100%,Est.", "0.2,100%,"), want: "0.2", says: replaced},
		{file: withColumn("Status", "0.2,100%,E", "0.3,100%,A"), want: "0.3", says: replaced},
		{file: withColumn("Is Estimate", "0.2,100%,Y", "0.3,100%,N"), want: "0.3", says: replaced},
		{file: withColumn("Confirmed", "0.2,100%,No", "0.3,100%,Yes"), want: "0.3", says: replaced},
		{file: withColumn("Div Type", "0.2,100%,Final (projected)", "0.3,100%,Final"), want: "0.3", says: replaced},
		{
			file: withColumn("Type,Status", "0.2,100%,Final,Indicative", "0.1,100%,Special,Paid"),
			want: "0.2; 0.1",
			says: "no row of its date confirms",
		},
		{file: withColumn("Type", "0.2,100%,Interim", "0.3,100%,Interim"), want: "0.2; 0.3", says: again},
		{file: withColumn("Note", "0.7134,100%,", "0.7291,100%,"), want: "0.7134; 0.7291", says: again},
		{file: withColumn("Note", "0.2,100%,", "0.4,50%,Amended"), want: "0.2; 0.4", says: again},
		{file: withColumn("Type", "0.51,100%,Final", "0.53,100%,Special"), want: "0.51; 0.53"},
		{file: withColumn("Type", "0.51,100%,Final", "0.53,0%,Final"), want: "0.51; 0.53"},
		{file: withColumn("Note", "0.5,100%,", "0.1,100%,DRP price estimated"), want: "0.5; 0.1"},
	} {
		c.name = c.file
		c.check(t)
	}
}

func TestNotesAndOtherDates(t *testing.T) {
	for _, c := range []dividendCase{
		{file: withColumn("Date Paid", "0.5,100%,2021-03-14"), want: "0.5", says: "payment date earlier"},
		{file: withColumn("Books Close", "0.5,100%,2021-03-12"), want: "0.5", says: "record date earlier"},
		{file: withColumn("Books Close", "0.5,100%,2021-05-03"), want: "0.5", says: "three weeks after"},
		{file: withColumn("Record Date,Payable", "0.5,100%,2021-03-15,TBA"), want: "0.5", says: "cannot be used"},
		{file: withColumn("Record Date,Payable", "0.5,100%,2021-03-16,2021-03-15"), want: "0.5"},

		{file: withColumn("Comment", "0.5,100%,Company tax rate of 26%"), want: "0.5@26", says: "at that rate"},
		{file: withColumn("Comment", "0.5,100%,fully franked at 25 per cent"), want: "0.5@25", says: "at that rate"},
		{file: withColumn("Comment", "0.5,100%,fully franked (27.5%)"), want: "0.5@27.5", says: "at that rate"},
		{file: withColumn("Comment", "0.5,100%,fully franked (100%)"), want: "0.5"},
		{file: withColumn("Franked At", "0.5,100%,27.5%"), want: "0.5@27.5", says: "at that rate"},
		{file: withColumn("Comment", "0.5,100%,3c franked @ 26% 2c @ 30%"), want: "0.5", says: "several tax rates"},
		{file: withColumn("Comment,Tax Rate", "0.5,100%,26% tax,25%"), want: "0.5@25", says: "differs"},
		{file: "Franked at the 26% company tax rate\n" + plainDividend, want: "0.5", says: "line 1 .* 26%"},
		{file: withColumn("Comment", "0.5,25%,Franked at 25%"), want: "0.5"},
		{file: withColumn("Comment", "0.5,100%,Franked @ 30% DRP at 2.5% discount"), want: "0.5"},
		{file: withColumn("Comment", "0.5,100%,25% withholding tax"), want: "0.5"},

		{file: withColumn("Comment", "0.5,100%,B.S.P. cancelled"), want: "0.5"},
		{file: withColumn("Comment", "0.5,100%,Re-investment suspended"), want: "0.5"},
		{file: withColumn("Comment", "0.5,100%,\x1b[31mDRP suspended\x1b[0m"), want: "0.5"},
		{file: withColumn("Comment", "0.5,100%,New shares from the rights issue are not entitled"), want: "0.5"},
		{file: withColumn("D.R.P.", "0.5,100%,Suspended"), want: "0.5"},
		{file: withColumn("Comment", "0.5,100%,Dividend and DRP cancelled"), says: "other than a cash"},
	} {
		c.name = c.file
		c.check(t)
	}
}

func TestTaxRatesOfEarlierYears(t *testing.T) {
	const heading = "Ex Date,Amount,Franking,Credit\n"
	const flat = heading + "1998-03-02,0.7,100%,0.3\n1999-03-01,1.4,100%,0.6\n2005-03-01,0.7,100%,0.3\n"
	for _, c := range []dividendCase{
		{file: flat, says: `^[^\n]*30% whatever .* 2 rows .*--ignore Credit[^\n]*$`},
		{file: flat, options: source.Options{Ignore: []string{"Credit"}}, want: "0.7; 1.4; 0.7"},
		{file: flat, options: source.Options{SkipBadRows: true}, want: "0.7", says: "30% whatever"},
		{file: heading + "1998-03-02,0.7,100%,0.3\n1999-03-01,0.64,100%,0.36\n", says: "line 2.*does not agree with"},
		{file: "Ex Date,Amount,Credit\n1998-03-02,0.70,0.30\n", want: "0.7", says: "fully franked at 30%"},
		{file: heading + "1994-03-01,0.61,100%,0.39\n", want: "0.61@39", says: "another company tax rate"},
		{
			file: "Ex Date,Amount,Franking,Tax Rate\n1993-06-30,0.1,100%,\n1993-07-01,0.2,100%,\n1994-03-01,0.3,0%,\n" +
				"1995-03-01,0.4,100%,39%\n1997-06-30,0.5,50%,\n1997-07-01,0.6,100%,\n",
			want: "0.1; 0.2; 0.3; 0.4@39; 0.5; 0.6",
			says: `^2 rows \(first on line 3\).*39%[^\n]*$`,
		},
		{file: "Ex Date,Amount,Franking,Payable\n1997-06-26,0.5,100%,1997-07-22\n", want: "0.5"},
	} {
		c.name = c.file
		c.check(t)
	}
}

func TestForeignDividends(t *testing.T) {
	headed := func(heading string) string { return strings.Replace(plainDividend, "Amount", heading, 1) }
	for _, c := range []dividendCase{
		{file: withColumn("Currency", "0.5,100%,usd"), want: "0.5 USD"},
		{file: withColumn("Div Ccy,Type", "0.5,100%,US$,Final", "0.1,0%,AUD,Special"), want: "0.5 USD; 0.1"},
		{file: withColumn("Ccy", "50,100%,GBp"), want: "0.5 GBP"},
		{file: withColumn("Ccy", "50,100%,GBX"), want: "0.5 GBP"},
		{file: withColumn("Ccy", "0.5,100%,GBP"), want: "0.5 GBP"},
		{file: withColumn("Ccy", "50,100%,US cents"), want: "0.5 USD"},
		{file: withColumn("Note", "US$0.5,100%,"), want: "0.5 USD"},
		{file: withColumn("Note", "50 US cents,100%,"), want: "0.5 USD"},
		{file: withColumn("Note", "USc50,100%,"), want: "0.5 USD"},
		{file: withColumn("Note", "50p,100%,"), want: "0.5 GBP"},
		{file: withColumn("Credit", "US$0.7,100%,0.3"), want: "0.7 USD"},
		{file: withColumn("Credit", "US$0.7,100%,30 US cents"), want: "0.7 USD"},
		{file: headed("Amount (USD)"), want: "0.5 USD"},
		{file: headed("Amount (US cents)"), want: "0.005 USD"},
		{file: headed("Amount (GBp)"), want: "0.005 GBP"},
		{file: headed("Amount (USD)") + "All amounts in USD\n", want: "0.5 USD"},
		{file: "Dividends in US cents\n" + plainDividend, want: "0.005 USD", says: "title on line 1"},
		{file: "Dividends in pence\n" + plainDividend, want: "0.005 GBP", says: "title on line 1"},
		{file: withColumn("Ccy", "0.5,100%,USD", "0.7,100%,AUD"), want: "0.5 USD; 0.7", says: "same dividend"},
	} {
		c.name = c.file
		c.options.Convertible = []string{"GBP", "USD"}
		c.check(t)
		withNoRates := dividendCase{name: c.name, file: c.file, says: "(USD|GBP).*ingest exchange-rates"}
		withNoRates.options.Convertible = []string{"NZD"}
		withNoRates.check(t)
	}
	for file, says := range map[string]string{
		withColumn("Currency", "US$0.5,100%,AUD"):                     "says AUD.*says USD",
		withColumn("Currency", "0.5,100%,"):                           "write its code",
		withColumn("Credit", "US$0.7,100%,A$0.3"):                     "in AUD, but .Amount. is in USD",
		withColumn("Credit (USD)", "0.7,100%,0.3"):                    "in USD, but .Amount. is in AUD",
		withColumn("Credit", "US$0.7,100%,0.4"):                       "does not agree with",
		"Dividends in USD unless marked\n" + plainDividend:            "not for every row",
		"Dividends in USD and GBP\n" + plainDividend:                  "not for every row",
		plainDividend + "Note: all dividends are shown in US dollars": "line 3.*USD",
	} {
		options := source.Options{Convertible: []string{"GBP", "USD"}}
		dividendCase{name: file, file: file, says: says, options: options}.check(t)
	}
	_, _, err := read(evidence.Prices, "CBA.csv", "Date,Close\n2021-03-15,US$10\n",
		source.Options{Convertible: []string{"USD"}})
	if err == nil {
		t.Error("a price in US dollars was loaded")
	}
}

func TestTheSharedExportsOfDividends(t *testing.T) {
	dir := Shared(t, "cases/real-exports")
	right := map[string]dividendCase{
		"gross-in-title":              {want: "0.5; 0.2", says: "include the franking credit"},
		"estimate-then-actual":        {want: "0.23", says: "line 2.*estimate"},
		"amount-restated":             {want: "0.7134; 0.7291", says: "line 3.*same dividend again"},
		"paid-before-ex-date":         {want: "0.2; 0.3", says: "line 2.*payment date earlier than the ex-date"},
		"record-before-ex-date":       {want: "0.2; 0.3", says: "line 2.*record date earlier than the ex-date"},
		"tax-rate-in-note":            {want: "0.29@27.5; 0.35", says: "^1 row .*27.5%"},
		"reinvestment-plan-suspended": {want: "0.2; 0.35"},
	}
	var cases []struct {
		Name     string
		Commands [][]string
	}
	OK(t, json.Unmarshal(Must(os.ReadFile(filepath.Join(dir, "cases.json"))), &cases))
	for _, shared := range cases {
		c, isOfDividends := right[shared.Name]
		if !isOfDividends {
			continue
		}
		delete(right, shared.Name)
		c.name = shared.Name
		c.file = string(Must(os.ReadFile(filepath.Join(dir, shared.Commands[0][2]))))
		c.check(t)
	}
	if len(right) > 0 {
		t.Errorf("cases.json lacks %v", right)
	}
}
