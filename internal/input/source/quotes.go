package source

import (
	"regexp"
	"strings"
	"time"

	"golang.org/x/text/currency"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/market"
)

// direction is how a file quotes its exchange rates: in units for A$1, or in Australian dollars for one unit.
type direction int

const (
	unstated  direction = iota // taken as perAUD, unless the values contradict it
	perAUD                     // units of the currency for A$1
	inAUD                      // Australian dollars for one unit
	ambiguous                  // USD/AUD: a dealer means inAUD, and an economist perAUD
)

// quote is what a heading or a cell says of some rates. Its currency is empty where it names none.
type quote struct {
	currency string
	direction
}

var (
	// quoteNoise matches the words and signs around a currency or a pair that do not change its meaning.
	quoteNoise = regexp.MustCompile(
		`=[xr]?$|\b(exchange|rates?|fx|spot|mid|close|curncy|units?( of)?|of|1|one)\b|[()\[\],:]`,
	)
	joinedPair    = regexp.MustCompile(`^([a-z]{3})[ .-]?([a-z]{3})$`)
	pairConnector = regexp.MustCompile(`\bper\b|\bto\b|\bin\b|=|/`)
	anyForeign    = regexp.MustCompile(`^((foreign )?currency|foreign|)$`)
)

// currencyCode returns the ISO code of the currency that text names and names alone, or "".
func currencyCode(text string) string {
	text = strings.TrimSpace(text)
	unit, err := currency.ParseISO(text)
	if err != nil {
		return table.CurrencyOf(text)
	}
	switch code := unit.String(); code {
	case "XDR", "XAU", "XAG", "XXX": // the IMF's drawing right, gold, silver and none
		return ""
	default:
		return code
	}
}

// parseQuote reads USD, A$1=USD, AUD/USD, AUDUSD=X, "AUD per USD", or "units per A$", which names no currency.
func parseQuote(text string) (q quote, ok bool) {
	text = strings.ToLower(strings.ReplaceAll(text, "_", " "))
	text = strings.Join(strings.Fields(quoteNoise.ReplaceAllString(text, " ")), " ")
	if code := currencyCode(text); code != "" {
		return quote{currency: code}, code != table.AUD
	}
	connector := pairConnector.FindString(text)
	left, right, _ := strings.Cut(text, connector)
	if m := joinedPair.FindStringSubmatch(text); connector == "" && m != nil {
		left = m[1]
		right = m[2]
	}
	if connector == "per" { // the unit that is priced comes last
		left, right = right, left
	}
	isAUDFirst := currencyCode(left) == table.AUD
	other := strings.TrimSpace(left)
	if isAUDFirst {
		other = strings.TrimSpace(right)
	}
	q.currency = currencyCode(other)
	switch {
	case !isAUDFirst && currencyCode(right) != table.AUD, q.currency == table.AUD:
		return quote{}, false
	case q.currency == "" && (connector == "" || !anyForeign.MatchString(other)):
		return quote{}, false
	case isAUDFirst && (connector == "/" || connector == ""):
		q.direction = unstated
	case isAUDFirst:
		q.direction = perAUD
	case connector == "/":
		q.direction = ambiguous
	default:
		q.direction = inAUD
	}
	return q, true
}

// rateRange is the range of a currency's exchange rate since the float of December 1983, with a margin.
type rateRange struct{ low, high float64 }

var (
	floatDate  = market.NewDate(1983, time.December, 12)
	parityFrom = market.NewDate(2010, time.October, 1) // A$1 has bought over US$1 only between these
	parityTo   = market.NewDate(2013, time.June, 1)
	rateRanges = map[string]rateRange{
		"USD": {low: 0.45, high: 1},
		"NZD": {low: 0.99, high: 1.8},
		"GBP": {low: 0.3, high: 0.9},
		"EUR": {low: 0.4, high: 0.95},
		"CAD": {low: 0.7, high: 1.25},
		"HKD": {low: 3.4, high: 9},
		"JPY": {low: 50, high: 240},
		"PGK": {low: 0.7, high: 4},
	}
)

// isPlausibleRate reports whether a rate is within its currency's historical range. It is also true if no range is known.
func isPlausibleRate(code string, date market.Date, rate float64) bool {
	known, isKnown := rateRanges[code]
	if code == "USD" && date >= parityFrom && date < parityTo {
		known.high = 1.12
	}
	isInRange := rate >= known.low && rate <= known.high
	return isInRange || !isKnown || date < floatDate
}
