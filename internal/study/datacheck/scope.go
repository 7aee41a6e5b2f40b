package datacheck

import (
	"example.com/gamma/dropoff"
	"example.com/gamma/market"
)

// faultScope is the set of inputs that a fault can make wrong. It decides which results the fault can affect.
type faultScope uint8

const (
	// inDividends is a dividend's amount, its date, or its size beside the price.
	inDividends faultScope = 1 << iota
	// inPrices is the level of a closing price, which can stand in for a future's spot price.
	inPrices
	// inWindows is a return measured across the days in doubt, or whether one can be measured at all.
	inWindows
	// inVolatility is the daily returns from which a firm's volatility is estimated.
	inVolatility
	// inPeers is the firm's contribution to the mean return that serves as the benchmark for other firms.
	inPeers

	inReturns = inWindows | inVolatility | inPeers
)

// Affects reports whether the fault could have changed a dividend's figures, or lost it from the sample.
func (f Finding) Affects(e dropoff.Event) bool {
	hasBothPrices := e.CumPrice > 0 && e.ExPrice > 0
	if f.Check.IsOfAccounts() || (f.onlyIfPriceMissing && hasBothPrices) {
		return false
	}
	return f.covers(e.Code, e.ExDate, e.ExDate)
}

// AffectsAll reports whether the fault is in no particular firm or period.
func (f Finding) AffectsAll() bool {
	return f.Subject() == "" && f.From == 0 && f.affectedExDates == nil
}

// covers reports whether the finding's firms and dates include a firm on some date between from and to.
func (f Finding) covers(code string, from, to market.Date) bool {
	switch {
	case f.Code != "" && f.Code != code:
		return false
	case f.affectedExDates != nil && !f.affectedExDates.overlaps(code, from, to):
		return false
	case f.From != 0:
		return f.From <= to && f.To >= from
	case f.Date != 0:
		isWithin := func(d market.Date) bool { return d >= from && d <= to }
		return isWithin(f.Date) || isWithin(f.Other)
	}
	return true
}

// affectsDays reports whether the fault could make those inputs wrong for a firm on some date between from and to.
func (f Finding) affectsDays(inputs faultScope, code string, from, to market.Date) bool {
	switch {
	case f.scope&inputs == 0:
		return false
	case f.suspectDays != nil:
		return f.suspectDays.overlaps(code, from, to)
	}
	return f.covers(code, from, to)
}

// ChangesReturn reports whether the fault could change a firm's return over the trading days between from and to,
// measured from the close before the first of them.
func (f Finding) ChangesReturn(code string, from, to market.Date) bool {
	return f.affectsDays(inWindows, code, from, to)
}

// ChangesVolatility reports whether the fault could change a volatility that is estimated from those days.
func (f Finding) ChangesVolatility(code string, from, to market.Date) bool {
	return f.affectsDays(inVolatility, code, from, to)
}

// ChangesPeers reports whether the fault could change what a firm adds to the mean return of peers on those days.
func (f Finding) ChangesPeers(code string, from, to market.Date) bool {
	return f.affectsDays(inPeers, code, from, to)
}

// ChangesPrice reports whether the fault could change a firm's closing price on a day. Where the unit of a firm's
// prices changes, either side of the change could be the wrong one.
func (f Finding) ChangesPrice(code string, on market.Date) bool {
	if f.Check == CentsForDollars && f.scope&inPrices != 0 {
		return f.Code == "" || f.Code == code
	}
	return f.affectsDays(inPrices, code, on, on)
}

// RescalesPrices reports whether the fault puts a firm's prices on different scales before and after some day.
func (f Finding) RescalesPrices() bool {
	return f.Check == LikelySplit || f.Check == CentsForDollars || f.Check == RestatedPrices
}

// ChangesDividend reports whether the fault could be in a dividend's own amount or date.
func (f Finding) ChangesDividend(e dropoff.Event) bool {
	return f.scope&inDividends != 0 && f.Affects(e)
}
