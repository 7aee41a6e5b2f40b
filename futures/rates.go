package futures

import (
	"cmp"
	"slices"

	"example.com/gamma/warning"
)

// Trades with no rate are warned of from this many, if they are also this share of all.
const (
	manyTrades  = 10
	manyPercent = 5
)

// CheckRates returns a warning if many of the ledger's trades are out for want of one of these rates. Those
// that an exclusion covers do not count toward many, but the warning's figures are of the whole ledger.
func CheckRates(ledger []Entry, rates []Rate) []warning.Warning {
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
		warning.Count("all", len(ledger)),
		warning.Period("dates", lost[0].Date, lost[len(lost)-1].Date),
		warning.Period("rates", slices.MinFunc(rates, byDate).Date, slices.MaxFunc(rates, byDate).Date),
	)}
}
