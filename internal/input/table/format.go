package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"example.com/gamma/market"
)

// numberFormat is what one section of a number format adds to the meaning of a cell's value.
type numberFormat struct {
	isDate   bool
	power    int    // of ten, from the value held to the value shown: 2 for a percentage
	currency string // "$", or the code of another currency
	suffix   string // %, c, k, m or bn
	note     string // one of scaleNotes, where commas scale the value and its unit is left to the heading
}

// builtInFormats returns those that a workbook uses without defining them (ECMA-376 §18.8.30).
// The currency formats among them take their sign from the reader's machine, and so say nothing.
func builtInFormats() map[int]cellFormat {
	percent := parseCellFormat("0%")
	date := parseCellFormat("d-mmm-yy")
	return map[int]cellFormat{9: percent, 10: percent, 14: date, 15: date, 16: date, 17: date, 22: date}
}

var (
	// formatToken is a quoted text, an escaped character, a bracket, a padding or any one character.
	formatToken   = regexp.MustCompile(`"[^"]*"|\\.|\[[^\]]*\]|[_*].|(?i:general)|.`)
	scalingCommas = regexp.MustCompile(`[0#?](,*)(?:\.[0#?]*(,*))?$`)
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

// splitFormat returns the placeholders and the literal text of one section.
func splitFormat(tokens []string) (placeholders, literal string) {
	for _, token := range tokens {
		switch {
		case strings.EqualFold(token, "m") && scaleOf(placeholders) > 0: // millions, unquoted
			literal += token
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

// scaleOf returns the power of ten by which commas divide a value: 3 for each that ends its digits.
func scaleOf(placeholders string) int {
	commas := scalingCommas.FindStringSubmatch(placeholders)
	if commas == nil {
		return 0
	}
	return 3 * min(len(commas[1])+len(commas[2]), len(scaleNotes))
}

// parseFormat returns false for a section that shows only words, or nothing.
func parseFormat(tokens []string) (numberFormat, bool) {
	placeholders, literal := splitFormat(tokens)
	literal = strings.ToLower(literal)
	hasDigits := strings.ContainsAny(placeholders, "0#?") || strings.Contains(placeholders, "general")
	if strings.ContainsAny(placeholders, "dy") && !strings.ContainsAny(placeholders, "#?") {
		return numberFormat{isDate: true}, true
	}
	if !hasDigits {
		return numberFormat{}, false
	}
	if strings.Contains(placeholders, "%") {
		return numberFormat{power: 2, suffix: "%"}, true
	}
	f := numberFormat{currency: ForeignCurrency(strings.TrimSpace(literal))}
	scale := scaleOf(placeholders)
	letter := strings.TrimSuffix(scaleLiteral.FindString(literal), "s")
	switch {
	case strings.Contains(literal, "%"):
		f.suffix = "%"
	case scale > 0 && letter == "":
		f.note = scaleNotes[scale/3-1]
	case scale > 0:
		f.power = -scale
		f.suffix = letter
		if multipliers[letter] == scale { // the letter only undoes the commas, so a heading may still give the unit
			f.note = scaleNotes[scale/3-1]
		}
	case centsLiteral.MatchString(literal) && f.currency == "":
		f.suffix = "c"
	default:
		f.suffix = letter
	}
	if f.currency == "" && f.suffix == "" && scale == 0 && strings.Contains(literal, "$") {
		f.currency = "$"
	}
	return f, true
}

// show writes a value with its unit, as 100%, 1.5c or USD 0.55, and with every digit that it has.
func (c cellFormat) show(value string, epoch Epoch, ignoreDollars bool) string {
	if len(c) == 0 {
		return value
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return value
	}
	f := c.sectionFor(number)
	if f == (numberFormat{}) {
		return value
	}
	if f.isDate {
		date, err := epoch.date(number)
		if err != nil {
			return value
		}
		if clock := timeOfSerial(number); clock > 0 {
			return date.Time().Add(clock).Format(time.DateTime)
		}
		return date.String()
	}
	if f.power != 0 { // by moving the point, since multiplying would add rounding error
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'e', -1, 64), "e")
		number, _ = strconv.ParseFloat(digits+"e"+strconv.Itoa(intOrZero(exponent)+f.power), 64)
	}
	shown := strconv.FormatFloat(number, 'f', -1, 64) + f.suffix + f.note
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
	return date, checkYear(strconv.FormatFloat(serial, 'f', -1, 64), date.Time().Year())
}
