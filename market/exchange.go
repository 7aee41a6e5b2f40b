package market

import (
	"cmp"
	"slices"
)

// OldestExchangeRate is the most days by which a rate may precede the ex-date of a dividend that it converts.
const OldestExchangeRate = 7

// ExchangeRates is each currency's rates, in order of date.
type ExchangeRates map[string][]ExchangeRate

// NewExchangeRates sorts the rates by currency and date.
func NewExchangeRates(rates []ExchangeRate) ExchangeRates {
	byCurrency := ExchangeRates{}
	for _, r := range rates {
		byCurrency[r.Currency] = append(byCurrency[r.Currency], r)
	}
	for _, own := range byCurrency {
		slices.SortFunc(own, func(a, b ExchangeRate) int { return cmp.Compare(a.Date, b.Date) })
	}
	return byCurrency
}

// Before returns the latest rate that is dated before an ex-date, and within [OldestExchangeRate] days of it.
// The ex-date's own rate is set after the drop.
func (r ExchangeRates) Before(currency string, exDate Date) (rate ExchangeRate, isKnown bool) {
	own := r[currency]
	next, _ := slices.BinarySearchFunc(own, exDate, func(r ExchangeRate, d Date) int { return cmp.Compare(r.Date, d) })
	if next == 0 || exDate-own[next-1].Date > OldestExchangeRate {
		return ExchangeRate{}, false
	}
	return own[next-1], true
}

// OnOrBefore returns the latest rate that is dated on a day, or within [OldestExchangeRate] days before it.
func (r ExchangeRates) OnOrBefore(currency string, day Date) (rate ExchangeRate, isKnown bool) {
	recent := r.Between(currency, day-OldestExchangeRate, day)
	if len(recent) == 0 {
		return ExchangeRate{}, false
	}
	return recent[len(recent)-1], true
}

// Between returns a currency's rates from one date to another, inclusive. They are shared, and must not be changed.
func (r ExchangeRates) Between(currency string, from, to Date) []ExchangeRate {
	own := r[currency]
	byDate := func(r ExchangeRate, d Date) int { return cmp.Compare(r.Date, d) }
	first, _ := slices.BinarySearchFunc(own, from, byDate)
	end, _ := slices.BinarySearchFunc(own, to+1, byDate)
	return own[first:max(first, end)]
}
