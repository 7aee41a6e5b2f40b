package sections

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// Utilisation is the evidence on distribution and on who can use credits.
type Utilisation struct {
	Tax       *TaxResult                `json:"tax"`
	Ownership *OwnershipResult          `json:"ownership"`
	Accounts  *utilisation.AccountRates `json:"accounts"`
	Investors *Investors                `json:"investor_classes"`
}

// TaxResult is the study's window, with every year beside it.
type TaxResult struct {
	utilisation.Rates
	Annual     []utilisation.Rates      `json:"annual"`
	Cumulative []utilisation.Cumulative `json:"cumulative"`
	Revisions  []utilisation.Revision   `json:"revisions"`
}

// OwnershipResult is one quarter, the ranges over a window, and every quarter.
type OwnershipResult struct {
	utilisation.QuarterShares
	Ranges   []utilisation.ShareRange    `json:"ranges"`
	Quarters []utilisation.QuarterShares `json:"quarters"`
	warning.List
}

// Investors is the investor classes under each regime.
type Investors struct {
	Before utilisation.InvestorRates `json:"before_refunds"`
	After  utilisation.InvestorRates `json:"with_refunds"`
}

func notLoaded(in evidence.Inputs, need string, kind evidence.Kind) error {
	if in.Events != nil {
		return warning.New(warning.NotInEventTable, warning.Text("need", need))
	}
	return warning.New(warning.NotLoaded, warning.Text("need", need), warning.Text("kind", kind))
}

// Tax reads the tax statistics over the study's window.
func Tax(in evidence.Inputs, u settings.UtilisationSettings) (*TaxResult, error) {
	if len(in.Tax) == 0 {
		return nil, notLoaded(in, "distribution and redemption rates need the ATO's Taxation Statistics", evidence.Tax)
	}
	s := utilisation.NewStatistics(in.Tax)
	from, to := u.Window(s.DefaultWindow())
	return &TaxResult{
		Rates:      s.Window(from, to),
		Annual:     s.Annual(),
		Cumulative: s.Cumulative(),
		Revisions:  s.Revisions,
	}, nil
}

// ownershipYears is the window where neither the study nor the tax statistics give one.
const ownershipYears = 10

// Ownership gives the domestic shares of equity, over the years of tax if that is not nil.
func Ownership(in evidence.Inputs, u settings.UtilisationSettings, tax *TaxResult) (*OwnershipResult, error) {
	quarters := utilisation.Ownership(in.Holdings)
	if len(quarters) == 0 {
		const need = "domestic ownership needs the ABS tables of listed and unlisted equity"
		return nil, notLoaded(in, need, evidence.Ownership)
	}
	first := quarters[0].Quarter
	last := quarters[len(quarters)-1].Quarter
	i := slices.IndexFunc(quarters, func(q utilisation.QuarterShares) bool {
		return q.Quarter == cmp.Or(u.Quarter, last)
	})
	if i < 0 {
		return nil, fmt.Errorf("there are no ownership figures for %s; those loaded run from %s to %s",
			u.Quarter, first, last)
	}
	o := &OwnershipResult{QuarterShares: quarters[i], Quarters: quarters, List: warning.ListOf()}
	between := func(from, to market.IncomeYear) []utilisation.ShareRange {
		return utilisation.Ranges(quarters, from.Start().Quarter(), to.End().Quarter())
	}
	if tax != nil { // so that θ and F describe the same years
		o.Ranges = between(tax.From, tax.To)
	}
	if year := last.End().IncomeYear(); len(o.Ranges) == 0 {
		o.Ranges = between(u.Window(year-market.IncomeYear(cmp.Or(u.LastYears, ownershipYears))+1, year))
	}
	if u.OwnershipFrom != 0 || u.OwnershipTo != 0 {
		from := cmp.Or(u.OwnershipFrom, first)
		to := cmp.Or(u.OwnershipTo, last)
		o.Ranges = utilisation.Ranges(quarters, from, to)
		if len(o.Ranges) == 0 {
			const none = "there are no ownership figures from %s to %s; those loaded run from %s to %s"
			return nil, fmt.Errorf(none, from, to, first, last)
		}
		if from < first || to > last {
			o.Warn(warning.New(warning.ShortOwnership, warning.Period("asked", from, to), warning.Period("loaded", first, last)))
		}
	}
	if blanks := max(o.All.Blanks, o.Listed.Blanks); blanks > 0 {
		o.Warn(warning.New(warning.BlankCells, warning.Shown("quarter", o.Quarter), warning.Count("cells", blanks)))
	}
	if o.Listed.Simple == nil || o.All.Simple == nil {
		o.Warn(warning.New(warning.PartialOwnership))
	}
	return o, nil
}

// Accounts gives the distribution rate of the companies whose accounts are loaded.
func Accounts(in evidence.Inputs, u settings.UtilisationSettings) (*utilisation.AccountRates, error) {
	if len(in.Accounts) == 0 {
		const need = "a distribution rate for listed companies needs their franking accounts"
		return nil, notLoaded(in, need, evidence.Accounts)
	}
	var first, last market.IncomeYear
	for _, a := range in.Accounts {
		first = min(cmp.Or(first, a.Year), a.Year)
		last = max(last, a.Year)
	}
	from, to := u.Window(first, last)
	return new(utilisation.FromAccounts(in.Accounts, from, to)), nil
}

// InvestorClasses returns nil for a study that has none. The settings must be valid.
func InvestorClasses(u settings.UtilisationSettings) *Investors {
	if len(u.Classes) == 0 {
		return nil
	}
	before, _ := u.InvestorRates(false)
	after, _ := u.InvestorRates(true)
	return &Investors{Before: before, After: after}
}
