package futures

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/warning"
)

// A warning needs at least this many trades with no rate, and this percentage of all trades.
const (
	manyTrades  = 10
	manyPercent = 5
)

// CheckUsefulRates is [CheckRates] for the trades that could inform θ: those on shares that price a dividend, or
// those on the index if there are none. It leaves out trades that are excluded for another reason.
func CheckUsefulRates(ledger []Entry, rates []Rate) []warning.Warning {
	useful := func(of Underlying) []Entry {
		return slices.DeleteFunc(slices.Clone(ledger), func(e Entry) bool {
			pricesNoDividend := e.Dividend == 0 // with no rate, a dividend's value is NaN
			return e.Underlying != of || pricesNoDividend || e.isCovered
		})
	}
	if onShares := useful(Share); len(onShares) > 0 {
		return checkRates(onShares, rates, "trades on shares that price a dividend")
	}
	return checkRates(useful(Index), rates, "trades on the index that price a dividend")
}

// CheckRates returns a warning if many of the ledger's trades are excluded because none of these rates applies.
// Those that an exclusion covers do not count toward many, but the warning's figures are of the whole ledger.
func CheckRates(ledger []Entry, rates []Rate) []warning.Warning {
	return checkRates(ledger, rates, "trades")
}

// checkRates takes a description of the ledger's trades.
func checkRates(ledger []Entry, rates []Rate, description string) []warning.Warning {
	var lost []Entry
	missed := 0
	for _, e := range ledger {
		if e.Status != StatusNoRate {
			continue
		}
		lost = append(lost, e)
		if !e.isCovered {
			missed++
		}
	}
	if len(rates) == 0 || missed < manyTrades || 100*missed < manyPercent*len(ledger) {
		return nil
	}
	byDate := func(a, b Rate) int { return cmp.Compare(a.Date, b.Date) }
	return []warning.Warning{warning.New(
		warning.TradesWithoutRates,
		warning.Count("trades", len(lost)),
		warning.NumberAs("all", float64(len(ledger)), fmt.Sprint(len(ledger), " ", description)),
		warning.Period("dates", lost[0].Date, lost[len(lost)-1].Date),
		warning.Period("rates", slices.MinFunc(rates, byDate).Date, slices.MaxFunc(rates, byDate).Date),
	)}
}
