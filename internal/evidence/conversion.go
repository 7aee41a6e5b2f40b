package evidence

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// accountsInDollars converts company accounts to Australian dollars. A balance converts at the rate on its 30 June, or
// the latest rate in the 7 days before. A year's credits convert at the mean rate of that income year.
//
// A year that lacks a rate is excluded, with a warning. If its closing balance can be converted, that balance is kept
// to serve as the next year's opening balance.
func accountsInDollars(declared []Account, rates []market.ExchangeRate) ([]utilisation.Account, []warning.Warning) {
	var byCurrency market.ExchangeRates
	if slices.ContainsFunc(declared, func(a Account) bool { return a.Currency != "" }) {
		byCurrency = market.NewExchangeRates(rates)
	}
	var accounts []utilisation.Account
	unconverted := yearsByCurrency{}
	incompleteRates := yearsByCurrency{}
	for _, a := range declared {
		if a.Currency == "" {
			accounts = append(accounts, a.Account)
			continue
		}
		yearRates := byCurrency.Between(a.Currency, a.Year.Start(), a.Year.End())
		converted := a.Account
		converted.Opening /= balanceRate(byCurrency, a.Currency, a.Year-1)
		converted.Closing /= balanceRate(byCurrency, a.Currency, a.Year)
		converted.Distributed /= meanRate(yearRates)
		lacksRate := func(before, after float64) bool { return !math.IsNaN(before) && math.IsNaN(after) }
		switch {
		case lacksRate(a.Opening, converted.Opening), lacksRate(a.Closing, converted.Closing):
			unconverted.add(a)
			converted.Distributed = math.NaN()
		case a.Distributed > 0 && !coversYear(yearRates, a.Year):
			incompleteRates.add(a)
		}
		if !math.IsNaN(converted.Closing) {
			accounts = append(accounts, converted)
		}
	}
	return accounts, slices.Concat(
		unconverted.warnings(warning.AccountsUnconverted),
		incompleteRates.warnings(warning.AccountsPartlyRated),
	)
}

// balanceRate returns the rate at the end of an income year, or NaN.
func balanceRate(rates market.ExchangeRates, currency string, year market.IncomeYear) float64 {
	rate, isKnown := rates.OnOrBefore(currency, year.End())
	if !isKnown {
		return math.NaN()
	}
	return rate.Rate
}

// meanRate is NaN where there are no rates.
func meanRate(rates []market.ExchangeRate) float64 {
	sum := 0.0
	for _, r := range rates {
		sum += r.Rate
	}
	return sum / float64(len(rates))
}

// coversYear reports whether a year's rates leave no gap longer than quarterly rates would.
func coversYear(rates []market.ExchangeRate, year market.IncomeYear) bool {
	const longestGap = 100 // days
	last := year.Start()
	for _, r := range rates {
		if r.Date-last > longestGap {
			return false
		}
		last = r.Date
	}
	return year.End()-last <= longestGap
}

// yearsByCurrency gathers accounts into one warning for each currency.
type yearsByCurrency map[string][]utilisation.Account

func (y yearsByCurrency) add(a Account) { y[a.Currency] = append(y[a.Currency], a.Account) }

func (y yearsByCurrency) warnings(code warning.Code) (warnings []warning.Warning) {
	const maxListed = 8
	for _, currency := range slices.Sorted(maps.Keys(y)) {
		accounts := slices.SortedFunc(slices.Values(y[currency]), func(a, b utilisation.Account) int {
			return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.Year, b.Year))
		})
		var names []string
		for _, a := range accounts[:min(maxListed, len(accounts))] {
			names = append(names, a.Code+" "+a.Year.String())
		}
		years := strings.Join(names, ", ")
		if len(accounts) > maxListed {
			years += fmt.Sprintf(" and %d more", len(accounts)-maxListed)
		}
		warnings = append(warnings, warning.New(code, warning.Text("currency", currency), warning.Text("years", years)))
	}
	return warnings
}
