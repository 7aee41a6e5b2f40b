package readingfile_test

import (
	"reflect"
	"testing"

	"example.com/gamma/internal/input/readingfile"
	"example.com/gamma/internal/input/source"
	. "example.com/gamma/internal/support/testkit"
)

func read(t *testing.T, text string) (*readingfile.File, error) {
	return readingfile.Read(Write(t, t.TempDir(), readingfile.Name, text))
}

func TestEveryOptionIsAKey(t *testing.T) {
	f := Must(read(t, `
["prices.xlsx"]
map = { close = "Last", code = 1 }
unit = "cents"
franking_unit = "fraction"
rate-unit = "percent"
sheet = 2024
date_order = "dmy"
decimal = "comma"
code = "CBA"
ignore = ["Yield", 7]
currency = "AUD"
date = 2024-06-28
skip_bad_rows = true`))
	got := Must(f.Options("prices.xlsx", source.Options{}))
	Equal(t, "the options", got, source.Options{
		Map: map[string]string{"close": "Last", "code": "1"}, Unit: "cents", FrankingUnit: "fraction", RateUnit: "percent",
		Sheet: "2024", DateOrder: "dmy", Decimal: "comma", Code: "CBA", Ignore: []string{"7", "Yield"}, Currency: "AUD",
		Date: "2024-06-28", SkipBadRows: true,
	})
	for field, value := range reflect.ValueOf(got).Fields() {
		if field.IsExported() && value.IsZero() && field.Name != "Convertible" && field.Name != "Advice" {
			t.Errorf("no key sets the option %s", field.Name)
		}
	}
}

func TestTheMoreSpecificEntryWins(t *testing.T) {
	f := Must(read(t, `
['dividends\afr-2010.csv']
unit = "dollars"
map = { code = "ASX" }
["dividends/afr-*.csv"]
unit = "cents"
map = { amount = "Div 2" }
["dividends"]
unit = "thousands"
["**/us-*.csv"]
date_order = "mdy"
["prices/none.csv"]
unit = "cents"`))
	defaults := source.Options{DateOrder: "dmy"}
	for file, want := range map[string]string{
		"dividends/afr-2010.csv":     `--map "amount=Div 2" --map "code=ASX" --unit "dollars" --date-order "dmy"`,
		"dividends/afr-2011.csv":     `--map "amount=Div 2" --unit "cents" --date-order "dmy"`,
		"dividends/all.zip/us-1.csv": `--unit "thousands" --date-order "mdy"`,
		"dividends-2012.csv":         `--date-order "dmy"`,
	} {
		Equal(t, file, Must(f.Options(file, defaults)).String(), want)
	}
	Equal(t, "unused entries", f.Unused(), []string{"prices/none.csv"})

	_, err := Must(read(t, "['a*']\nunit = 'cents'\n['*b']\nunit = 'dollars'")).Options("ab", defaults)
	Refused(t, err, "both match ab", "unit")
}

func TestAMistakeIsExplained(t *testing.T) {
	for text, want := range map[string]string{
		"unit = 'cents'":                  "must come under a heading",
		"[dividends.csv]\nunit = 'cents'": `in quotes, as ["dividends.csv"]`,
		"['a']\nunits = 'cents'":          `did you mean "unit"?`,
		"['a']\nunit = 'pence'":           `"pence"; it must be one of`,
		"['a']\nunit = true":              "unit must be some text",
		"['a']\nmap = 'amount=Div 2'":     `map = { amount = "Div 2" }`,
		"['a']\nignore = [1.5]":           `ignore = ["Yield"]`,
		"['a']\nskip_bad_rows = 'yes'":    "true or false",
		"['a']\n['a']":                    "already",
		"['a']\nunit = cents":             "line 2",
	} {
		_, err := read(t, text)
		Refused(t, err, readingfile.Name, want)
	}
	for _, empty := range []string{"", "\n", "# nothing yet\n", "\ufeff"} {
		_, err := read(t, empty)
		OK(t, err)
	}
}
