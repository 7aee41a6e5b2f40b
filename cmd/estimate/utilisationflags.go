package main

import (
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
)

// yearFlags are embedded with the prefix "tax-" where --from and --to are ex-dates.
type yearFlags struct {
	From      *market.IncomeYear `group:"Distribution and utilisation" placeholder:"2003-04" help:"First income year of the tax statistics."`
	To        *market.IncomeYear `group:"Distribution and utilisation" placeholder:"2012-13" help:"Last income year of the tax statistics."`
	LastYears *int               `group:"Distribution and utilisation" placeholder:"N" help:"Use the last N income years, instead of naming the first."`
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

type quarterFlag struct {
	Quarter       *market.Quarter `group:"Distribution and utilisation" placeholder:"2025-09" help:"Use the ownership figures of this one quarter."`
	OwnershipFrom *market.Quarter `group:"Distribution and utilisation" placeholder:"2015-09" help:"First quarter over which ownership is averaged (default: the start of the tax statistics' years)."`
	OwnershipTo   *market.Quarter `group:"Distribution and utilisation" placeholder:"2025-09" help:"Last quarter over which ownership is averaged."`
}

func (f quarterFlag) apply(s *settings.Study) {
	u := &s.Utilisation
	if f.Quarter != nil { // one quarter and a window replace each other
		u.OwnershipFrom = 0
		u.OwnershipTo = 0
	} else if f.OwnershipFrom != nil || f.OwnershipTo != nil {
		u.Quarter = 0
	}
	override(&u.Quarter, f.Quarter)
	override(&u.OwnershipFrom, f.OwnershipFrom)
	override(&u.OwnershipTo, f.OwnershipTo)
}

type distributionFlag struct {
	Distribution *notation.Weights `group:"Distribution and utilisation" placeholder:"F" help:"Distribution rate F for the default lines of evidence, except redemption: a number, or an id such as full."`
}

func (f distributionFlag) apply(s *settings.Study) { override(&s.Gamma.Distribution, f.Distribution) }
