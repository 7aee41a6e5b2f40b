package datacheck

import (
	"example.com/gamma/dropoff"
	"example.com/gamma/market"
)

// damage is the set of inputs that a fault can make wrong. It decides which figures the fault can reach.
type damage uint8

const (
	// toDividends is a dividend's amount, its date, or its size beside the price.
	toDividends damage = 1 << iota
	// toPrices is the level of a closing price, which can stand in for a future's spot price.
	toPrices
	// toWindows is a return measured across the days in doubt, or whether one can be measured at all.
	toWindows
	// toVolatility is the daily returns from which a firm's volatility is estimated.
	toVolatility
	// toPeers is the firm's part in the mean return of the other firms' peers.
	toPeers

	toReturns = toWindows | toVolatility | toPeers
)

// Affects reports whether the fault could have changed a dividend's figures, or lost it from the sample.
func (f Finding) Affects(e dropoff.Event) bool {
	if f.Check.IsOfAccounts() || f.onlyIfLost && e.CumPrice > 0 && e.ExPrice > 0 {
		return false
	}
	return f.covers(e.Code, e.ExDate, e.ExDate)
}

// AffectsAll reports whether the fault is in no particular firm or period.
func (f Finding) AffectsAll() bool { return f.Subject() == "" && f.From == 0 && f.only == nil }

// covers reports whether the finding's firms and dates include a firm on some date between from and to.
func (f Finding) covers(code string, from, to market.Date) bool {
	switch {
	case f.Code != "" && f.Code != code:
		return false
	case f.only != nil && !f.only.overlaps(code, from, to):
		return false
	case f.From != 0:
		return f.From <= to && f.To >= from
	case f.Date != 0:
		return f.Date >= from && f.Date <= to || f.Other >= from && f.Other <= to
	}
	return true
}

func (f Finding) harmsDays(what damage, code string, from, to market.Date) bool {
	switch {
	case f.damage&what == 0:
		return false
	case f.days != nil:
		return f.days.overlaps(code, from, to)
	}
	return f.covers(code, from, to)
}

// ChangesReturn reports whether the fault could change a firm's return over the trading days between from and to,
// measured from the close before the first of them.
func (f Finding) ChangesReturn(code string, from, to market.Date) bool {
	return f.harmsDays(toWindows, code, from, to)
}

// ChangesVolatility reports whether the fault could change a volatility that is estimated from those days.
func (f Finding) ChangesVolatility(code string, from, to market.Date) bool {
	return f.harmsDays(toVolatility, code, from, to)
}

// ChangesPeers reports whether the fault could change what a firm adds to the mean return of peers on those days.
func (f Finding) ChangesPeers(code string, from, to market.Date) bool {
	return f.harmsDays(toPeers, code, from, to)
}

// ChangesPrice reports whether the fault could change a firm's closing price on a day. Where the unit of a firm's
// prices changes, either side of the change could be the wrong one.
func (f Finding) ChangesPrice(code string, on market.Date) bool {
	if f.Check == CentsForDollars && f.damage&toPrices != 0 {
		return f.Code == "" || f.Code == code
	}
	return f.harmsDays(toPrices, code, on, on)
}

// RescalesPrices reports whether the fault puts a firm's prices on different scales before and after some day.
func (f Finding) RescalesPrices() bool {
	return f.Check == LikelySplit || f.Check == CentsForDollars || f.Check == RestatedPrices
}

// ChangesDividend reports whether the fault could be in a dividend's own amount or date.
func (f Finding) ChangesDividend(e dropoff.Event) bool {
	return f.damage&toDividends != 0 && f.Affects(e)
}
