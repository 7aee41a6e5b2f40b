package sample

import (
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/market"
)

// tradeIndex finds the futures trades that a fault in the market data can affect.
type tradeIndex struct {
	ledger    []futures.Entry
	onShares  map[string][]int // rows of the ledger by firm, with all of them under ""
	onIndex   []int
	dividends ledgerIndex            // every dividend, whatever its status in the sample
	usesClose map[market.Notice]bool // the firms and days of the trades that give no spot price
}

func newTradeIndex(trades []futures.Trade, ledger []futures.Entry, dividends []dropoff.Event) tradeIndex {
	if len(ledger) == 0 {
		return tradeIndex{}
	}
	x := tradeIndex{ledger: ledger, onShares: map[string][]int{}, dividends: indexByFirm(dividends)}
	for row, e := range ledger {
		if e.Underlying == futures.Index {
			x.onIndex = append(x.onIndex, row)
			continue
		}
		x.onShares[e.Code] = append(x.onShares[e.Code], row)
		x.onShares[""] = append(x.onShares[""], row)
	}
	x.usesClose = map[market.Notice]bool{}
	for _, t := range trades {
		if !(t.Spot > 0) {
			x.usesClose[market.Notice{Code: t.Code, Date: t.Date}] = true
		}
	}
	return x
}

// prices reports whether a trade prices a dividend of that ex-date.
func prices(t *futures.Entry, exDate market.Date) bool { return exDate > t.Date && exDate <= t.Expiry }

// couldBeFitted reports whether a trade is fitted, or might be if its dividends and spot price were different.
func couldBeFitted(t *futures.Entry) bool {
	return slices.Contains([]futures.Status{
		futures.StatusKept,
		futures.StatusNoSpot,
		futures.StatusNoDividend, // which tests the cost of carry
		futures.StatusYield,
		futures.StatusGap,
	}, t.Status)
}

// affectedBy returns the rows of the kept trades that a finding affects, and whether it can change the futures at all.
func (x tradeIndex) affectedBy(f *Finding, s *Sample) (kept []int, reaches bool) {
	if f.Check == datacheck.RejectedRows {
		return nil, x.ledger != nil
	}
	note := func(row int) {
		reaches = true
		if x.ledger[row].Status == futures.StatusKept {
			kept = append(kept, row)
		}
	}
	if !x.hasOneListingExcluded(f, s) {
		for _, row := range x.onShares[f.Code] {
			if couldBeFitted(&x.ledger[row]) && x.affectsShareTrade(f, &x.ledger[row]) {
				note(row)
			}
		}
	}
	if x.onIndex == nil {
		return kept, reaches
	}
	exDates := x.indexDividendsAffectedBy(f)
	for _, row := range x.onIndex {
		trade := &x.ledger[row]
		next, _ := slices.BinarySearch(exDates, trade.Date+1)
		if couldBeFitted(trade) && next < len(exDates) && prices(trade, exDates[next]) {
			note(row)
		}
	}
	return kept, reaches
}

func (x tradeIndex) affectsShareTrade(f *Finding, trade *futures.Entry) bool {
	if x.usesClose[market.Notice{Code: trade.Code, Date: trade.Date}] && f.ChangesPrice(trade.Code, trade.Date) {
		return true
	}
	return slices.ContainsFunc(x.dividends[trade.Code], func(e *dropoff.Event) bool {
		if !prices(trade, e.ExDate) {
			return false
		}
		// After a split, a dividend is paid on other shares than the ones that the spot price is for.
		followsSplit := f.RescalesPrices() && f.ChangesReturn(e.Code, trade.Date+1, e.ExDate)
		return followsSplit || f.ChangesDividend(*e)
	})
}

// indexDividendsAffectedBy returns, in order, the ex-dates of the affected dividends that the index pays. A firm's
// dividend enters the index's as a share of its cum price, weighted by its cap.
func (x tradeIndex) indexDividendsAffectedBy(f *Finding) (exDates []market.Date) {
	for _, e := range x.dividends[f.Code] {
		isWeighted := e.CapShare > 0 || e.Status == dropoff.StatusNotTradingDay && f.Code == ""
		hasWrongPrice := f.ChangesPrice(e.Code, e.ExDate) || f.ChangesReturn(e.Code, e.ExDate, e.ExDate)
		if isWeighted && (hasWrongPrice || f.ChangesDividend(*e)) {
			exDates = append(exDates, e.ExDate)
		}
	}
	return exDates
}

// hasOneListingExcluded reports whether, of a dividend that is listed twice, the study has excluded one listing and
// no trade in the firm's shares still prices it.
func (x tradeIndex) hasOneListingExcluded(f *Finding, s *Sample) bool {
	if f.Other == 0 {
		return false
	}
	return slices.ContainsFunc([]market.Date{f.Date, f.Other}, func(exDate market.Date) bool {
		isExcluded := s.excludes(f.Code, exDate)
		for _, row := range x.onShares[f.Code] {
			trade := &x.ledger[row]
			if prices(trade, exDate) && trade.Status == futures.StatusKept {
				return false
			}
			isExcluded = isExcluded || prices(trade, exDate) && trade.Status == futures.StatusExcluded
		}
		return isExcluded
	})
}
