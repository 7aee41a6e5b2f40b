package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/gamma/market"
)

// numberFormat is what a workbook's number format adds to the meaning of a cell's value.
type numberFormat struct {
	isDate   bool
	power    int    // of ten, from the value held to the value shown: 2 for a percentage
	currency string // "$", or the code of another currency
	suffix   string // %, c, k, m or bn
}

// builtInFormats returns those that a workbook uses without defining them (ECMA-376 §18.8.30).
// The currency formats among them take their sign from the reader's machine, and so say nothing.
func builtInFormats() map[int]numberFormat {
	percent := numberFormat{power: 2, suffix: "%"}
	date := numberFormat{isDate: true}
	return map[int]numberFormat{9: percent, 10: percent, 14: date, 15: date, 16: date, 17: date, 22: date}
}

var (
	// formatToken is a quoted text, an escaped character, a bracket, a padding or any one character.
	formatToken   = regexp.MustCompile(`"[^"]*"|\\.|\[[^\]]*\]|[_*].|(?i:general)|.`)
	scalingCommas = regexp.MustCompile(`[0#](,+)$`)
	centsLiteral  = regexp.MustCompile(`¢|\b(c|cps|cpu|cents?)\b`)
	scaleLiteral  = regexp.MustCompile(`\b(k|m|mn|millions?|b|bn|billions?)\b`)
	// dollarLocales are the Windows locales, other than Australia's, whose currency is written $.
	dollarLocales = map[int64]string{
		0x409:  "USD",
		0x1409: "NZD",
		0x1009: "CAD",
		0xc0c:  "CAD",
		0x4809: "SGD",
		0x1004: "SGD",
		0xc04:  "HKD",
	}
)

// splitFormat returns the placeholders and the literal text of a format for positive numbers.
func splitFormat(code string) (placeholders, literal string) {
	for _, token := range formatToken.FindAllString(code, -1) {
		switch {
		case token == ";":
			return placeholders, literal
		case strings.HasPrefix(token, "[$"):
			literal += " " + currencySign(token) + " "
		case len(token) > 1 && strings.ContainsAny(token[:1], `"\`):
			literal += strings.Trim(token, `"\`)
		case strings.ContainsAny(token[:1], "[_*"):
		case strings.Contains("0#?.,%dmyhs", strings.ToLower(token)) || strings.EqualFold(token, "general"):
			placeholders += strings.ToLower(token)
			literal += " "
		default:
			literal += token
		}
	}
	return placeholders, literal
}

// currencySign reads a token such as [$€-407], [$USD] or [$$-409].
func currencySign(token string) string {
	sign, locale, _ := strings.Cut(strings.TrimSuffix(token[2:], "]"), "-")
	if sign != "$" {
		return sign
	}
	id, _ := strconv.ParseInt(locale, 16, 64) // a name such as en-US is read below
	if currency, foreign := dollarLocales[id]; foreign {
		return currency
	}
	if _, country, named := strings.Cut(locale, "-"); named && country != "AU" {
		return country + "$"
	}
	return sign
}

func parseFormat(code string) numberFormat {
	placeholders, literal := splitFormat(code)
	literal = strings.ToLower(literal)
	hasDigits := strings.ContainsAny(placeholders, "0#?") || strings.Contains(placeholders, "general")
	if strings.ContainsAny(placeholders, "dy") && !strings.ContainsAny(placeholders, "#?") {
		return numberFormat{isDate: true}
	}
	if !hasDigits {
		return numberFormat{}
	}
	if strings.Contains(placeholders, "%") {
		return numberFormat{power: 2, suffix: "%"}
	}
	f := numberFormat{currency: ForeignCurrency(strings.TrimSpace(literal))}
	commas := scalingCommas.FindStringSubmatch(placeholders)
	switch {
	case strings.Contains(literal, "%"):
		f.suffix = "%"
	case commas != nil: // each shows the value in thousands, whatever letter follows
		thousands := min(len(commas[1]), 3)
		f.power = -3 * thousands
		f.suffix = []string{"k", "m", "bn"}[thousands-1]
	case centsLiteral.MatchString(literal) && f.currency == "":
		f.suffix = "c"
	default:
		f.suffix = strings.TrimSuffix(scaleLiteral.FindString(literal), "s")
	}
	if f.currency == "" && f.suffix == "" && strings.Contains(literal, "$") {
		f.currency = "$"
	}
	return f
}

// show writes a value with its unit, as 100%, 1.5c or USD 0.55, and with every digit that it has.
func (f numberFormat) show(value string, epoch Epoch, ignoreDollars bool) string {
	if f == (numberFormat{}) {
		return value
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return value
	}
	if f.isDate {
		date, err := epoch.date(number)
		if err != nil {
			return value
		}
		return date.String()
	}
	if f.power != 0 { // by moving the point, since multiplying would add rounding error
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'e', -1, 64), "e")
		number, _ = strconv.ParseFloat(digits+"e"+strconv.Itoa(whole(exponent)+f.power), 64)
	}
	shown := strconv.FormatFloat(number, 'f', -1, 64) + f.suffix
	switch {
	case f.currency == "", f.currency == "$" && ignoreDollars:
		return shown
	case f.currency == "$":
		return "$" + shown
	}
	return f.currency + " " + shown
}

// date returns the day of a serial number.
func (e Epoch) date(serial float64) (market.Date, error) {
	const almostMidnight = 1e-6
	days := min(max(serial, 0), 1e6)
	date := market.Date(e) + market.Date(math.Floor(days+almostMidnight))
	return date, plausible(strconv.FormatFloat(serial, 'f', -1, 64), date.Time().Year())
}
