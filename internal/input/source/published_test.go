package source_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

func shared(t *testing.T, kind evidence.Kind, path string, o source.Options) (evidence.Records, source.Report, error) {
	t.Helper()
	return readFile(kind, Must(new(table.Files).Expand([]string{Shared(t, path)}, nil))[0], o)
}

func TestDividendFilesAsFound(t *testing.T) {
	amount := map[string]string{"amount": "Div 2"}
	_, _, err := shared(t, evidence.Dividends, "as-found/afr-dividends-2010-02-12.csv", source.Options{})
	Refused(t, err, "line 6", "--map amount=", `"Div 2"`)
	_, _, err = shared(t, evidence.Dividends, "as-found/afr-dividends-2010-02-12.csv", source.Options{Map: amount})
	Refused(t, err, "--unit cents")
	records, _, err := shared(t, evidence.Dividends, "as-found/afr-dividends-2010-02-12.csv", source.Options{Map: amount, Unit: "cents"})
	OK(t, err)
	asw := market.Dividend{Code: "ASW", ExDate: market.NewDate(2010, 2, 22), Cash: 0.0175, FrankingPct: 100, SecurityType: market.Ordinary}
	if !slices.ContainsFunc(records.Dividends, func(d evidence.Dividend) bool { return d.Dividend == asw }) {
		t.Errorf("%+v is not among the %d dividends", asw, len(records.Dividends))
	}

	for _, o := range []source.Options{{}, {Map: amount, Unit: "cents"}, {Map: amount, Unit: "cents", SkipBadRows: true}} {
		_, _, err = shared(t, evidence.Dividends, "as-found/afr-dividends-2013-08-10.csv", o)
		Refused(t, err, "the dates lack a year")
	}

	_, _, err = shared(t, evidence.Dividends, "as-found/dividends-franking-over-100.csv", source.Options{})
	if Refused(t, err, "line 2,", "13 bad rows"); strings.Count(err.Error(), "must be 0 to 100") != 13 {
		t.Errorf("not every row is named:\n%v", err)
	}
	records, report, err := shared(t, evidence.Dividends, "as-found/dividends-franking-over-100.csv", source.Options{SkipBadRows: true})
	if err != nil || len(report.Rejected) != 13 || len(records.Dividends) == 0 {
		t.Errorf("%d loaded, %d rejected, %v", len(records.Dividends), len(report.Rejected), err)
	}

	_, _, err = shared(t, evidence.Dividends, "as-found/yahoo-dividends-no-franking.csv", source.Options{SkipBadRows: true})
	Refused(t, err, "no franking_pct or credit column")
}

func TestEndOfDayFilesAsFound(t *testing.T) {
	closes := map[string]float64{}
	for _, file := range Must(new(table.Files).Expand([]string{Shared(t, "as-found/eod")}, nil)) {
		records, _, err := readFile(evidence.Prices, file, source.Options{})
		OK(t, err)
		for _, p := range records.Prices {
			closes[p.Code+" "+p.Date.String()] = p.Close
		}
	}
	Near(t, "cum", closes["CBA 2012-08-17"], 57.35, 0)
	Near(t, "ex", closes["CBA 2012-08-20"], 55.80, 0)
}

func total(records evidence.Records, series utilisation.Series, year market.IncomeYear) (sum float64) {
	for _, f := range records.Tax {
		if f.Series == series && f.Year == year {
			sum += f.Amount
		}
	}
	return sum
}

func TestATOWorkbooksAsFound(t *testing.T) {
	records, _, err := shared(t, evidence.Tax, "as-found/ato-company-table4-2022-23.xlsx", source.Options{})
	OK(t, err)
	Near(t, "net tax", total(records, utilisation.NetTax, 2022), 139_950_321_223, 0.5)
	Near(t, "opening", total(records, utilisation.OpeningBalance, 2022), 474_199_522_439, 0.5)
	Near(t, "closing", total(records, utilisation.ClosingBalance, 2022), 540_243_012_100, 0.5)

	// A year that was not revised must agree with the later edition, where the row appears once.
	twice, _, err := shared(t, evidence.Tax, "as-found/ato-individuals-table1-2016-17.xlsx", source.Options{})
	OK(t, err)
	once, _, err := shared(t, evidence.Tax, "data/tax/ato-individuals-table1-2019-20.xlsx", source.Options{})
	OK(t, err)
	Near(t, "credits of 1995-96", total(twice, utilisation.RedeemedIndividuals, 1995), total(once, utilisation.RedeemedIndividuals, 1995), 0)
	if twice.Tax[0].Edition != 2016 || total(twice, utilisation.RedeemedIndividuals, 1995) == 0 {
		t.Errorf("first figure is %+v", twice.Tax[0])
	}
}

func TestAWorkbookOfTheWrongKindIsRefused(t *testing.T) {
	_, _, err := shared(t, evidence.Tax, "data/ownership/5232048.xlsx", source.Options{})
	Refused(t, err, "Taxation statistics", "Time Series Workbook")
	_, _, err = shared(t, evidence.Ownership, "data/tax/ato-company-table1-2012-13.xlsx", source.Options{})
	Refused(t, err, "Shares and Other Equity", "Taxation statistics")
}

func TestFundWorkbooks(t *testing.T) {
	workbook := func(title, label string) string {
		return string(Workbook(Sheet{Name: "Table 1", Rows: [][]any{
			{"Taxation statistics 2012–13 Super funds: " + title}, {}, {"Selected items1", nil, "1999–2000", "2011-123", "2012–13"},
			{"Dividend franking credit", "$", 90, 90, 90},
			{"Credit: refundable franking credits2", "no.", 1, 1, "na"}, {"Credit: refundable franking credits2", "$", 10, 20, "na"},
			{label, "no.", "na", "na", 1}, {label, "$", "na", "na", 30}}}))
	}
	for title, c := range map[string][2]string{
		"APRA regulated and other funds (excludes SMSFs)": {"Complying fund's franking credits tax offset", "redeemed_apra_funds"},
		"Self-managed funds":                              {"Complying funds franking credit tax offset4", "redeemed_smsf"},
	} {
		got, _, err := read(evidence.Tax, "f.xlsx", workbook(title, c[0]), source.Options{})
		if want := strings.ReplaceAll("# 1999 2012 10; # 2011 2012 20; # 2012 2012 30", "#", c[1]); err != nil || got != want {
			t.Errorf("%s: got %q, %v", title, got, err)
		}
	}
	_, _, err := read(evidence.Tax, "f.xlsx", workbook("All funds", "Net tax"), source.Options{})
	Refused(t, err, "title must name")
}

func TestAWorkbookThatLacksARowIsRefusedWithTheNearestLabels(t *testing.T) {
	workbook := Workbook(Sheet{Name: "T", Rows: [][]any{{"Taxation statistics 2012–13 Companies"}, {nil, nil, "2011-12", "2012-13"},
		{"Net tax", "$", 1, 1}, {"Unfranked dividends paid", "$", 1, 1}}})
	_, _, err := read(evidence.Tax, "f.xlsx", string(workbook), source.Options{})
	Refused(t, err, `labelled "Franked dividends paid"`, `nearest labels are "Unfranked dividends paid"`)
}
