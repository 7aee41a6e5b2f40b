package main

import (
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
)

// yearFlags are embedded with the prefix "tax-" where --from and --to are ex-dates.
type yearFlags struct {
	From      *market.IncomeYear `group:"Tax and ownership" placeholder:"2003-04" help:"First income year of the tax statistics."`
	To        *market.IncomeYear `group:"Tax and ownership" placeholder:"2012-13" help:"Last income year of the tax statistics."`
	LastYears *int               `group:"Tax and ownership" placeholder:"N" help:"Use the last N income years, instead of naming the first."`
}

func (f yearFlags) apply(s *settings.Study) {
	if f.From != nil || f.LastYears != nil {
		s.Utilisation.From = 0
		s.Utilisation.LastYears = 0
	}
	override(&s.Utilisation.From, f.From)
	override(&s.Utilisation.To, f.To)
	override(&s.Utilisation.LastYears, f.LastYears)
}

type ownershipFlags struct {
	Quarter               *market.Quarter `group:"Tax and ownership" placeholder:"2025-09" help:"Use the ownership figures of this one quarter."`
	OwnershipFrom         *market.Quarter `group:"Tax and ownership" placeholder:"2015-09" help:"First quarter over which ownership is averaged (default: the start of the tax statistics' years)."`
	OwnershipTo           *market.Quarter `group:"Tax and ownership" placeholder:"2025-09" help:"Last quarter over which ownership is averaged."`
	OwnershipLastQuarters *int            `group:"Tax and ownership" placeholder:"N" help:"Average ownership over the last N quarters, instead of naming the first."`
}

func (f ownershipFlags) apply(s *settings.Study) {
	u := &s.Utilisation
	// One quarter and a window replace each other, and so do the two ways to start a window.
	startsWindow := f.OwnershipFrom != nil || f.OwnershipLastQuarters != nil
	if f.Quarter != nil || startsWindow {
		u.OwnershipFrom = 0
		u.OwnershipLastQuarters = 0
	}
	if f.Quarter != nil {
		u.OwnershipTo = 0
	} else if startsWindow || f.OwnershipTo != nil {
		u.Quarter = 0
	}
	override(&u.Quarter, f.Quarter)
	override(&u.OwnershipFrom, f.OwnershipFrom)
	override(&u.OwnershipTo, f.OwnershipTo)
	override(&u.OwnershipLastQuarters, f.OwnershipLastQuarters)
}

type accountsFlags struct {
	AccountsFrom *market.IncomeYear `group:"Tax and ownership" placeholder:"2014-15" help:"First income year of company franking accounts. Without this or --accounts-to, any years chosen for the tax statistics apply."`
	AccountsTo   *market.IncomeYear `group:"Tax and ownership" placeholder:"2023-24" help:"Last income year of company franking accounts."`
}

func (f accountsFlags) apply(s *settings.Study) {
	override(&s.Utilisation.AccountsFrom, f.AccountsFrom)
	override(&s.Utilisation.AccountsTo, f.AccountsTo)
}

type distributionFlag struct {
	Distribution *notation.Weights `group:"Tax and ownership" placeholder:"F" help:"Distribution rate F for the default lines of evidence, except redemption: a number, or an id such as full."`
}

func (f distributionFlag) apply(s *settings.Study) { override(&s.Gamma.Distribution, f.Distribution) }
