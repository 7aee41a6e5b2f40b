package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// AUD is the code of the currency that Gamma works in.
const AUD = "AUD"

// currency is a currency with the marks, other than its code, that stand for it in lower-case text.
type currency struct {
	code  string
	marks *regexp.Regexp
}

func dollarMarks(short, long string) *regexp.Regexp {
	const form = `(^|[^a-z'’])(%[1]s)\.?[$¢]|\$ ?(%[2]s)\b|\b(%[2]s) ?([$¢]|(c|cps|cents?|dollars?)\b)`
	return regexp.MustCompile(fmt.Sprintf(form, short, long))
}

var (
	australian = dollarMarks(`a|au`, `a|au|aust|australian`)
	foreign    = []currency{
		{code: "USD", marks: dollarMarks(`u|us`, `us|u\.s\.?|united states|american`)},
		{code: "NZD", marks: dollarMarks(`z|nz`, `nz|n\.z\.?|new zealand`)},
		{code: "CAD", marks: dollarMarks(`c|ca`, `cdn|canadian`)},
		{code: "SGD", marks: dollarMarks(`s|sg`, `sg|singapore`)},
		{code: "HKD", marks: dollarMarks(`k|hk`, `hk|hong kong`)},
		{code: "GBP", marks: regexp.MustCompile(`£|\b(gbx|pence|sterling|pounds?)\b|^p$`)},
		{code: "EUR", marks: regexp.MustCompile(`€|\beuros?\b`)},
		{code: "JPY", marks: regexp.MustCompile(`¥|\byen\b`)},
		{code: "PGK", marks: regexp.MustCompile(`\bkina\b`)},
	}
	// foreignCodes leaves out the codes that are also common words, such as ALL, TOP and TRY.
	foreignCodes = regexp.MustCompile(
		`\b(usd|nzd|gbp|eur|cad|sgd|hkd|jpy|chf|zar|pgk|cny|cnh|rmb|myr|idr|inr|krw|thb|twd|` +
			`php|sek|nok|dkk|brl|mxn|ils|fjd|pln|aed|vnd|clp)(m|k|bn)?\b`,
	)
	audCode = regexp.MustCompile(`\baud(m|k|bn)?\b`)
	// currencyCell is the form of a cell that may hold a currency and nothing else.
	currencyCell = regexp.MustCompile(
		`^([a-z]{3} ?\$?|[a-z.]{0,4} ?[$£€¥¢][a-z]{0,2}|[a-z. ]{1,14} ?(dollars?|cents?|cps)|` +
			`(british |uk )?(pounds?|pence)( sterling)?|sterling|euros?|yen|kina)$`,
	)
)

func lowerWords(text string) string { return strings.ReplaceAll(strings.ToLower(text), "_", " ") }

// ForeignCurrency returns the code of a currency other than Australia's that text names, or "".
func ForeignCurrency(text string) string { return cmp.Or(foreignCurrencies(text)...) }

// NamesSeveralCurrencies reports whether text names more than one foreign currency.
func NamesSeveralCurrencies(text string) bool {
	return len(slices.Compact(foreignCurrencies(text))) > 1
}

// foreignCurrencies gives first those that text names by their codes, and then those that it has marks of.
func foreignCurrencies(text string) (codes []string) {
	if text == "" {
		return nil
	}
	text = lowerWords(text)
	for _, m := range foreignCodes.FindAllStringSubmatch(text, -1) {
		codes = append(codes, strings.ToUpper(m[1]))
	}
	for _, c := range foreign {
		if c.marks.MatchString(text) {
			codes = append(codes, c.code)
		}
	}
	return codes
}

// NamesAUD reports whether text names Australian dollars, by more than a bare $.
func NamesAUD(text string) bool {
	text = lowerWords(text)
	return audCode.MatchString(text) || australian.MatchString(text)
}

// CurrencyOf returns the code of the currency in a cell that holds nothing else, or "".
func CurrencyOf(cell string) string {
	switch {
	case len(cell) < 2 || !currencyCell.MatchString(strings.ToLower(cell)):
		return ""
	case NamesAUD(cell):
		return AUD
	}
	return ForeignCurrency(cell)
}

// ForeignError is the error for an amount that is marked as in another currency.
type ForeignError struct {
	Cell     string
	Currency string
	Amount   Number // as it reads without the mark
}

func (e *ForeignError) Error() string {
	return fmt.Sprintf("%q is in %s, not in Australian dollars; convert it first", e.Cell, e.Currency)
}

// hundredths are the marks of a currency's minor unit. GBp and USd differ from codes only by their case.
var hundredths = regexp.MustCompile(`\b(GBp|USd)\b|¢|(?i:\b(gbx|pence|cents?|cps|(us|nz|usd|nzd) ?c)\b|^p$)`)

// NamesHundredths reports whether the mark of a foreign currency is that of its cents or pence.
func NamesHundredths(mark string) bool { return hundredths.MatchString(mark) }
